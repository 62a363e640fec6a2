namespace FertilityPipeline.Engine;

/// <summary>A kind of job: a pure function from artifacts and settings to tables. It knows no executor.</summary>
internal abstract class Stage
{
    public static IReadOnlyList<Stage> All { get; } =
    [
        new IngestStage(), new SmoothStage(), new AdjustStage(), new TableStage(), new CohortStage(), new ProjectStage(), new CompareStage(),
        new EvaluateStage(), new SweepStage(), new MergeStage(),
        new ForecastStage(), new ResampleStage(), new ReviseStage(), new HindcastStage(), new ScoreStage(),
    ];

    /// <summary>Names the stages' versions. Processes that differ in it must not share a run's jobs.</summary>
    public static string MethodVersion { get; } = ContentKey.Of(All.Select(stage => stage.Identity))[..8];

    public abstract string Name { get; }

    /// <summary>Part of every key. Raise it when the stage's results change, and stored ones are made anew.</summary>
    public abstract int Version { get; }

    /// <summary>The table that shows best what the stage did.</summary>
    public abstract TableSchema MainTable { get; }

    protected string Identity => Invariant($"{Name} {Version}");

    public static T Get<T>()
        where T : Stage => All.OfType<T>().Single();

    public abstract void Run(JobContext job);

    /// <summary>A job whose key covers all that it is given.</summary>
    protected Job NewJob(string name, ReleaseCountry? country, Settings settings, IReadOnlyList<string> inputs, string? detail = null) =>
        new(Address(Name, settings, [detail ?? "", .. inputs]), name, country?.Code, country?.Observations.Address, settings.All, [], inputs, detail);

    protected string Address(string folder, Settings settings, IEnumerable<string> parts) =>
        $"{folder}/{ContentKey.Of([Identity, .. settings.All.Select(pair => $"{pair.Key}={pair.Value}"), "", .. parts])}";
}
