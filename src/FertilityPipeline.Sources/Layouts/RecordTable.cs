using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>Walks the data rows of a table and finds each one's country. It quotes no cell, since a row may be about a person.</summary>
/// <param name="Header">The table's header.</param>
/// <param name="CountryColumn">Null if all rows are of <paramref name="Country"/>.</param>
/// <param name="Country">The country of a table without such a column.</param>
internal sealed record RecordTable(HeadLine Header, int? CountryColumn, string? Country)
{
    public const string NoCountry = "no column is named country. Add one, or give the file's country in a pipeline file.";

    /// <summary>The header with "At risk" as at_risk. To pass over such a column would silently change the result.</summary>
    public static int? IndexOf(HeadLine header, string name) => Array.FindIndex(header.Names, written => Means(written, name)) is >= 0 and var index ? index : null;

    public static bool Means(string written, string name) => written.Replace(' ', '_').Replace('-', '_') is var plain && (plain == name || (plain, name) is ("weights", "weight"));

    public void Read(Stream stream, Encoding encoding, FileCells cells, Action<Rows, CountryCells> take)
    {
        using var lines = new LineReader(stream, encoding, cells.File);
        using var rows = Rows.Below(Header, lines, cells.File);
        var (code, width, hasRows) = (CountryColumn is null ? Country : null, Header.Names.Length, false);
        var country = code is null ? null : cells.Enter(code);
        while (rows.Next())
        {
            if (IsNoData(rows))
            {
                continue;
            }

            if (rows.Count < width || Filled(rows, width) > 0)
            {
                throw cells.File.Refusal(rows.Line, Invariant(
                    $"the row has {rows.Count} cells and the header {width}. If it is the last, the file is cut off; else look for a decimal comma or a name that needs quotes."));
            }

            if (CountryColumn is { } column && (code is null || !rows[column].SequenceEqual(code)))
            {
                code = rows[column] is { Length: > 0 and <= InputLimits.CountryLength } written && !written.ContainsAnyInRange('\0', '\u001F')
                    ? written.ToString()
                    : throw cells.File.Refusal(rows.Line, Invariant($"the row needs a country of 1 to {InputLimits.CountryLength} printable characters. Give it on every row."));
                country = cells.Enter(code);
            }

            hasRows = true;
            if (country is not null)
            {
                take(rows, country);
            }
        }

        if (!hasRows)
        {
            cells.CutOff(Header.Number, null, "it has a header and no rows", isPooled: CountryColumn is not null);
        }
    }

    private static int Filled(Rows row, int from)
    {
        var filled = 0;
        for (var i = from; i < row.Count; i++)
        {
            filled += row[i].IsEmpty ? 0 : 1;
        }

        return filled;
    }

    private static bool HasDigit(Rows row) => Enumerable.Range(0, row.Count).Any(i => row[i].ContainsAnyInRange('0', '9'));

    /// <summary>Empty rows, notes, totals, a line of units, and the header again where files were joined.</summary>
    private bool IsNoData(Rows row)
    {
        var last = Header.Names.Length - 1;
        if (row[last] is [>= '0' and <= '9', ..] && !row[1].IsEmpty)
        {
            return false;
        }

        var first = row[0];
        var isNote = first is ['#' or '*' or '`', ..] || (first is [var letter, ..] && char.IsLetter(letter) && first.Contains(':'));
        return (first.IsEmpty && Filled(row, 1) == 0)
            || (isNote && (row.Count <= last || Filled(row, 1) == 0))
            || (row[1].IsEmpty && CellWords.IsTotal(first))
            || (row.Line == Header.Number + 1 && row.Count > last && !HasDigit(row))
            || (row[last].Length == Header.Names[last].Length && CellText.Name(row[last]) == Header.Names[last] && CellText.Name(first) == Header.Names[0]);
    }
}
