using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Jobs;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>
/// The stored form of a sum's inherited flags. Other populations have no such table, and keep their key.
/// </summary>
internal static class InheritedRows
{
    public static TableSchema Table { get; } =
        new(
            "inherited",
            0,
            [Text("country"), Integer("year"), Text("flags"), Text("order_flags"), Text("parity_flags")]
        );

    public static IEnumerable<Frame> Of(CountryObservations observations)
    {
        var rows = new Frame(Table);
        foreach (var (year, ofAll, ofOrders, ofParities) in observations.Inherited)
        {
            rows.Add(observations.Country, year, ofAll.ToText(), ofOrders.ToText(), ofParities.ToText());
        }

        return rows.RowCount > 0 ? [rows] : [];
    }

    public static List<InheritedFlags> Read(Frame rows)
    {
        Flag At(string column, int row) => FlagText.Parse(rows.Text(column)[row]);
        return
        [
            .. Enumerable
                .Range(0, rows.RowCount)
                .Select(row => new InheritedFlags(
                    rows.Integers("year")[row]!.Value,
                    At("flags", row),
                    At("order_flags", row),
                    At("parity_flags", row)
                )),
        ];
    }

    public static void AddTo(ContentKey key, CountryObservations observations)
    {
        foreach (var (year, ofAll, ofOrders, ofParities) in observations.Inherited)
        {
            key.Add(Invariant($"inherited {year} {ofAll.ToText()} {ofOrders.ToText()} {ofParities.ToText()}"));
        }
    }
}
