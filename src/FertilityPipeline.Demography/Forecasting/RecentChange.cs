namespace FertilityPipeline.Demography;

/// <summary>
/// A base year with the three signs of change that <see cref="TrendProjection"/> carries forward, each by age. Changes
/// are those of the intensities alone: every year's are weighted with the base year's parity shares.
/// </summary>
/// <param name="Start">The base year.</param>
/// <param name="LastYear">By parity, the log change since the year before.</param>
/// <param name="Trend">The yearly log change of first births over nine years.</param>
/// <param name="Tilt">
/// The yearly rise in the mean age over four years, times the decades by which an age exceeds the mean.
/// </param>
internal sealed record RecentChange(JumpOff Start, double[][] LastYear, double[] Trend, double[] Tilt)
{
    public const int TrendYears = 9;
    private const int PaceYears = 4;

    /// <summary>The constants are fitted on these ages, so the others take the signs of the nearest.</summary>
    private const int FirstAge = 20;
    private const int LastAge = 39;

    private const int LastAgeOfMean = 45;

    /// <summary>A normal kernel over age, with a standard deviation of two years.</summary>
    private static readonly double[] Kernel =
    [
        .. Enumerable.Range(0, Ages.Count).Select(distance => Math.Exp(-distance * distance / 8.0)),
    ];

    /// <summary>How long before the base year the years lie that are read.</summary>
    public static IReadOnlyList<int> Lags { get; } = [1, PaceYears, TrendYears];

    /// <param name="start">The base year.</param>
    /// <param name="yearsAgo">Each parity's schedule, for each of the <see cref="Lags"/>.</param>
    public static RecentChange Of(JumpOff start, Func<int, IReadOnlyList<AgeSchedule>> yearsAgo)
    {
        double[][] Standardised(int lag) =>
            [.. yearsAgo(lag).Select((schedule, parity) => ByAge(i => start.Shares[parity][i] * schedule.Values[i]))];
        double[][] now = [.. Enumerable.Range(0, start.Parities).Select(parity => ByAge(i => start.Rate(parity, i)))];
        var (mean, earlierMean) = (MeanAge(now), MeanAge(Standardised(PaceYears)));
        return new RecentChange(
            start,
            [.. now.Zip(Standardised(1), (rates, before) => LogChange(rates, before, 1))],
            LogChange(now[0], Standardised(TrendYears)[0], TrendYears),
            ByAge(i => (mean - earlierMean) / PaceYears * (Ages.Midpoint(Fitted(i)) - mean) / 10 ?? 0)
        );
    }

    private static int Fitted(int index) => Math.Clamp(index, FirstAge - Ages.Youngest, LastAge - Ages.Youngest);

    private static double[] ByAge(Func<int, double> at)
    {
        var values = new double[Ages.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = at(i);
        }

        return values;
    }

    public static double? MeanAge(IncidenceSchedule rates) => rates.Moments(Ages.FirstRequired, LastAgeOfMean)?.Mean;

    private static double? MeanAge(double[][] rates) =>
        MeanAge(new IncidenceSchedule(ByAge(i => rates.Sum(parity => parity[i]))));

    private static double[] LogChange(double[] now, double[] before, int years) =>
        ByAge(i => Math.Log(Around(now, Fitted(i)) / Around(before, Fitted(i))) / years);

    /// <summary>The floor makes the change vanish where there are hardly any births.</summary>
    public static double Around(double[] rates, int index)
    {
        var total = 1e-4;
        for (var i = 0; i < rates.Length; i++)
        {
            total += rates[i] * Kernel[Math.Abs(i - index)];
        }

        return total;
    }
}
