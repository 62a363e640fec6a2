namespace FertilityPipeline.Engine;

/// <summary>Where a file was found to cover too few ages, flags the years whose fertility it cuts off.</summary>
internal static class NarrowAges
{
    /// <summary>Fertility is smooth over age, so the age next to one with this share of it has births too.</summary>
    private const double TellingShare = 0.01;

    public static List<YearData> Flagged(List<YearData> years, IEnumerable<QualityNote> notes) => notes.Any(note => note.Check == "narrow_ages")
        ? years.ConvertAll(year => IsCutOff(year) ? year with { AllFlags = year.AllFlags | Flag.MissingData, ParityFlags = year.ParityFlags | Flag.MissingData } : year)
        : years;

    private static bool IsCutOff(YearData year)
    {
        double At(int age) => year.All.Births?[Ages.IndexOf(age)] ?? year.All.Rates?[age] ?? year.ByOrder.Sum(order => order.Intensities?[age] ?? 0);
        var telling = TellingShare * Enumerable.Range(Ages.Youngest, Ages.Count).Sum(At);
        return Enumerable.Range(Ages.FirstRequired, Ages.LastRequired - Ages.FirstRequired + 1).Any(age => At(age) == 0 && Math.Max(At(age - 1), At(age + 1)) > telling);
    }
}
