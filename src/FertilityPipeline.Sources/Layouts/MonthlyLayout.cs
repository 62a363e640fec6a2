using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>Our own table of births by calendar month.</summary>
internal sealed class MonthlyLayout : ILayout
{
    private static readonly string[] Required = ["year", "month", "births"];

    public Recognition? Recognise(Table table)
    {
        if (table.Head.Find(line => !line.IsSpaced && Required.All(line.Has) && !line.Has("age")) is not { } header)
        {
            return null;
        }

        var records = RecordTable.Of(header, table.File);
        if (Array.Find(Required, name => header.Names.Count(other => other == name) > 1) is { } repeated)
        {
            return records.Fault($"two columns are named {repeated}. Remove or rename one.");
        }

        var at = Required.ToDictionary(name => name, name => header.IndexOf(name)!.Value);
        return records.LacksCountry
            ? records.Fault(RecordTable.NoCountry)
            : new Readable("CSV of births by month", header, (rows, cells) =>
                records.Read(rows, cells, row => ReadRow(row, at, cells))
            )
            {
                Columns = ColumnUse.Of(header, ["country", "year", "month"], [at["births"]], Counted.Births),
            };
    }

    private static void ReadRow(CountryRow row, Dictionary<string, int> at, FileCells cells)
    {
        var label = row[at["month"]];
        if (row.Year(at["year"]) is not { } year || !cells.KeepsYear(year) || CellWords.IsTotal(label.Text))
        {
            return;
        }

        if (MonthCells.MonthOf(label, year) is not { } month)
        {
            row.Fail(
                Invariant(
                    $"the month {CellText.Quote(label.Text)} is not one of {year}. "
                        + $"Write it as 1 to 12, {year}-03, an English name or unknown."
                )
            );
        }
        else if (
            row.Value(at["births"], ValueSort.Of(Measure.Births)) is { } births
            && row.Country.Months.Add(new(year, month, births), row.Line) is { } fault
        )
        {
            row.Fail(fault);
        }
    }
}
