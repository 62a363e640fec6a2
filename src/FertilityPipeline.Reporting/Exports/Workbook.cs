using System.Text.RegularExpressions;
using FertilityPipeline.Engine.Queries;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace FertilityPipeline.Reporting;

/// <summary>
/// An xlsx file with a sheet for each table, and the notes last, so that a program that reads the first sheet gets
/// data.
/// </summary>
internal static partial class Workbook
{
    /// <summary>Excel's limit, less the header.</summary>
    public const int RowsPerSheet = (1 << 20) - 1;

    public static void Write(
        ReleaseManifest release,
        IReadOnlyList<StreamedTable> tables,
        Stream output,
        int rowsPerSheet = RowsPerSheet
    ) => WriteAsync(release, tables, output, rowsPerSheet).GetAwaiter().GetResult();

    private static async Task WriteAsync(
        ReleaseManifest release,
        IReadOnlyList<StreamedTable> tables,
        Stream output,
        int rowsPerSheet
    )
    {
        await using var book = await Spreadsheet.CreateNewAsync(
            output,
            new SpreadCheetahOptions { PreserveStringWhitespace = true }
        );
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        var (sheets, terms) = (new List<Sheet>(), new UsedTerms());
        foreach (var (schema, batches) in tables)
        {
            var cells = new DataCell[schema.Columns.Count];
            await StartSheet(schema);
            foreach (var batch in batches.Select(terms.Note))
            {
                for (var row = 0; row < batch.RowCount; row++)
                {
                    if (sheets[^1].Rows == rowsPerSheet)
                    {
                        await StartSheet(schema);
                    }

                    for (var column = 0; column < cells.Length; column++)
                    {
                        var cell = batch.CellAt(column, row);
                        cells[column] = cell.Text is { } text ? new DataCell(AsText(text)) : new DataCell(cell.Number);
                    }

                    await book.AddRowAsync(cells);
                    sheets[^1].Rows++;
                }
            }
        }

        await book.StartWorksheetAsync("notes", Layout([30, 22, 110, 40], frozenRows: null));
        foreach (
            var (headings, rows) in NotesSheet.Sections(release, sheets, terms).Where(section => section.Rows.Count > 0)
        )
        {
            await book.AddHeaderRowAsync(headings, bold);
            foreach (var row in rows.Append([]))
            {
                await book.AddRowAsync(Array.ConvertAll(row, text => new DataCell(AsText(text))));
            }
        }

        await book.FinishAsync();

        async Task StartSheet(TableSchema table)
        {
            var number = sheets.Count(sheet => sheet.Table == table) + 1;
            sheets.Add(new Sheet(number == 1 ? table.Name : Invariant($"{table.Name} ({number})"), table));
            var widths = table.Columns.Select(column =>
                Math.Max(column.Name.Length + 2, column.Type == ColumnType.Text ? 16 : 10)
            );
            await book.StartWorksheetAsync(sheets[^1].Name, Layout([.. widths], frozenRows: 1));
            await book.AddHeaderRowAsync(table.Columns.Select(column => column.Name).ToArray(), bold);
        }
    }

    private static WorksheetOptions Layout(int[] widths, int? frozenRows)
    {
        var options = new WorksheetOptions { FrozenRows = frozenRows };
        for (var i = 0; i < widths.Length; i++)
        {
            options.Column(i + 1).Width = widths[i];
        }

        return options;
    }

    /// <summary>
    /// A text cell is never run as a formula. But Excel reads <c>_x0041_</c> as a letter, and XML cannot hold a control
    /// character.
    /// </summary>
    private static string? AsText(string? text) =>
        string.IsNullOrEmpty(text)
            ? null
            : NeedsEscape().Replace(text, match => Invariant($"_x{(int)match.Value[0]:X4}_"));

    [GeneratedRegex(@"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]")]
    private static partial Regex NeedsEscape();
}

internal sealed record Sheet(string Name, TableSchema Table)
{
    public int Rows { get; set; }
}
