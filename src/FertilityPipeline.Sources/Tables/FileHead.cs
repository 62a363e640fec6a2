using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The start of a file, by which its format is recognised.</summary>
/// <param name="Start">The first bytes.</param>
/// <param name="Encoding">What those suggest.</param>
/// <param name="Lines">The first lines that are not blank; none in a binary file.</param>
/// <param name="Obstacle">What stopped the search for a header, if anything did.</param>
internal sealed record FileHead(byte[] Start, Encoding Encoding, IReadOnlyList<HeadLine> Lines, string? Obstacle)
{
    private const int StartLength = 512;
    private const int MostLines = 10 * InputLimits.LinesBeforeHeader;

    public bool IsEmpty => Lines.Count == 0 && Obstacle is null;

    /// <summary>A title may start with "&lt;15", so a tag is asked for.</summary>
    public bool IsWebPage => Lines.Count > 0 && (Lines[0].Text is ['<', '!' or '?' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z'), ..]
        || Lines.Any(l => l.Text.StartsWith("<html", StringComparison.OrdinalIgnoreCase) || l.Text.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase)));

    public static FileHead Of(InputFile file)
    {
        var start = file.Start(StartLength);
        var encoding = TextEncodings.Detect(start, file.Mapping.Encoding);
        var lenient = encoding == TextEncodings.StrictUtf8 ? Encoding.UTF8 : encoding;
        if (file.Sheet is null && BinaryKind(start, lenient) is { } kind)
        {
            return new FileHead(start, encoding, [], kind);
        }

        using var stream = file.Open();
        using var reader = new LineReader(stream, lenient, file);
        var lines = new List<HeadLine>();
        try
        {
            while (lines.Count <= InputLimits.LinesBeforeHeader && reader.Number < MostLines && reader.Next(out var line))
            {
                if (!CellText.Trim(line.Span).IsEmpty)
                {
                    lines.Add(new HeadLine(reader.Number, line.ToString(), file.IsConverted));
                }
            }
        }
        catch (RefusedInputException) when (!file.IsConverted)
        {
            return new FileHead(start, encoding, lines, Invariant($"a file with a line longer than the limit of {InputLimits.LineLength:N0} characters"));
        }

        return new FileHead(start, encoding, lines, null);
    }

    private static string? BinaryKind(byte[] start, Encoding encoding) => start switch
    {
        [0x50, 0x4B, 3, 4, ..] => "a document other than an xlsx workbook, or a zip within a zip",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an xls workbook, one with a password, or another Office document; save it as a plain xlsx",
        _ => encoding.GetString(start).AsSpan().ContainsAnyInRange('\0', '\b') ? "not a text file" : null,
    };
}
