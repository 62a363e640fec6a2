using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>
/// Walks the data rows of a table and finds each one's country. It quotes no cell, since a row may be about a person.
/// </summary>
/// <param name="Header">The table's header.</param>
/// <param name="CountryColumn">Null if all rows are of <paramref name="Country"/>.</param>
/// <param name="Country">The country of a table without such a column.</param>
internal sealed record RecordTable(HeadLine Header, int? CountryColumn, string? Country)
{
    public const string NoCountry =
        "no column is named country. Add one, or give the file's country in a pipeline file.";

    /// <summary>Set where a country's code is not the text of its column as it stands.</summary>
    public Func<string, CountryCells?>? Enter { get; init; }

    public bool LacksCountry => CountryColumn is null && Country is null;

    /// <summary>
    /// The header with "At risk" as at_risk. To pass over such a column would silently change the result.
    /// </summary>
    public static int? IndexOf(HeadLine header, string name) =>
        Array.FindIndex(header.Names, written => Means(written, name)) is >= 0 and var index ? index : null;

    public static bool Means(string written, string name) =>
        written.Replace(' ', '_').Replace('-', '_') is var plain
        && (plain == name || (plain, name) is ("weights", "weight"));

    /// <summary>A table whose country is in a column of that name, or else is its source's.</summary>
    public static RecordTable Of(HeadLine header, InputFile file) =>
        new(header, header.IndexOf("country"), file.Country);

    /// <summary>A fault of the header. It fails one country if the table is of one, and else the run.</summary>
    public Faulty Fault(string message) => new(Header.Number, message, CountryColumn is null ? Country : null);

    public void Read(Rows rows, FileCells cells, Action<CountryRow> take)
    {
        CountryRow? RowOf(string code) =>
            (Enter ?? cells.Enter)(code) is { } country ? new CountryRow(Header, rows, country) : null;

        var code = CountryColumn is null ? Country : null;
        var row = code is null ? null : RowOf(code);
        var width = Header.Names.Length;
        var hasRows = false;
        while (rows.Next())
        {
            if (IsNoData(rows))
            {
                continue;
            }

            if (rows.Count < width || rows.Filled(from: width) > 0)
            {
                throw cells.File.Refusal(
                    rows.Line,
                    Invariant(
                        $"the row has {rows.Count} cells and the header {width}. If it is the last, "
                            + $"the file is cut off; else look for a decimal comma or a name that needs quotes."
                    )
                );
            }

            if (CountryColumn is { } column && (code is null || !rows[column].Text.SequenceEqual(code)))
            {
                code = rows[column].Text.ToString();
                if (!CellWords.IsCountry(code))
                {
                    throw cells.File.Refusal(
                        rows.Line,
                        Invariant(
                            $"the row needs a country of 1 to {InputLimits.CountryLength} printable characters. "
                                + $"Give it on every row."
                        )
                    );
                }

                row = RowOf(code);
            }

            hasRows = true;
            if (row is not null)
            {
                take(row);
            }
        }

        if (!hasRows)
        {
            cells.CutOff(Header.Number, null, "it has a header and no rows", isPooled: CountryColumn is not null);
        }
    }

    private static bool HasDigit(Rows row) =>
        Enumerable.Range(0, row.Count).Any(column => row[column].Text.ContainsAnyInRange('0', '9'));

    /// <summary>Empty rows, notes, totals, a line of units, and the header again where files were joined.</summary>
    private bool IsNoData(Rows row)
    {
        var last = Header.Names.Length - 1;
        var lastText = row[last].Text;
        if (lastText is [>= '0' and <= '9', ..] && !row[1].IsEmpty)
        {
            return false;
        }

        var first = row[0].Text;
        var isEmpty = first.IsEmpty && row.Filled() == 0;
        var isNote = (CellWords.IsNote(first) || first is ['`', ..]) && (row.Count <= last || row.Filled() == 1);
        var isTotal = row[1].IsEmpty && CellWords.IsTotal(first);
        var isUnits = row.Line == Header.Number + 1 && row.Count > last && !HasDigit(row);
        var isHeader =
            lastText.Length == Header.Names[last].Length
            && CellText.Name(lastText) == Header.Names[last]
            && CellText.Name(first) == Header.Names[0];
        return isEmpty || isNote || isTotal || isUnits || isHeader;
    }
}
