using MathNet.Numerics.Statistics;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Sampling intervals of one country's period figures: the percentiles of the whole chain's results on redrawn births.</summary>
internal sealed class ResampleStage : Stage
{
    private static readonly TableSchema Intervals = new("resample", 0,
        [Text("country"), Integer("year"), Text("indicator"), Text("order"), Number("lower"), Number("upper"), Integer("draws")]);

    public override string Name => "resample";

    public override int Version => 2;

    public override TableSchema MainTable => Intervals;

    public static Dictionary<FigureKey, Interval> Read(JobContext job)
    {
        var rows = job.Read(Intervals);
        return Enumerable.Range(0, rows.RowCount).Where(row => rows.Numbers("lower")[row].HasValue).ToDictionary(
            row => new FigureKey(rows.Integers("year")[row]!.Value, rows.Text("indicator")[row], rows.Text("order")[row]),
            row => new Interval(rows.Numbers("lower")[row]!.Value, rows.Numbers("upper")[row]!.Value));
    }

    public Job Plan(ReleaseCountry country, Settings settings, IEnumerable<string>? indicators, Job ingest) => NewJob(
        $"resample {country.Code}, {settings[Setting.Draws]} draws",
        country,
        settings.Of(Step.Tempo | Step.Table).WithOwn(settings, Setting.Draws, Setting.Level, Setting.Seed, Setting.PoolYears).ForIndicators(indicators),
        [country.Observations.Address, ingest.Address]);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var indicators = Catalogue.Period.Named(job.Settings.SelectedIndicators());
        var adjusts = indicators.Exists(indicator => indicator.Steps.HasFlag(Step.Tempo));
        var draws = Values.Integer(job.Settings[Setting.Draws]);
        var original = new Recomputation(country, country.Years, job.Settings, adjusts);
        var samples = original.Country.Years.Select(year => SamplesOf(original.MeasuresOf(year), indicators, draws)).ToList();
        var histories = new HistoryYears(ObservationArtifact.Read(job), job.Settings);
        var samplers = country.Years.Select(year => new BirthSampler(year, histories.YearsPooled(year.Year), country.Code, job.Settings[Setting.Seed])).ToList();

        var unsolved = 0;
        for (var draw = 0; draw < draws; draw++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            var redrawn = new Recomputation(country, samplers.Select(sampler => sampler.Draw()), job.Settings, adjusts);
            var flags = Flag.None;
            foreach (var (year, ofYear) in redrawn.Country.Years.Zip(samples))
            {
                var measures = redrawn.MeasuresOf(year);
                ofYear.ForEach(sample => flags |= sample.Add(measures));
            }

            unsolved += flags.HasFlag(Flag.NotConverged) ? 1 : 0;
        }

        Frame rows = new(Intervals), notes = new(Tables.Quality);
        var tail = (1 - Values.Number(job.Settings[Setting.Level])) / 2;
        foreach (var (year, ofYear) in country.Years.Zip(samples))
        {
            foreach (var sample in ofYear)
            {
                var interval = sample.Between(tail, 1 - tail);
                rows.Add(country.Code, year.Year, sample.Indicator.Name, Figures.Label(sample.Order), interval?.Lower, interval?.Upper, sample.Count);
            }
        }

        Notes(country, draws, unsolved, tail).ToList().ForEach(note => notes.AddNote(country.Code, note));
        job.Save(rows);
        job.Save(notes);
    }

    private static List<Sample> SamplesOf(YearMeasures year, List<PeriodIndicator> indicators, int draws) =>
    [
        .. from indicator in indicators
           from order in indicator.OrdersAmong(year.Data.ByOrder.Length)
           where year.Data.Has(indicator.Needs, order) && BirthSampler.HasCounts(year.Data, indicator, order) && indicator.Compute(year, order).Value is not null
           select new Sample(indicator, order, draws),
    ];

    private static IEnumerable<QualityNote> Notes(CountryData country, int draws, int unsolved, double tail)
    {
        yield return new(null, "draws", unsolved > 0.05 * draws ? Severity.Warning : Severity.Info, Invariant($"{unsolved} of {draws} draws did not converge.")
            + (unsolved > 0 ? " Each is left out of the intervals that rest on its unsolved series, and a figure that loses over half its draws has no interval." : ""));

        // The least and the greatest of n draws stand for the shares 1 / (n + 1) and n / (n + 1), and no percentile lies beyond them.
        if (Math.Ceiling((1 / tail) - 1 - 1e-9) is var needed && draws < needed)
        {
            yield return new(null, "too_few_draws", Severity.Warning, Invariant(
                $"The range of {draws} draws covers {100.0 * (draws - 1) / (draws + 1):0.#}%, not {100 * (1 - (2 * tail)):0.##}%. Set {Setting.Draws.Key} to at least {needed}."));
        }

        var uncounted = country.Years
            .Where(year => (year.All.Rates is not null && year.All.Births is null) || year.ByOrder is [{ Births: null } and ({ Rates: not null } or { Intensities: not null }), ..])
            .Select(year => year.Year)
            .ToList();
        if (uncounted.Count > 0)
        {
            yield return new(null, "draws", Severity.Warning,
                $"Rates or intensities of {Values.Ranges(uncounted)} have no counts of births behind them, so they are held fixed and have no intervals. Add births or exposures.");
        }
    }

    /// <summary>One figure's values in the draws that gave one.</summary>
    private sealed class Sample(PeriodIndicator indicator, BirthOrder? order, int draws)
    {
        private readonly double[] _values = new double[draws];

        public PeriodIndicator Indicator => indicator;

        public BirthOrder? Order => order;

        public int Count { get; private set; }

        public Flag Add(YearMeasures year)
        {
            var figure = indicator.Compute(year, order);
            if (figure.Value is { } value)
            {
                _values[Count++] = value;
            }

            return figure.Flags;
        }

        /// <summary>
        /// The k-th of n values stands for the share k / (n + 1), which is right even for few draws. A figure that no draw moves
        /// does not rest on the redrawn births, and has no interval.
        /// </summary>
        public Interval? Between(double low, double high)
        {
            var sorted = _values[..Count];
            Array.Sort(sorted);
            return 2 * Count < draws || sorted[0] == sorted[^1]
                ? null
                : new Interval(SortedArrayStatistics.QuantileCustom(sorted, low, QuantileDefinition.R6), SortedArrayStatistics.QuantileCustom(sorted, high, QuantileDefinition.R6));
        }
    }
}
