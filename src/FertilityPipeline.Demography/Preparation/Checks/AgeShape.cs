using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Births and marriages rise with age to a peak, and then fall. A slip in a few cells leaves a valley, a cliff or a
/// kink.
/// </summary>
/// <param name="firstAge">Of the arrays.</param>
/// <param name="rates">At each age.</param>
/// <param name="persons">At each age, which say what chance can do.</param>
/// <param name="total">Of all that the rates are a part of, against which a slip matters or not.</param>
internal sealed class AgeShape(int firstAge, double[] rates, double[] persons, double total)
{
    /// <summary>With fewer events in a cell, any rate can be chance.</summary>
    public const double FewEvents = 20;

    /// <summary>Early and late mothers can make two humps, but the rates between those fall by far less.</summary>
    private const double Depth = 4;

    /// <summary>How far a rate lies from those next to it, where chance cannot be the cause.</summary>
    private const double LargestKink = 1.4;

    private const double StandardErrors = 6;
    private const double LeastShareOfPeak = 0.005;
    private const double LeastShareOfStep = 0.01;

    /// <summary>What is wrong, as a clause that follows "the rate". Null if nothing is.</summary>
    public string? Fault => Valley() ?? Cliff() ?? Kink();

    /// <summary>Whether only a large kink tells, as the persons at each age are not known.</summary>
    public bool IsRough { get; init; }

    /// <summary>Counts follow the sizes of the cohorts too.</summary>
    public static AgeShape OfCounts(int firstAge, double[] counts, double total) =>
        new(firstAge, counts, [.. counts.Select(_ => 1.0)], total) { IsRough = true };

    /// <summary>
    /// The lowest rate stands for one event at least, which tells a village's rates from a country's.
    /// </summary>
    public static double LeastPersons(IEnumerable<double> rates) =>
        1 / rates.Where(rate => rate > 0).DefaultIfEmpty(1).Min();

    private bool IsPastChance(double rate, int index) => rate * persons[index] >= FewEvents;

    private string? Valley()
    {
        var peaksAbove = new int[rates.Length];
        for (var index = rates.Length - 1; index >= 0; index--)
        {
            var isHighest = index == rates.Length - 1 || Telling(index) > Telling(peaksAbove[index + 1]);
            peaksAbove[index] = isHighest ? index : peaksAbove[index + 1];
        }

        for (int index = 1, below = 0; index < rates.Length - 1; index++)
        {
            var above = peaksAbove[index + 1];
            var rim = Math.Min(Telling(below), Telling(above));
            if (rim > LeastShareOfPeak * total && rim > Depth * rates[index] && IsPastChance(rim, index))
            {
                return $"is {At(below)}, {At(index)} and {At(above)}";
            }

            below = Telling(index) > Telling(below) ? index : below;
        }

        return null;
    }

    private string? Cliff()
    {
        foreach (
            var index in Enumerable
                .Range(0, rates.Length)
                .Where(index => rates[index] == 0 && Band.RequiredAges.Covers(firstAge + index))
        )
        {
            foreach (var next in (int[])[index - 1, index + 1])
            {
                if (next >= 0 && next < rates.Length && Telling(next) > LeastShareOfStep * total)
                {
                    return $"is {At(next)} and {At(index)}";
                }
            }
        }

        return null;
    }

    private string? Kink()
    {
        var largest = IsRough ? Depth : LargestKink;
        for (var index = 1; index < rates.Length - 1; index++)
        {
            // Between ages on a steep slope, a rate may lie anywhere from their geometric mean to their plain one.
            var (before, own, after) = (rates[index - 1], rates[index], rates[index + 1]);
            if (IsUnlisted(index - 1) || IsUnlisted(index + 1))
            {
                continue;
            }

            var expected = Math.Clamp(
                own,
                Math.Min(Math.Sqrt(before * after), (before + after) / 2),
                (before + after) / 2
            );
            var (high, low) = (Math.Max(own, expected), Math.Min(own, expected));
            var isChance = !((high - low) * Math.Sqrt(persons[index] / high) > StandardErrors);
            var leastShare = high > Depth * low ? LeastShareOfPeak : LeastShareOfStep;
            if (high > largest * low && high - low > leastShare * total && !isChance)
            {
                return $"is {At(index - 1)}, {At(index)} and {At(index + 1)}";
            }
        }

        return null;
    }

    /// <summary>Many files start at 15, however many births that age has.</summary>
    private bool IsUnlisted(int index) => rates[index] == 0 && !Band.RequiredAges.Covers(firstAge + index);

    private double Telling(int index) => IsPastChance(rates[index], index) ? rates[index] : 0;

    private string At(int index) => Invariant($"{rates[index]:G4} at age {firstAge + index}");
}
