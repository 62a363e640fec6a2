using FertilityPipeline.Engine.Jobs;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of monthly births. A country without any has no such table, and keeps its key.</summary>
internal static class MonthRows
{
    public static TableSchema Table { get; } =
        new("months", 0, [Text("country"), Integer("year"), Integer("month"), Number("births"), Text("territory")]);

    public static IEnumerable<Frame> Of(CountryObservations observations)
    {
        var rows = new Frame(Table);
        foreach (var (year, month, births, territory) in observations.Months)
        {
            rows.Add(observations.Country, year, month, births, territory);
        }

        return rows.RowCount > 0 ? [rows] : [];
    }

    public static List<MonthlyBirths> Read(Frame rows)
    {
        var (years, months, births) = (rows.Integers("year"), rows.Integers("month"), rows.Numbers("births"));
        return
        [
            .. rows.Text("territory")
                .Values.Select(
                    (territory, row) =>
                        new MonthlyBirths(years[row]!.Value, months[row]!.Value, births[row]!.Value, territory)
                ),
        ];
    }

    public static void AddTo(ContentKey key, CountryObservations observations)
    {
        foreach (var (year, month, births, territory) in observations.Months)
        {
            key.Add(Invariant($"month {year} {month} {births:R} {territory}"));
        }
    }
}
