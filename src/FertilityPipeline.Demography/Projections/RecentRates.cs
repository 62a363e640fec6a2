using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The rates of all orders in a base year, and then in each year before it until a gap or a break.</summary>
internal sealed record RecentRates(IReadOnlyList<IncidenceSchedule> Years, Flag Flags)
{
    public static RecentRates Until(YearData baseYear, int mostYears)
    {
        var years = Enumerable
            .Range(0, mostYears)
            .Select(back => baseYear.Series.Find(baseYear.Year - back, Needs.Rates))
            .TakeWhile(year => year is not null)
            .OfType<YearData>()
            .ToList();
        return new(
            years.ConvertAll(year => year.All.Rates!),
            years.Aggregate(Flag.None, (flags, year) => flags | year.AllFlags)
        );
    }
}
