namespace FertilityPipeline.Demography;

/// <summary>
/// The observed moments of one segment, smoothed: steps 1 and 2 of Kohler and Ortega 2002, §6. <c>Start</c> is the
/// state from which the adjustment sets out. The moments of a year that has none are 0.
/// </summary>
internal sealed record SmoothedMoments(
    int FromYear,
    double Nvr,
    double? VarianceNvr,
    bool[] HasMoments,
    double[] Mean,
    double[] LogSpread,
    double[] MeanTrend,
    double[] SpreadTrend,
    double[] Start
)
{
    /// <summary>One for each segment that is long enough.</summary>
    public static List<SmoothedMoments> Of(IntensitySurface surface, TempoSettings settings)
    {
        var window = settings.WindowOf(surface.Parity);
        var smoothed = new List<SmoothedMoments>();
        foreach (var segment in surface.Segments(window, settings.Breaks))
        {
            if (segment.IsShort)
            {
                continue;
            }

            var nvr = settings.Nvr ?? EstimateNvr(surface, segment, window, moments => moments.Mean);
            double? varianceNvr = settings.VarianceEffects
                ? settings.VarianceNvr
                    ?? EstimateNvr(surface, segment, window, moments => Math.Log(moments.StandardDeviation))
                : null;
            smoothed.Add(new TempoEquation(surface, segment, window, nvr, varianceNvr).FirstStep());
        }

        return smoothed;
    }

    private static double EstimateNvr(
        IntensitySurface surface,
        Segment segment,
        AgeWindow window,
        Func<(double Mean, double StandardDeviation), double> measure
    )
    {
        var series = segment.HasMoments.Select(
            (has, t) => has ? measure(surface[segment.FromYear + t]!.Moments(window.From, window.To)!.Value) : 0
        );
        return NvrLikelihood.Maximise(
            [.. series],
            segment.HasMoments,
            TempoSettings.LowestEstimatedNvr,
            TempoSettings.HighestEstimatedNvr
        );
    }
}
