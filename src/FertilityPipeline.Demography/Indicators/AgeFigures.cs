using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>
/// One age and order of a year, before and after the adjustment. A null order is all together, which has only a rate
/// and births.
/// </summary>
internal readonly record struct AgeFigures(int Age, BirthOrder? Order, Flag Flags)
{
    public double? Rate { get; private init; }

    public double? Intensity { get; private init; }

    /// <summary>r(a).</summary>
    public double? TempoEffect { get; private init; }

    public double? AdjustedIntensity { get; private init; }

    /// <summary>The share of the adjusted table's women who are at risk of that order.</summary>
    public double? TableWomen { get; private init; }

    public double? TableBirths { get; private init; }

    public static IEnumerable<AgeFigures> Of(YearMeasures measures)
    {
        var (country, year) = (measures.Country, measures.Data);
        var hasTable = year.Has(Needs.Intensities, null);
        foreach (var order in country.OrdersAndAll.Where(order => hasTable || year[order].Rates is not null))
        {
            var flags = hasTable ? measures.TableFlags(order) : year.FlagsOf(order) | Flag.NoParityData;
            flags |= year[order].Rates is null ? Flag.MissingData : Flag.None;
            var table = hasTable && (flags & Figure.Unadjusted) == 0 ? measures.AdjustedTable : null;
            for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
            {
                var isSeen = year.Sees(age);
                var figures = new AgeFigures(age, order, flags)
                {
                    Rate = isSeen ? year[order].Rates?[age] : null,
                    Intensity = isSeen ? year[order].Intensities?[age] : null,
                };
                yield return order is { } one && hasTable
                    ? figures.WithAdjusted(measures, table, one, isSeen)
                    : figures with
                    {
                        TableBirths = table is null ? null : BirthsOfAllOrders(table, age),
                    };
            }
        }
    }

    private static double BirthsOfAllOrders(FertilityTable table, int age) =>
        table.Orders.Sum(order => table.Births(order, age));

    private AgeFigures WithAdjusted(YearMeasures measures, FertilityTable? table, BirthOrder order, bool isSeen)
    {
        var parity = order.AtRisk.Children;
        var isAdjusted = (measures.AdjustedFlags(parity) & Figure.Unadjusted) == 0;
        return this with
        {
            TempoEffect = measures.ChangeOf(parity)?.At(Age),
            AdjustedIntensity = isSeen && isAdjusted ? measures.Adjusted[parity][Age] : null,
            TableWomen = table?.Women(order.AtRisk, Age),
            TableBirths = table?.Births(order, Age),
        };
    }
}
