namespace FertilityPipeline.Demography;

/// <summary>
/// What the regression of <c>best</c> knows of a base year: nine signs of change at each age. They are the yearly
/// changes over the <see cref="RecentChange.Lags"/> of the log rate around that age, of the log TFR, and of the mean
/// age in decades. All vanish where the rates stand still, and so then does the forecast's change.
/// </summary>
internal sealed class RateSigns
{
    /// <summary>
    /// Each sign counts three times: as it is, and times an age's distance from the mean age and its square.
    /// </summary>
    public const int Terms = 27;

    /// <summary>The regression is fitted on these ages, so the others take the terms of the nearest.</summary>
    public const int FirstAge = 18;
    public const int LastAge = 42;

    private readonly double[] _terms = new double[(LastAge - FirstAge + 1) * Terms];

    /// <param name="rates">The base year's.</param>
    /// <param name="yearsAgo">The rates at each of the lags.</param>
    public RateSigns(IncidenceSchedule rates, Func<int, IncidenceSchedule> yearsAgo)
    {
        Rates = rates;
        var (now, mean) = (rates.Values.ToArray(), RecentChange.MeanAge(rates));
        var term = 0;
        void Add(Func<int, double> signAt)
        {
            for (var age = FirstAge; age <= LastAge; age++)
            {
                var (sign, distance) = (signAt(Ages.IndexOf(age)), (age + 0.5 - mean) / 10 ?? 0);
                var place = ((age - FirstAge) * Terms) + term;
                (_terms[place], _terms[place + 1], _terms[place + 2]) = (
                    sign,
                    sign * distance,
                    sign * distance * distance
                );
            }

            term += 3;
        }

        foreach (var lag in RecentChange.Lags)
        {
            var earlier = yearsAgo(lag);
            var before = earlier.Values.ToArray();
            var ofTotal = Math.Log((rates.Total + 1e-4) / (earlier.Total + 1e-4)) / lag;
            var ofMean = (mean - RecentChange.MeanAge(earlier)) / 10 / lag ?? 0;
            Add(index => Math.Log(RecentChange.Around(now, index) / RecentChange.Around(before, index)) / lag);
            Add(_ => ofTotal);
            Add(_ => ofMean);
        }
    }

    public IncidenceSchedule Rates { get; }

    public ReadOnlySpan<double> At(int age) =>
        _terms.AsSpan((Math.Clamp(age, FirstAge, LastAge) - FirstAge) * Terms, Terms);
}
