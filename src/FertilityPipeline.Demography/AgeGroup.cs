namespace FertilityPipeline.Demography;

/// <summary>One age in completed years, or several in a row. A whole number converts to its single age.</summary>
public readonly record struct AgeGroup
{
    private const int OldestAge = 130;

    /// <summary>
    /// Creates a group, with both ends included. Write "under 15" as 12 to 14, and "50 and over" as 50 to 55.
    /// </summary>
    /// <param name="first">Its youngest age.</param>
    /// <param name="last">Its oldest age.</param>
    /// <exception cref="ArgumentOutOfRangeException">The ages are not in order, or not from 0 to 130.</exception>
    public AgeGroup(int first, int last)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfLessThan(last, first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(last, OldestAge);
        (First, Last) = (first, last);
    }

    /// <summary>The youngest age.</summary>
    public int First { get; }

    /// <summary>The oldest age.</summary>
    public int Last { get; }

    /// <summary>The group of one age.</summary>
    /// <param name="age">In completed years.</param>
    /// <exception cref="ArgumentOutOfRangeException">It is not from 0 to 130.</exception>
    public static implicit operator AgeGroup(int age) => new(age, age);
}
