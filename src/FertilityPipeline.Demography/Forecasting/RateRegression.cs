namespace FertilityPipeline.Demography;

/// <summary>For each horizon, the log change of a rate as a weighted sum of its <see cref="RateSigns"/>.</summary>
/// <param name="Weights">By horizon from 1, and then by term. Later horizons take those of the last.</param>
internal sealed record RateRegression(double[] Weights)
{
    /// <summary>A cohort of 20 is then 40.</summary>
    public const int LongestHorizon = 20;

    /// <summary>Keeps a freak year in a small population from changing a rate more than about sevenfold.</summary>
    private const double MaxLogChange = 2;

    public bool IsFitted => Weights.Length > 0;

    public IncidenceSchedule RatesAhead(RateSigns signs, int years)
    {
        var horizon = Math.Min(years, Weights.Length / RateSigns.Terms);
        var weights = Weights.AsSpan((horizon - 1) * RateSigns.Terms, RateSigns.Terms);
        var (rates, factor) = (signs.Rates.Values.ToArray(), 1.0);
        for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
        {
            if (age is Ages.Youngest or (> RateSigns.FirstAge and <= RateSigns.LastAge))
            {
                factor = Math.Exp(Math.Clamp(Dot(weights, signs.At(age)), -MaxLogChange, MaxLogChange));
            }

            rates[age - Ages.Youngest] *= factor;
        }

        return new IncidenceSchedule(rates);
    }

    private static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> terms)
    {
        var sum = 0.0;
        for (var term = 0; term < terms.Length; term++)
        {
            sum += weights[term] * terms[term];
        }

        return sum;
    }
}
