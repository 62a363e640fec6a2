using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>Hands each row to its country, and judges the shape of the table as a whole.</summary>
internal sealed class LongTableReader(LongTable layout, Rows rows, FileCells cells)
{
    private readonly Dictionary<string, CountryRows> _countries = new(StringComparer.Ordinal);
    private readonly TableEnd _end = new(layout, cells);
    private string? _code;
    private CountryRows? _country;

    /// <summary>
    /// Only the next row tells whether a short row is one country's fault or the end of a cut-off file.
    /// </summary>
    private ShortRow? _shortRow;

    public void Read()
    {
        if (layout.CountryColumn is null)
        {
            Enter(layout.Country!, layout.Header.Number);
        }

        while (rows.Next())
        {
            ReadRow();
        }

        var isCutOff = _end.ReportCut(_shortRow, _code, rows.UnendedLine);
        foreach (var each in _countries.Values)
        {
            each.Finish();
            if (each.Cells.Problems.Count == 0)
            {
                CheckCompleteness(each.Cells, mayBeCutOff: !isCutOff && each == _country);
            }
        }
    }

    private void ReadRow()
    {
        var hasYear = Labels.TryReadYear(rows[layout.YearColumn], out var year);
        if ((!hasYear || rows.Count < layout.Width) && NonDataRows.Matches(rows, layout))
        {
            return;
        }

        if (_shortRow is not null)
        {
            FailShortRow(_shortRow);
        }

        var written = layout.CountryColumn is { } column ? rows[column].Text : _code;
        if (rows.Count < layout.Width)
        {
            _shortRow = new ShortRow(rows.Line, rows.Count, written.ToString(), Labels.IsYear(year) ? year : null);
            return;
        }

        if (_code is null || !written.SequenceEqual(_code))
        {
            Enter(written, rows.Line);
        }

        _end.See(rows, _code!, year);
        if (!hasYear)
        {
            FailYear();
        }
        else if (cells.KeepsYear(year))
        {
            _country?.Add(rows, year);
        }
    }

    private void Enter(ReadOnlySpan<char> written, int line)
    {
        if (!CellWords.IsCountry(written))
        {
            throw cells.File.Refusal(
                line,
                written.IsEmpty
                    ? "the row names no country. Give the country on every row."
                    : Invariant(
                        $"{CellText.Quote(written)} cannot be a country: "
                            + $"the limit is {InputLimits.CountryLength} printable characters. Correct the row."
                    )
            );
        }

        _code = written.ToString();
        _country = null;
        if (cells.Enter(_code) is { } kept && !_countries.TryGetValue(kept.Country, out _country))
        {
            _countries[kept.Country] = _country = new CountryRows(kept, layout);
        }
    }

    private void FailYear()
    {
        var message =
            $"the year {CellText.Quote(rows[layout.YearColumn].Text)} is not a whole number. "
            + "Give one calendar year, or remove the row if it is no data.";

        // A stray line of text would otherwise become a country of its own.
        if (
            layout.CountryColumn is not null
            && !rows[layout.YearColumn].Text.ContainsAnyInRange('0', '9')
            && !rows[layout.AgeColumn].Text.ContainsAnyInRange('0', '9')
        )
        {
            throw cells.File.Refusal(rows.Line, message);
        }

        _country?.Cells.Fail(rows.Line, message);
    }

    private void FailShortRow(ShortRow row)
    {
        _shortRow = null;
        var message = Invariant(
            $"the row has {row.Count} of the header's {layout.Width} cells. Complete it, or remove it if it is no data."
        );
        if (row.Year is null && row.Country != _code && !cells.Codes.Contains(CellText.Composed(row.Country)))
        {
            throw cells.File.Refusal(row.Line, message);
        }

        Enter(row.Country, row.Line);
        if (row.Year is not { } year || cells.KeepsYear(year))
        {
            _country?.Cells.Fail(row.Line, message);
        }
    }

    private void CheckCompleteness(CountryCells checkedCells, bool mayBeCutOff)
    {
        foreach (
            var lack in layout.HasEveryAge
                ? LackingCells.AmongAllAges(checkedCells, layout.Values[0])
                : LackingCells.ThatMatter(checkedCells, layout).ToList()
        )
        {
            if (lack.IsSlight)
            {
                checkedCells.Warn(
                    lack.Year,
                    "rows_absent",
                    $"In {cells.File.ShortName}, {lack.Cause}. They count as no births."
                );
            }
            else if (mayBeCutOff && lack.IsAtEnd && lack.Line == _end.LastLine)
            {
                cells.CutOff(lack.Line, lack.Year, lack.Cause, _end.IsPooled);
            }
            else if (checkedCells.Pending.HasUnknownOrders(lack.Year) && !lack.IsOfSomeAges)
            {
                // Tidying judges the orders of such a year, with the unknown ones.
                continue;
            }
            else if (lack.WithTotal is { } year)
            {
                year.DropOrders();
                checkedCells.Warn(
                    lack.Year,
                    "rows_absent",
                    $"In {cells.File.ShortName}, {lack.Cause}. Only its total is used."
                );
            }
            else
            {
                checkedCells.Fail(
                    lack.Line,
                    $"{lack.Cause}, so the file is cut off or has lost rows. Restore them, or remove the year."
                );
            }
        }
    }
}
