using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>All that <c>best</c> knows in each base year, stored so that it can be fitted across countries.</summary>
internal static class ChangeRows
{
    public static TableSchema Table { get; } =
        new(
            "recent_change",
            0,
            [
                Text("country"),
                Integer("base_year"),
                Integer("parity"),
                Integer("age"),
                Number("share"),
                Number("intensity"),
                Number("last_year"),
                Number("trend"),
                Number("tilt"),
            ]
        );

    public static void Add(Frame rows, string country, int baseYear, RecentChange change)
    {
        var (start, lastYear, trend, tilt) = change;
        for (var parity = 0; parity < start.Parities; parity++)
        {
            for (var i = 0; i < Ages.Count; i++)
            {
                rows.Add(
                    country,
                    baseYear,
                    parity,
                    Ages.Youngest + i,
                    start.Shares[parity][i],
                    start.Intensities[parity][i],
                    lastYear[parity][i],
                    trend[i],
                    tilt[i]
                );
            }
        }
    }

    public static Dictionary<(string Country, int BaseYear), RecentChange> Read(Frame rows) =>
        AgeRows
            .Starts(rows)
            .GroupBy(row => (rows.Text("country")[row], rows.Integers("base_year")[row]!.Value))
            .ToDictionary(
                year => year.Key,
                year =>
                {
                    double[][] ByParity(string column) => [.. year.Select(row => AgeRows.Values(rows, column, row)!)];
                    return new RecentChange(
                        new JumpOff(ByParity("share"), ByParity("intensity")),
                        ByParity("last_year"),
                        ByParity("trend")[0],
                        ByParity("tilt")[0]
                    );
                }
            );
}
