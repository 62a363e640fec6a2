using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Durations;

/// <summary>Our own table of women and births by age reached, parity and years since the last birth.</summary>
internal sealed class DurationLayout : ILayout
{
    private static readonly string[] Required = ["year", "age", "parity", "duration", "births", "women"];
    private static readonly string[] Labels = ["country", "year", "age", "parity", "duration"];
    private static readonly string[] Values = ["births", "women", "entrants"];

    public Recognition? Recognise(Table table)
    {
        var header = table.Head.Find(line =>
            !line.IsSpaced && line.Has("duration") && Required.Count(line.Has) >= 4 && !line.Has("from_histories")
        );
        if (header is null)
        {
            return null;
        }

        var records = RecordTable.Of(header, table.File);
        if (Array.Find(Required, name => !header.Has(name)) is { } absent)
        {
            return records.Fault(
                $"no column is named {absent}. Counts by duration have the columns "
                    + "country,year,age,parity,duration,births,women, where women are counted on 1 January."
            );
        }

        return records.LacksCountry
            ? records.Fault(RecordTable.NoCountry)
            : new Readable("CSV of births by age, parity and duration", header, (rows, cells) =>
                new DurationReader(records, cells).Read(rows)
            )
            {
                Columns = ColumnUse.Of(header, Labels, Values.Select(header.IndexOf).OfType<int>(), Counted.Both),
            };
    }
}
