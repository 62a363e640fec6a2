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
    internal IndicatorScore(int years, int closer, double? gap, double? tfrGap, double? bias) =>
        (Years, YearsCloser, GapPercent, TfrGapPercent, BiasPercent) = (years, closer, gap, tfrGap, bias);

    private IndicatorScore(IEnumerable<ComparedYear> years)
    {
        double gaps = 0,
            tfrGaps = 0,
            biases = 0;
        foreach (var year in years)
        {
            if (Percent(year.Value, year.Cohort) is { } own && Percent(year.Tfr, year.Cohort) is { } tfr)
            {
                Years++;
                YearsCloser += Math.Abs(own) < Math.Abs(tfr) ? 1 : 0;
                (gaps, tfrGaps, biases) = (gaps + Math.Abs(own), tfrGaps + Math.Abs(tfr), biases + own);
            }
        }

        if (Years > 0)
        {
            (GapPercent, TfrGapPercent, BiasPercent) = (gaps / Years, tfrGaps / Years, biases / Years);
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
    public static IndicatorScore Of(IEnumerable<ComparedYear> years)
    {
        ArgumentNullException.ThrowIfNull(years);
        return new(years);
    }

    internal static double? Percent(double? value, double? of) => of > 0 ? 100 * (value - of) / of : null;
}
