using System.IO.Compression;
using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Opens a file as tables.</summary>
internal static class Containers
{
    private const int StartLength = 512;

    /// <summary>The first that recognises a file has it. What none recognises is taken as text.</summary>
    private static readonly IContainer[] All =
    [
        new Workbook(),
        new ParquetFile(),
        new StataFile(),
        new PcAxisFile(),
        new JsonStatFile(),
        new ForeignFile(),
    ];

    /// <summary>Holds the file while its tables are read, and turns the faults of its medium into refusals.</summary>
    /// <param name="file">Any file.</param>
    /// <param name="read">
    /// Is also told whether the text is taken as Windows-1252, for not being UTF-8. It is then called a second time.
    /// </param>
    public static T Read<T>(InputFile file, Func<IReadOnlyList<Table>, bool, T> read)
    {
        try
        {
            lock (file.Gate)
            {
                return ReadInEitherEncoding(file, read);
            }
        }
        catch (InvalidDataException)
        {
            throw file.Refusal(
                null,
                "the packed data are damaged or cut off, or packed by a method other than deflate. "
                    + "Download or pack the file again."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw file.Refusal(null, $"cannot be read: {error.Message}");
        }
    }

    private static T ReadInEitherEncoding<T>(InputFile file, Func<IReadOnlyList<Table>, bool, T> read)
    {
        try
        {
            return read(TablesIn(file), false);
        }
        catch (DecoderFallbackException)
        {
            return read(
                TablesIn(file with { Mapping = file.Mapping with { Encoding = TextEncodings.Windows1252 } }),
                true
            );
        }
    }

    private static IReadOnlyList<Table> TablesIn(InputFile file)
    {
        var unpacked = file.Start(2) is [0x1F, 0x8B] ? Gunzipped(file) : file;
        var start = unpacked.Start(StartLength);
        var tables = All.Select(container => container.TablesIn(unpacked, start))
            .FirstOrDefault(found => found is not null);
        return tables ?? [new TextTable(unpacked)];
    }

    /// <summary>
    /// The runtime's switch UseStrictValidation, set for every executable, makes a cut-off stream an error.
    /// </summary>
    private static InputFile Gunzipped(InputFile file)
    {
        using var packed = file.Open();
        var innerExtension = Path.GetExtension(Path.GetFileNameWithoutExtension(file.Path)).ToLowerInvariant();
        return file with
        {
            Open = () => new GZipStream(file.Open(), CompressionMode.Decompress),
            Extension = file.Extension is ".gz" or ".gzip" ? innerExtension : file.Extension,
            Crc32 = null,
            PackedLength = packed.CanSeek ? packed.Length : file.PackedLength,
        };
    }
}
