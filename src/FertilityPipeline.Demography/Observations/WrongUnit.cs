namespace FertilityPipeline.Demography.Observations;

/// <summary>
/// Finds rates that cannot be per person: they are per 100 or 1,000, or the persons are in thousands.
/// </summary>
internal static class WrongUnit
{
    /// <summary>Births per woman and year.</summary>
    public const double ImpossibleRate = 2;

    /// <summary>One event to a fraction of a person-year can pass any bound, so several ages must.</summary>
    private const int AgesThatTell = 5;

    /// <summary>Younger mothers are so few that their intensities can be anything.</summary>
    private const int FirstAgeWithManyMothers = 25;

    /// <summary>Nobody knows death rates well beyond it.</summary>
    private const int LastAgeWithManyLiving = 89;

    /// <summary>The age of the highest rate of births, if the unit is wrong.</summary>
    /// <param name="parity">Of the women at risk; 0 also for all women.</param>
    /// <param name="rateAt">By age.</param>
    public static int? PeakAge(int parity, Func<int, double> rateAt) =>
        PeakAge(AgesWithManyWomen(parity), rateAt, ImpossibleRate);

    /// <summary>The same for an event that happens once in a life.</summary>
    public static int? PeakAge(ObservedEvents rates) =>
        PeakAge(new Band(rates.FirstAge, Math.Min(rates.LastAge, LastAgeWithManyLiving)), rates.At, impossible: 1);

    public static Band AgesWithManyWomen(int parity) =>
        new(parity == 0 ? Ages.Youngest : FirstAgeWithManyMothers, Ages.Oldest);

    private static int? PeakAge(Band ages, Func<int, double> rateAt, double impossible)
    {
        var above = Enumerable
            .Range(ages.First, Math.Max(0, ages.Last - ages.First + 1))
            .Where(age => rateAt(age) > impossible)
            .ToList();
        return above.Count >= AgesThatTell ? above.MaxBy(rateAt) : null;
    }
}
