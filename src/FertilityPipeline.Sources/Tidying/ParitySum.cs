using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>All women, as the sum over parities. Where a blank cell hides many, the sum is a gap instead.</summary>
internal static class ParitySum
{
    public static ScheduleSet Of(CountryCells cells, ScheduleSet parities, ScheduleSet? births) =>
        parities.Summed() with
        {
            HasGap = HasGap(cells, parities.Year, parities.Values, births?.Values[0]),
        };

    /// <summary>The same test for cells of any ages, each group taken as even.</summary>
    public static bool HasGap(CountryCells cells, int year, List<RawCell> parities)
    {
        double WomenAt(IEnumerable<RawCell> row, int age) =>
            row.Where(cell => cell.Age.Covers(age))
                .Select(cell => cell.Value / cell.Age.FertileAges.Count())
                .FirstOrDefault(double.NaN);
        var byOrder = parities.ToLookup(cell => cell.Order.First);
        var ages = Enumerable.Range(Ages.Youngest, Ages.Count);
        var values = Enumerable
            .Range(1, byOrder.Max(row => row.Key))
            .Select(order => ages.Select(age => WomenAt(byOrder[order], age)).ToArray());
        return HasGap(cells, year, [.. values], births: null);
    }

    private static bool HasGap(CountryCells cells, int year, double[][] parities, double[]? births)
    {
        if (HiddenWomen.In(parities, births) is not { } hidden)
        {
            return false;
        }

        var effect = hidden.AreMany ? "do not give all women" : "add up to slightly too few women";
        cells.Warn(
            year,
            MissingValues.Check,
            $"The exposures by parity in {cells.File.ShortName} {effect}: the value at {hidden.Cell} is missing."
        );
        return hidden.AreMany;
    }
}
