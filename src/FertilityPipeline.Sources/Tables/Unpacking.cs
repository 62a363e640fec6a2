using System.IO.Compression;
using System.Security.Cryptography;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Turns gzip files, workbooks and Parquet files into text, so that every layout is read from each of them.</summary>
internal static class Unpacking
{
    private const int SignatureLength = 4;

    /// <returns>The file itself, what it packs, or its sheets.</returns>
    public static IReadOnlyList<InputFile> TablesIn(InputFile file)
    {
        var start = file.Start(SignatureLength);
        if (start is [0x1F, 0x8B, ..])
        {
            file = Gunzipped(file);
            start = file.Start(SignatureLength);
        }

        return start switch
        {
            [0x50, 0x4B, 3, 4] when file.IsNamed || file.Extension is ".xlsx" or ".xlsm" => Workbook.SheetsOf(Seekable(file)) ?? [file],
            [0x50, 0x41, 0x52, 0x31] => [ParquetText.Of(Seekable(file))],
            _ => [file],
        };
    }

    /// <summary>Of the file as it lies on disk.</summary>
    public static string Sha256(InputFile file)
    {
        using var stream = new CheckedStream(file.Open(), file);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>The runtime's switch UseStrictValidation, set for every executable, makes a cut-off stream an error.</summary>
    private static InputFile Gunzipped(InputFile file)
    {
        using var packed = file.Open();
        var inner = file.Extension is ".gz" or ".gzip" ? Path.GetExtension(Path.GetFileNameWithoutExtension(file.Path)).ToLowerInvariant() : file.Extension;
        return file with
        {
            Open = () => new GZipStream(file.Open(), CompressionMode.Decompress),
            Extension = inner,
            Crc32 = null,
            PackedLength = packed.CanSeek ? packed.Length : file.PackedLength,
        };
    }

    private static InputFile Seekable(InputFile file) => file.Rereadable() with { Crc32 = null, PackedLength = null, IsConverted = true };
}
