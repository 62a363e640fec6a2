namespace FertilityPipeline.Demography;

/// <summary>One year of a period indicator, beside the TFR of the same order and the corresponding cohort.</summary>
/// <param name="Value">The indicator.</param>
/// <param name="Tfr">The TFR.</param>
/// <param name="Cohort">The completed fertility of the corresponding cohort, if it is known.</param>
public readonly record struct ComparedYear(double Value, double Tfr, double? Cohort);

/// <summary>
/// How near a period indicator comes to completed cohort fertility, with the TFR as the benchmark (Sobotka 2004, Tables
/// 4.3 to 4.8).
/// </summary>
public sealed record IndicatorScore
{
    private IndicatorScore(List<(double Own, double Tfr)> gaps)
    {
        (Years, YearsCloser) = (gaps.Count, gaps.Count(gap => Math.Abs(gap.Own) < Math.Abs(gap.Tfr)));
        if (gaps.Count > 0)
        {
            (GapPercent, TfrGapPercent, BiasPercent) = (
                gaps.Average(gap => Math.Abs(gap.Own)),
                gaps.Average(gap => Math.Abs(gap.Tfr)),
                gaps.Average(gap => gap.Own)
            );
        }
    }

    /// <summary>The years that have a cohort with births.</summary>
    public int Years { get; }

    /// <summary>Those in which the indicator is closer to it than the TFR is.</summary>
    public int YearsCloser { get; }

    /// <summary>The mean absolute gap, in percent of the cohort's value.</summary>
    public double? GapPercent { get; }

    /// <summary>The same for the TFR, in the same years.</summary>
    public double? TfrGapPercent { get; }

    /// <summary>The mean gap with its sign: negative where the indicator is too low.</summary>
    public double? BiasPercent { get; }

    /// <summary>The share of the TFR's gap that the indicator removes.</summary>
    public double? Improvement => TfrGapPercent > 0 ? 1 - (GapPercent / TfrGapPercent) : null;

    /// <summary>Scores any set of years, of one country or of many.</summary>
    public static IndicatorScore Of(IEnumerable<ComparedYear> years) =>
        new([
            .. years
                .Where(year => year.Cohort > 0)
                .Select(year => (Percent(year.Value, year.Cohort)!.Value, Percent(year.Tfr, year.Cohort)!.Value)),
        ]);

    internal static double? Percent(double? value, double? of) => of > 0 ? 100 * (value - of) / of : null;
}
