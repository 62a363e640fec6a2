namespace FertilityPipeline.Demography;

/// <summary>
/// The adjustment of one birth order's incidence rates for tempo and variance effects (Kohler and Philipov 2001). A
/// schedule that is widening looks younger than it is, so the observed mean and variance are corrected before their
/// slopes are taken.
/// </summary>
public sealed class KohlerPhilipov
{
    /// <summary>The noise variance ratio of the smoother that gives the slopes, unless another is chosen.</summary>
    public const double DefaultNvr = 30;

    private const int MinYears = 5;
    private const int MaxSteps = 200;
    private const double Tolerance = 1e-9;

    private readonly Dictionary<int, (Pace Pace, AdjustedTotal Total)> _years;

    private KohlerPhilipov(ConvergenceStatus status, Dictionary<int, (Pace, AdjustedTotal)> years) =>
        (Status, _years) = (status, years);

    /// <summary>Whether the iteration found a solution. Without one, no year has a value.</summary>
    public ConvergenceStatus Status { get; }

    /// <summary>
    /// Adjusts the years of a series that has no break. It may have gaps, and needs five years with births at two or
    /// more ages.
    /// </summary>
    public static KohlerPhilipov Estimate(
        IReadOnlyDictionary<int, IncidenceSchedule> ratesByYear,
        double nvr = DefaultNvr
    )
    {
        ArgumentNullException.ThrowIfNull(ratesByYear);
        IrwSmoother.CheckNvr(nvr);
        if (ratesByYear.Values.Where(rates => rates.Shape is not null).Take(MinYears).Count() < MinYears)
        {
            return new KohlerPhilipov(ConvergenceStatus.ShortSeries, []);
        }

        var first = ratesByYear.Keys.Min();
        var observed = Enumerable
            .Range(first, ratesByYear.Keys.Max() - first + 1)
            .Select(year => ratesByYear.TryGetValue(year, out var rates) ? rates.Shape : null)
            .ToArray();
        var means = Array.ConvertAll(observed, moments => moments?.Mean ?? 0);
        var variances = Array.ConvertAll(observed, moments => moments?.Variance ?? 1);
        var smoother = new IrwSystem(Array.ConvertAll(observed, moments => moments is not null), nvr);
        double[] NewSeries() => new double[observed.Length];
        var (logSpreads, meanTrend, spreadTrend) = (NewSeries(), NewSeries(), NewSeries());
        var (gamma, delta) = (NewSeries(), NewSeries());
        for (var step = 0; step < MaxSteps; step++)
        {
            for (var t = 0; t < observed.Length; t++)
            {
                logSpreads[t] = Math.Log(variances[t]) / 2;
            }

            smoother.Trends(means, meanTrend, smoother, logSpreads, spreadTrend);
            IrwSystem.Slope(meanTrend, gamma);
            IrwSystem.Slope(spreadTrend, delta);
            var residual = 0.0;
            for (var t = 0; t < observed.Length; t++)
            {
                if (observed[t] is var (mean, variance, third))
                {
                    var c = delta[t] / (1 - Math.Min(gamma[t], TempoChange.Cap));
                    var nextVariance = variance + Math.Pow(c * variances[t], 2) + (c * third);
                    var nextMean = mean + (c * nextVariance);
                    if (nextVariance is not (> 0 and < Ages.Count * Ages.Count))
                    {
                        return new KohlerPhilipov(ConvergenceStatus.NotConverged, []);
                    }

                    residual = Math.Max(
                        residual,
                        Math.Max(Math.Abs(nextVariance - variances[t]), Math.Abs(nextMean - means[t]))
                    );
                    (variances[t], means[t]) = (nextVariance, nextMean);
                }
            }

            if (residual < Tolerance)
            {
                return new KohlerPhilipov(
                    ConvergenceStatus.Converged,
                    ratesByYear.ToDictionary(
                        year => year.Key,
                        year =>
                            (
                                new Pace(gamma[year.Key - first], delta[year.Key - first]),
                                new AdjustedTotal(gamma[year.Key - first], share => year.Value.Total / share)
                            )
                    )
                );
            }
        }

        return new KohlerPhilipov(ConvergenceStatus.NotConverged, []);
    }

    /// <summary>A year's TFR / (1 − γ).</summary>
    public AdjustedTotal? Tfr(int year) => _years.TryGetValue(year, out var found) ? found.Total : null;

    /// <summary>A year's γ and δ, those of the corrected moments.</summary>
    public Pace? PaceIn(int year) => _years.TryGetValue(year, out var found) ? found.Pace : null;
}
