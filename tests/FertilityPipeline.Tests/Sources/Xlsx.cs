using System.IO.Compression;
using System.Security;
using System.Text;

namespace FertilityPipeline.Tests.Sources;

internal sealed record Sheet(string Name, IEnumerable<object?[]> Rows, string[]? Merged = null, bool IsHidden = false);

/// <summary>Writes the least that makes a workbook (ECMA-376), with no library that the product might share.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";
    private const string Types = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    public static byte[] Of(params Sheet[] sheets) => Pack(Parts(sheets));

    public static Dictionary<string, string> Parts(params Sheet[] sheets)
    {
        string Each(Func<int, Sheet, FormattableString> text) =>
            string.Concat(sheets.Select((sheet, index) => FormattableString.Invariant(text(index + 1, sheet))));
        static string State(Sheet sheet) => sheet.IsHidden ? "hidden" : "visible";
        static string Cells(IEnumerable<object?> row, int number) =>
            string.Concat(row.Select((cell, c) => Cell(Invariant($"{Letters(c)}{number}"), cell)));
        var parts = new Dictionary<string, string>
        {
            ["[Content_Types].xml"] =
                $"""<Types xmlns="{Package}/content-types"><Default Extension="rels" """
                + """ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"""
                + $"""<Override PartName="/xl/workbook.xml" ContentType="{Types}.sheet.main+xml"/>"""
                + Each(
                    (n, _) =>
                        $"""<Override PartName="/xl/worksheets/sheet{n}.xml" ContentType="{Types}.worksheet+xml"/>"""
                )
                + "</Types>",
            ["_rels/.rels"] =
                $"""<Relationships xmlns="{Package}/relationships">"""
                + $"""<Relationship Id="r" Type="{Links}/officeDocument" Target="xl/workbook.xml"/>"""
                + "</Relationships>",
            ["xl/workbook.xml"] =
                $"""<workbook xmlns="{Main}" xmlns:r="{Links}"><sheets>"""
                + Each(
                    (n, sheet) => $"""<sheet name="{sheet.Name}" sheetId="{n}" state="{State(sheet)}" r:id="r{n}"/>"""
                )
                + "</sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] =
                $"""<Relationships xmlns="{Package}/relationships">"""
                + Each(
                    (n, _) => $"""<Relationship Id="r{n}" Type="{Links}/worksheet" Target="worksheets/sheet{n}.xml"/>"""
                )
                + "</Relationships>",
        };
        foreach (var (index, sheet) in sheets.Index())
        {
            var rows = sheet.Rows.Select((row, r) => Invariant($"""<row r="{r + 1}">{Cells(row, r + 1)}</row>"""));
            var merged = sheet.Merged is null
                ? ""
                : $"<mergeCells>{string.Concat(sheet.Merged.Select(range => $"""<mergeCell ref="{range}"/>"""))}"
                    + "</mergeCells>";
            parts[Invariant($"xl/worksheets/sheet{index + 1}.xml")] =
                $"""<worksheet xmlns="{Main}"><sheetData>{string.Concat(rows)}</sheetData>{merged}</worksheet>""";
        }

        return parts;
    }

    public static byte[] Pack(Dictionary<string, string> parts)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A CSV without quotes as a sheet's rows, with its numbers stored as numbers.</summary>
    public static List<object?[]> RowsOf(string csv) =>
        [
            .. csv.TrimEnd()
                .Split('\n')
                .Select(line =>
                    line.Split(',')
                        .Select(cell =>
                            double.TryParse(
                                cell,
                                System.Globalization.NumberStyles.AllowDecimalPoint,
                                System.Globalization.CultureInfo.InvariantCulture,
                                out var number
                            )
                                ? number
                                : (object?)cell
                        )
                        .ToArray()
                ),
        ];

    public static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private static string Cell(string place, object? value) =>
        value switch
        {
            null or "" => "",
            string text when text.StartsWith('#') => $"""<c r="{place}" t="e"><v>{text}</v></c>""",
            string text => $"""<c r="{place}" t="inlineStr"><is><t>{SecurityElement.Escape(text)}</t></is></c>""",
            _ => Invariant($"""<c r="{place}"><v>{value}</v></c>"""),
        };
}
