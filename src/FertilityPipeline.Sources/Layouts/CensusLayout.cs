using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>Our own table of the women on one date, by age and parity.</summary>
internal sealed class CensusLayout : ILayout
{
    private static readonly string[] Required = ["date", "age", "parity", "women"];

    public Recognition? Recognise(Table table)
    {
        if (table.Head.Find(line => !line.IsSpaced && Required.All(line.Has)) is not { } header)
        {
            return null;
        }

        var records = RecordTable.Of(header, table.File);
        var at = Required.ToDictionary(name => name, name => header.IndexOf(name)!.Value);
        return records.LacksCountry
            ? records.Fault(RecordTable.NoCountry)
            : new Readable("CSV of a census by age and parity", header, (rows, cells) =>
                records.Read(rows, cells, row => ReadRow(row, at, cells))
            )
            {
                Columns = ColumnUse.Of(header, ["country", "date", "age", "parity"], [at["women"]], Counted.Women),
            };
    }

    private static void ReadRow(CountryRow row, Dictionary<string, int> at, FileCells cells)
    {
        if (Labels.Day(row[at["date"]]) is not { } date || !Labels.IsYear(date.Year))
        {
            row.Fail($"the date {CellText.Quote(row[at["date"]].Text)} is not a day. Write it as 2011-03-27.");
            return;
        }

        // A census late in the year before the first may still start the series.
        var isKept = cells.KeepsYear(date.Year) || (cells.KeepsYear(date.Year + 1) && date.DayOfYear > 1);
        if (!isKept)
        {
            return;
        }

        if (BandLabels.Age(row[at["age"]].Text) is not { } age)
        {
            row.Fail(
                $"the age {CellText.Quote(row[at["age"]].Text)} is not an age or a group. "
                    + "Write it as 25, 25-29, 50+ or unknown."
            );
        }
        else if (BandLabels.Order(row[at["parity"]].Text, isParity: true) is not { } order)
        {
            row.Fail(
                Invariant(
                    $"the parity {CellText.Quote(row[at["parity"]].Text)} is not a number of children up "
                        + $"to {InputLimits.HighestOrder - 1}. Write it as 2, 4+ or unknown."
                )
            );
        }
        else if (row.Value(at["women"], ValueSort.Of(Measure.Census)) is { } women)
        {
            row.Country.Raw.AddCensus(date, age, order, women, row.Line);
        }
    }
}
