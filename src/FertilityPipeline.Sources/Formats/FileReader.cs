using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Text;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Formats;

/// <summary>What came of one file: it was <c>Read</c>, or is <c>Unusable</c>, or failed its country.</summary>
internal sealed record FileReading(InputFile File, SourceFile? Read, Unusable? Unusable, IReadOnlyList<CountryPart> Countries, IReadOnlyList<string> FilteredOut);

internal static class FileReader
{
    public static FileReading Read(InputFile file, SourceFilter filter)
    {
        try
        {
            lock (file.Gate)
            {
                var head = FileHead.Of(file);
                return SourceFormats.Recognise(file, head) switch
                {
                    Readable readable => ReadInItsEncoding(file, filter, head, readable),
                    Faulty faulty => Fail(file, filter, faulty),
                    var other => new FileReading(file, null, (Unusable)other, [], []),
                };
            }
        }
        catch (InvalidDataException)
        {
            throw file.Refusal(null, "the zip is damaged here, or packed by a method other than deflate. Download or pack it again.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw file.Refusal(null, $"cannot be read: {error.Message}");
        }
    }

    private static FileReading Fail(InputFile file, SourceFilter filter, Faulty faulty)
    {
        var cells = new FileCells(file, filter);
        cells.Enter(faulty.Country ?? throw file.Refusal(faulty.Line, faulty.Message))?.Fail(faulty.Line, faulty.Message);
        return Tidy(cells, null);
    }

    private static FileReading ReadInItsEncoding(InputFile file, SourceFilter filter, FileHead head, Readable readable)
    {
        var cells = new FileCells(file, filter);
        try
        {
            return Tidy(cells, Fill(cells, readable, head.Encoding));
        }
        catch (DecoderFallbackException)
        {
            cells = new FileCells(file, filter);
            var read = Fill(cells, readable with { Kind = $"{readable.Kind}, read as Windows-1252" }, TextEncodings.Windows1252);

            // Not every country is told: an accent in one country's name must not change the others' observations.
            var inTitle = head.Lines.Any(l => l.Number <= readable.Header?.Number && !Ascii.IsValid(l.Text));
            foreach (var country in cells.Kept.Where(c => inTitle || !Ascii.IsValid(c.Country)))
            {
                country.Warn(null, "encoding", $"{file.ShortName} is not UTF-8 and was read as Windows-1252. If a name looks wrong, save the file as UTF-8.");
            }

            return Tidy(cells, read);
        }
    }

    private static SourceFile Fill(FileCells cells, Readable readable, Encoding encoding)
    {
        using var stream = new CheckedStream(cells.File.Open(), cells.File);
        readable.Read(stream, encoding, cells);
        return new SourceFile(cells.File.Path, stream.Finish(), readable.Kind, [.. cells.Codes.Order(StringComparer.Ordinal)]);
    }

    private static FileReading Tidy(FileCells cells, SourceFile? read) => new(cells.File, read, null, [.. cells.Kept.Select(CountryPart.From)], [.. cells.FilteredOut]);
}
