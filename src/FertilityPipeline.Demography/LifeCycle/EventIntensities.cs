namespace FertilityPipeline.Demography;

/// <summary>
/// Rates of the first kind, events over the persons who have not had the event, and their life table (Bongaarts and
/// Feeney 2005, Table 5).
/// </summary>
public sealed class EventIntensities
{
    internal const int OldestAge = 130;

    private readonly double[] _rates;
    private readonly double[] _lived;

    /// <summary>Creates the schedule from consecutive ages.</summary>
    /// <param name="firstAge">Nobody has the event before it.</param>
    /// <param name="rates">Events per person-year at risk.</param>
    /// <param name="lastAgeIsOpen">
    /// Whether the last rate holds at all higher ages, so that everyone has the event, as with death.
    /// </param>
    /// <param name="lived">
    /// A life table's ax, from the first age: the part of the year that passes before the event. Past its end, the rate
    /// is constant within each year.
    /// </param>
    public EventIntensities(
        int firstAge,
        ReadOnlySpan<double> rates,
        bool lastAgeIsOpen = false,
        ReadOnlySpan<double> lived = default
    )
    {
        Check(firstAge, rates);
        (FirstAge, LastAgeIsOpen, _rates, _lived) = (
            firstAge,
            lastAgeIsOpen,
            rates.ToArray(),
            lived[..Math.Min(lived.Length, rates.Length - (lastAgeIsOpen ? 1 : 0))].ToArray()
        );
        if (lastAgeIsOpen && rates[^1] == 0)
        {
            throw new ArgumentException("An open last age needs a rate above zero.", nameof(rates));
        }

        if (Array.Exists(_lived, part => part is not (>= 0 and <= 1)))
        {
            throw new ArgumentOutOfRangeException(nameof(lived), "The part of a year must be from 0 to 1.");
        }

        double remaining = 1,
            ageTotal = 0;
        for (var i = 0; i < _rates.Length; i++)
        {
            var isOpen = lastAgeIsOpen && i == _rates.Length - 1;
            var events = isOpen ? remaining : remaining * Probability(firstAge + i);
            ageTotal += events * (firstAge + i + (isOpen ? 1 / _rates[i] : Lived(i)));
            remaining -= events;
        }

        Quantum = 1 - remaining;
        MeanAge = Quantum > 0 ? ageTotal / Quantum : null;
    }

    /// <summary>The youngest age.</summary>
    public int FirstAge { get; }

    /// <summary>Whether everyone has the event in the end.</summary>
    public bool LastAgeIsOpen { get; }

    /// <summary>The share of the table's persons who ever have the event.</summary>
    public double Quantum { get; }

    /// <summary>Their mean age at it: for deaths from age 0, life expectancy (eq. 9). Null without events.</summary>
    public double? MeanAge { get; }

    internal int LastAge => FirstAge + _rates.Length - 1;

    /// <summary>The schedule with no events before an age.</summary>
    public EventIntensities From(int age)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(age, FirstAge);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(age, LastAge);
        return new(
            age,
            _rates.AsSpan(age - FirstAge),
            LastAgeIsOpen,
            _lived.AsSpan(Math.Min(age - FirstAge, _lived.Length))
        );
    }

    /// <summary>The schedule with its rates from an age on divided by the distortion index 1 − r (Table 6).</summary>
    public EventIntensities Adjust(double distortion, int fromAge = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(distortion);
        return new(
            FirstAge,
            [.. _rates.Select((rate, i) => FirstAge + i < fromAge ? rate : rate / distortion)],
            LastAgeIsOpen,
            _lived
        );
    }

    internal static void Check(int firstAge, ReadOnlySpan<double> rates)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstAge);
        if (rates.IsEmpty || firstAge + rates.Length > OldestAge + 1)
        {
            throw new ArgumentException($"A schedule needs a rate, and ends by age {OldestAge}.", nameof(rates));
        }

        foreach (var rate in rates)
        {
            if (!double.IsFinite(rate) || rate < 0)
            {
                throw new ArgumentOutOfRangeException(nameof(rates), rate, "A rate must be finite and not negative.");
            }
        }
    }

    /// <summary>Of having the event between two birthdays, at any age.</summary>
    internal double Probability(int age)
    {
        var i = LastAgeIsOpen ? Math.Min(age, LastAge) - FirstAge : age - FirstAge;
        return i < 0 || i >= _rates.Length ? 0
            : i < _lived.Length ? Math.Min(1, _rates[i] / (1 + ((1 - _lived[i]) * _rates[i])))
            : 1 - Math.Exp(-_rates[i]);
    }

    /// <summary>The series of 1/m − 1/(e^m − 1) serves where its two terms would cancel.</summary>
    private double Lived(int i) =>
        i < _lived.Length ? _lived[i]
        : _rates[i] < 1e-3 ? 0.5 - (_rates[i] / 12)
        : (1 / _rates[i]) - (1 / (Math.Exp(_rates[i]) - 1));
}
