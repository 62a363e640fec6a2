namespace FertilityPipeline.Demography.Observations;

/// <summary>Finds rates that cannot be per woman: they are per 100 or 1,000, or the women are in thousands.</summary>
internal static class WrongUnit
{
    /// <summary>Births per woman and year.</summary>
    public const double ImpossibleRate = 2;

    /// <summary>One birth to a fraction of a person-year can pass any bound, so several ages must.</summary>
    private const int AgesThatTell = 5;

    /// <summary>The age of the highest rate, if the unit is wrong.</summary>
    /// <param name="rateAt">Of all women or of parity 0, which unlike the others has many women at each age.</param>
    public static int? PeakAge(Func<int, double> rateAt)
    {
        var ages = Enumerable.Range(Ages.Youngest, Ages.Count).Where(age => rateAt(age) > ImpossibleRate).ToList();
        return ages.Count >= AgesThatTell ? ages.MaxBy(rateAt) : null;
    }
}
