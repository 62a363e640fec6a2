using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Where a file was found to cover too few ages, flags the years whose fertility it cuts off.</summary>
internal static class NarrowAges
{
    public static List<YearData> Flagged(List<YearData> years, IEnumerable<QualityNote> notes) =>
        notes.Any(note => note.Check == AbsentAges.Check)
            ? years.ConvertAll(year =>
                IsCutOff(year)
                    ? year with
                    {
                        AllFlags = year.AllFlags | Flag.MissingData,
                        ParityFlags = year.ParityFlags | Flag.MissingData,
                    }
                    : year
            )
            : years;

    private static bool IsCutOff(YearData year)
    {
        double At(int age) =>
            year.All.Births?[Ages.IndexOf(age)]
            ?? year.All.Rates?[age]
            ?? year.ByOrder.Sum(order => order.Intensities?[age] ?? 0);
        return AbsentAges.WithBirths(age => At(age) == 0 ? double.NaN : At(age)).Any();
    }
}
