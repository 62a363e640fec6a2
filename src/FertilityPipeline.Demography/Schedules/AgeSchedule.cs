namespace FertilityPipeline.Demography;

/// <summary>Rates per woman and year for each of the <see cref="Ages"/>. Moments use age + 0.5.</summary>
public abstract class AgeSchedule
{
    private readonly double[] _values;

    private protected AgeSchedule(double[] values) => _values = values;

    /// <summary>The rate at an age in completed years.</summary>
    public double this[int age] => _values[Ages.IndexOf(age)];

    /// <summary>The sum over all ages: the TFR of incidence rates, or the cumulated intensity.</summary>
    public double Total => TotalBefore(Ages.Oldest + 1);

    /// <summary>The mean age of the schedule, or null if all its rates are zero.</summary>
    public double? MeanAge => Moments(Ages.Youngest, Ages.Oldest)?.Mean;

    /// <summary>The standard deviation of age, or null if all rates are zero.</summary>
    public double? StandardDeviation => Moments(Ages.Youngest, Ages.Oldest)?.StandardDeviation;

    internal ReadOnlySpan<double> Values => _values;

    /// <summary>The sum of the rates before this birthday.</summary>
    public double TotalBefore(int exactAge)
    {
        var total = 0.0;
        foreach (var value in Values[..Math.Clamp(exactAge - Ages.Youngest, 0, Ages.Count)])
        {
            total += value;
        }

        return total;
    }

    /// <summary>Ortega and Kohler 2002, eq. 3, over a range of ages.</summary>
    internal (double Mean, double StandardDeviation)? Moments(int fromAge, int toAge)
    {
        int from = Ages.IndexOf(fromAge),
            to = Ages.IndexOf(toAge);
        double level = 0,
            ageTotal = 0,
            squares = 0;
        for (var i = from; i <= to; i++)
        {
            level += _values[i];
            ageTotal += _values[i] * Ages.Midpoint(i);
        }

        if (level == 0)
        {
            return null;
        }

        var mean = ageTotal / level;
        for (var i = from; i <= to; i++)
        {
            var distance = Ages.Midpoint(i) - mean;
            squares += _values[i] * distance * distance;
        }

        return (mean, Math.Sqrt(squares / level));
    }

    private protected static double[] OnAllAges(int firstAge, ReadOnlySpan<double> rates)
    {
        var first = Ages.IndexOf(firstAge);
        if (first + rates.Length > Ages.Count)
        {
            throw new ArgumentException($"A schedule ends at age {Ages.Oldest}.", nameof(rates));
        }

        foreach (var rate in rates)
        {
            if (!double.IsFinite(rate) || rate < 0)
            {
                throw new ArgumentOutOfRangeException(nameof(rates), rate, "A rate must be finite and not negative.");
            }
        }

        var values = new double[Ages.Count];
        rates.CopyTo(values.AsSpan(first));
        return values;
    }
}
