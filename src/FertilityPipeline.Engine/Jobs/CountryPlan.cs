using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Jobs;

/// <summary>A stage that every run has, for each country that it applies to.</summary>
internal abstract class CountryStage : Stage
{
    /// <summary>A table whose rows its jobs take over from their inputs, so that the release does not.</summary>
    public virtual TableSchema? TakesOver => null;

    /// <summary>Of its stored rows, those that it did not take over.</summary>
    public virtual Frame OwnRows(Frame rows) => rows;

    /// <summary>Its jobs, given those of the stages before it; none where it has nothing to do.</summary>
    public abstract IEnumerable<Job> Plan(CountryPlan plan);
}

/// <summary>One country's jobs in a run, as far as they are planned.</summary>
/// <param name="country">With its settings, and the outline of its observations.</param>
/// <param name="indicators">Those that the run computes; null for all.</param>
internal sealed class CountryPlan(ReleaseCountry country, IReadOnlyCollection<string>? indicators)
{
    private readonly List<(CountryStage Stage, Job Job)> _jobs = [];

    public ReleaseCountry Country => country;

    public Settings Settings { get; } = new(country.Settings);

    public bool HasAllIndicators => indicators is null;

    /// <summary>Whether any year has births, rates or intensities.</summary>
    public bool HasFertility => country.Observations.Years.Count > 0;

    /// <summary>The names of those that the run computes; null for all.</summary>
    public IReadOnlyList<string>? PeriodIndicators { get; } = Among(Catalogue.Period, indicators);

    /// <summary>The names of those that the run computes; null for all.</summary>
    public IReadOnlyList<string>? CohortIndicators { get; } = Among(Catalogue.Cohort, indicators);

    public bool WantsPeriods => PeriodIndicators is not [];

    public bool WantsCohorts => CohortIndicators is not [];

    public bool WantsAdjustment =>
        WantsCohorts || Catalogue.Period.Named(indicators).Exists(indicator => indicator.Steps.HasFlag(Step.Tempo));

    public IEnumerable<Job> Jobs => _jobs.Select(planned => planned.Job);

    public void Add(CountryStage stage) => _jobs.AddRange([.. stage.Plan(this).Select(job => (stage, job))]);

    /// <summary>The addresses of a stage's jobs; none if it has none.</summary>
    public IEnumerable<string> Of<TStage>()
        where TStage : CountryStage =>
        _jobs.Where(planned => planned.Stage is TStage).Select(planned => planned.Job.Address);

    public IEnumerable<Job> Writing(IEnumerable<TableSchema> tables) =>
        from planned in _jobs
        where planned.Stage.Tables.Any(table => tables.Contains(table) && !IsTakenOver(table, planned.Job))
        select planned.Job;

    /// <summary>Years take microseconds each, so a job has many.</summary>
    public IEnumerable<int[]> InPacks(IEnumerable<int> years) => years.Chunk(Settings.Integer(Setting.YearsPerJob));

    private static List<string>? Among(IReadOnlyList<Indicator> catalogue, IReadOnlyCollection<string>? names) =>
        names is null ? null : catalogue.Named(names).ConvertAll(indicator => indicator.Name);

    private bool IsTakenOver(TableSchema table, Job from) =>
        _jobs.Exists(later => later.Stage.TakesOver == table && later.Job.Inputs.Contains(from.Address));
}
