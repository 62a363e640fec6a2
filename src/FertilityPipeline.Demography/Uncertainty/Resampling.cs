using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Demography.Uncertainty;

/// <summary>A figure's sampling interval, and the number of draws that gave it a value.</summary>
internal readonly record struct SamplingInterval(FigureKey Key, Interval? Interval, int Draws);

/// <summary>
/// Sampling intervals of one country's period figures: the percentiles of the whole chain's results on redrawn births.
/// </summary>
/// <param name="analysis">Of the births as they were observed.</param>
/// <param name="draws">How often they are redrawn. With 0, only a survey's recent TFR gets an interval.</param>
internal sealed class Resampling(FertilityAnalysis analysis, int draws)
{
    /// <summary>The share of the draws that lies beyond each end of an interval.</summary>
    private double Tail => (1 - analysis.Options.IntervalLevel) / 2;

    /// <param name="observations">Have the draws of the years from birth histories.</param>
    /// <param name="indicators">Null for all.</param>
    /// <param name="seedOf">For each calendar year.</param>
    /// <param name="cancellation">Is checked before each draw.</param>
    public (List<SamplingInterval> Intervals, List<QualityNote> Notes) Run(
        CountryObservations observations,
        IReadOnlyCollection<string>? indicators,
        Func<int, int> seedOf,
        CancellationToken cancellation
    )
    {
        var survey = new SurveySampler(observations, analysis.Options);
        var recent = survey.RecentIntervals(analysis.Country).ToList();
        if (draws == 0)
        {
            return (recent, []);
        }

        bool IsRedrawn(YearData year) =>
            !survey.IsFromHistories(year.Year) || (!year.IsTruncated && survey.HasDraws(year.Year, draws));
        var wanted = Catalogue.Period.Named(indicators).OfType<BirthIndicator>().ByOrder(analysis.Country.OrderCount);
        var samples = analysis.AllYears.Select(year => IsRedrawn(year.Data) ? SamplesOf(year, wanted) : []).ToList();
        var samplers = analysis
            .Country.Years.Where(year => !survey.IsFromHistories(year.Year))
            .ToDictionary(year => year.Year, year => new BirthSampler(year, seedOf(year.Year)));
        var unsolved = 0;
        for (var draw = 0; draw < draws; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            var flags = Flag.None;
            var surveyed = survey.Draw(draw);
            var years = analysis.Country.Years.Select(year =>
                samplers.GetValueOrDefault(year.Year)?.Draw() ?? surveyed.GetValueOrDefault(year.Year, year)
            );
            foreach (var (year, ofYear) in analysis.WithYears(years).AllYears.Zip(samples))
            {
                ofYear.ForEach(sample => flags |= sample.Add(year));
            }

            unsolved += flags.HasFlag(Flag.NotConverged) ? 1 : 0;
        }

        return (
            [.. recent, .. samples.SelectMany(year => year).Select(sample => sample.Between(Tail, 1 - Tail))],
            [.. Notes(unsolved)]
        );
    }

    private static bool LacksCounts(YearData year) =>
        year.All is { Rates: not null, Births: null }
        || year.ByOrder is [{ Births: null } and ({ Rates: not null } or { Intensities: not null }), ..];

    private List<Sample> SamplesOf(
        YearMeasures year,
        IEnumerable<(BirthIndicator Indicator, BirthOrder? Order, string Label)> wanted
    ) =>
        [
            .. from figure in wanted
            where BirthSampler.HasCounts(year.Data, figure.Indicator, figure.Order)
            where figure.Indicator.Of(year, figure.Order)?.Value is not null
            select new Sample(
                new FigureKey(year.Data.Year, figure.Indicator.Name, figure.Label),
                figure.Indicator,
                figure.Order,
                draws
            ),
        ];

    private IEnumerable<QualityNote> Notes(int unsolved)
    {
        var effect =
            unsolved > 0
                ? " Each is left out of the intervals that rest on its unsolved series, "
                    + "and a figure that loses over half its draws has no interval."
                : "";
        yield return new(
            null,
            "draws",
            unsolved > 0.05 * draws ? Severity.Warning : Severity.Info,
            Invariant($"{unsolved} of {draws} draws did not converge.{effect}")
        );

        // The least and the greatest of n draws stand for the shares 1 / (n + 1) and n / (n + 1), and no percentile
        // lies beyond them.
        var needed = Math.Ceiling((1 / Tail) - 1 - 1e-9);
        if (draws < needed)
        {
            var (covered, wanted) = (100.0 * (draws - 1) / (draws + 1), 100 * (1 - (2 * Tail)));
            yield return new(
                null,
                "too_few_draws",
                Severity.Warning,
                Invariant(
                    $"The range of {draws} draws covers {covered:0.#}%, not {wanted:0.##}%. "
                        + $"Set {OptionKeys.Draws} to at least {needed}."
                )
            );
        }

        if (analysis.Country.Years.Where(LacksCounts).Select(year => year.Year).ToList() is { Count: > 0 } uncounted)
        {
            yield return new(
                null,
                "draws",
                Severity.Warning,
                $"Rates or intensities of {YearRanges.Of(uncounted)} have no counts of births behind them, "
                    + "so they are held fixed and have no intervals. Add births or exposures."
            );
        }
    }

    /// <summary>One figure's values in the draws that gave one.</summary>
    private sealed class Sample(FigureKey key, BirthIndicator indicator, BirthOrder? order, int draws)
    {
        private readonly double[] _values = new double[draws];
        private int _count;

        public Flag Add(YearMeasures year)
        {
            var figure = indicator.Compute(year, order);
            if (figure.Value is { } value)
            {
                _values[_count++] = value;
            }

            return figure.Flags;
        }

        /// <summary>
        /// The k-th of n values stands for the share k / (n + 1), which is right even for few draws. A figure that no
        /// draw moves does not rest on the redrawn births, and has no interval.
        /// </summary>
        public SamplingInterval Between(double low, double high)
        {
            var sorted = _values[.._count];
            Array.Sort(sorted);
            double Percentile(double share) =>
                SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R6);
            var hasInterval = 2 * _count >= draws && sorted[0] != sorted[^1];
            return new(key, hasInterval ? new Interval(Percentile(low), Percentile(high)) : null, _count);
        }
    }
}
