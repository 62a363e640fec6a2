using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts;
using FertilityPipeline.Sources.Tables;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Reading;

/// <summary>What came of one file: it was <c>Read</c>, or is <c>Unusable</c>, or failed its country.</summary>
internal sealed record FileReading(InputFile File, SourceFile? Read, Unusable? Unusable, IReadOnlyList<CountryPart> Countries, IReadOnlyList<string> FilteredOut)
{
    /// <summary>The sheets that were passed over in a workbook that was read.</summary>
    public IReadOnlyList<SkippedFile> SkippedSheets { get; init; } = [];
}

/// <summary>Reads one file. A workbook's sheets fill the same cells, as each may hold one age or one order.</summary>
internal static class FileReader
{
    public static FileReading Read(InputFile file, SourceFilter filter, int threads) => Guarded(file, () =>
    {
        var tables = Unpacking.TablesIn(file);
        try
        {
            return ReadTables(file, tables, filter, threads, isGuessed: false);
        }
        catch (DecoderFallbackException)
        {
            return ReadTables(file, [.. tables.Select(table => table with { Mapping = table.Mapping with { Encoding = TextEncodings.Windows1252 } })], filter, threads, isGuessed: true);
        }
    });

    /// <summary>Holds the file while it is read, and turns the faults of its medium into refusals.</summary>
    public static T Guarded<T>(InputFile file, Func<T> read)
    {
        try
        {
            lock (file.Gate)
            {
                return read();
            }
        }
        catch (InvalidDataException)
        {
            throw file.Refusal(null, "the packed data are damaged or cut off, or packed by a method other than deflate. Download or pack the file again.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw file.Refusal(null, $"cannot be read: {error.Message}");
        }
    }

    private static FileReading ReadTables(InputFile file, IReadOnlyList<InputFile> tables, SourceFilter filter, int threads, bool isGuessed)
    {
        var found = tables.Select(table => (File: table, Head: FileHead.Of(table))).Select(table => (table.File, table.Head, As: KnownLayouts.Recognise(table.File, table.Head))).ToList();
        if (found.Find(table => table.As is Faulty) is (var broken, _, Faulty faulty))
        {
            var failed = new FileCells(broken, filter);
            failed.Enter(faulty.Country ?? throw broken.Refusal(faulty.Line, faulty.Message))?.Fail(faulty.Line, faulty.Message);
            return Tidy(file, failed, null, threads);
        }

        var readable = found.Where(table => table.As is Readable).Select(table => new Table(table.File, table.Head, (Readable)table.As)).ToList();
        if (readable.Count == 0)
        {
            return new FileReading(file, null, (Unusable)found.MaxBy(table => table.Head.Lines.Count).As, [], []);
        }

        var cells = new FileCells(file, filter);
        var hash = Fill(cells, readable);
        if (cells.SettleDecimalMarks(readable.TrueForAll(table => table.As.PointIsUsual)) is { Count: > 0 } marks)
        {
            cells = new FileCells(file, filter) { DecimalMarks = marks };
            Fill(cells, readable);
            cells.SettleDecimalMarks(readable.TrueForAll(table => table.As.PointIsUsual));
        }

        if (cells.Codes.Count == 0 && readable[0].As.IfEmpty is { } emptiness)
        {
            throw file.Refusal(null, emptiness);
        }

        cells.File = readable.Count == 1 ? readable[0].File : file;
        foreach (var country in cells.Kept.ToList())
        {
            country.Pending.Flush();
        }

        var kind = string.Join("; ", readable.Select(table => table.As.Kind).Distinct());
        var read = new SourceFile(
            file.Path,
            ReferenceEquals(tables[0].Open, file.Open) ? hash : Unpacking.Sha256(file),
            isGuessed ? $"{kind}, read as Windows-1252" : kind,
            [.. cells.Codes.Order(StringComparer.Ordinal)])
        { Rank = file.Rank };
        WarnOfCodePage(isGuessed ? cells.Kept : [], readable[0]);
        return Tidy(file, cells, read, threads) with { SkippedSheets = [.. found.Where(table => table.As is Unusable && !table.Head.IsEmpty).Select(table => new SkippedFile(table.File.Path, ((Unusable)table.As).Reason))] };
    }

    /// <summary>Not every country is told: an accent in one country's name must not change the others' observations.</summary>
    private static void WarnOfCodePage(IEnumerable<CountryCells> countries, Table table)
    {
        var inTitle = table.Head.Lines.Any(l => l.Number <= table.As.Header?.Number && !Ascii.IsValid(l.Text));
        foreach (var country in countries.Where(c => inTitle || table.File.Mapping.DescribesLayout || !Ascii.IsValid(c.Country)))
        {
            country.Warn(null, "encoding", $"{table.File.ShortName} is not UTF-8 and was read as Windows-1252. If a name looks wrong, give the source its 'encoding' in a pipeline file, or save it as UTF-8.");
        }
    }

    /// <returns>The hash of the last table's bytes.</returns>
    private static string Fill(FileCells cells, List<Table> tables)
    {
        var hash = "";
        foreach (var (file, head, readable) in tables)
        {
            cells.File = file;
            using var stream = new CheckedStream(file.Open(), file);
            readable.Read(stream, head.Encoding, cells);
            hash = stream.Finish();
        }

        return hash;
    }

    private static FileReading Tidy(InputFile file, FileCells cells, SourceFile? read, int threads)
    {
        var kept = cells.Kept.ToList();
        var parts = new CountryPart[kept.Count];
        Parallel.For(0, kept.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, i => parts[i] = CountryPart.From(kept[i]));
        return new FileReading(file, read, null, parts, [.. cells.FilteredOut]);
    }

    private sealed record Table(InputFile File, FileHead Head, Readable As);
}
