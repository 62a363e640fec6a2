using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>
/// A setting, declared once. <c>Step</c> is the part of the computation that it changes, if several stages read it.
/// </summary>
internal sealed record Setting(string Key, string Default, Step Step, string Meaning, ValueRule Rule)
{
    public const string Auto = "auto";
    public const string RealTime = "real_time";
    public const string ScenarioPrefix = "scenarios.";

    private const int LongestScenarioName = 64;

    private static readonly IntegerRule AnyAge = new(Ages.Youngest, Ages.Oldest);
    private static readonly IntegerRule AnyYear = new(1, 9999);
    private static readonly NumberRule AnyNvr = new(IrwSmoother.MinNvr, IrwSmoother.MaxNvr);

    public static Setting MinExposure { get; } =
        new(
            OptionKeys.MinExposure,
            "5",
            Step.Intensities,
            "Fewer person-years give no intensity",
            new NumberRule(0, 1e9)
        );

    public static Setting AssumeStart { get; } =
        new(
            OptionKeys.AssumeStart,
            "false",
            Step.Intensities,
            "true rebuilds parities in a series' first 30 years too, by assuming the births before them",
            ChoiceRule.Boolean
        );

    public static Setting Nvr { get; } =
        new(
            "smoothing.nvr",
            "30",
            Step.Tempo,
            "Noise variance ratio; larger is smoother. auto estimates it for each series",
            AnyNvr.Or(Auto)
        );

    public static Setting VarianceNvr { get; } =
        new(
            "smoothing.nvr_variance",
            "nvr",
            Step.Tempo,
            "The same for the log standard deviation; nvr follows smoothing.nvr",
            AnyNvr.Or(Auto, "nvr")
        );

    public static Setting Variance { get; } =
        new("adjustment.variance", "true", Step.Tempo, "false fixes delta at 0", ChoiceRule.Boolean);

    public static Setting Solver { get; } =
        new(
            "adjustment.solver",
            "anderson",
            Step.Tempo,
            "anderson, or plain for the paper's iteration",
            new ChoiceRule("anderson", "plain")
        );

    public static Setting MinAges { get; } =
        new(
            "adjustment.min_ages",
            "[15,18,20,21,23]",
            Step.Tempo,
            "Youngest age of the moments, by parity; the last serves higher parities",
            AnyAge.InList()
        );

    public static Setting MaxAge { get; } =
        new("adjustment.max_age", "45", Step.Tempo, "Oldest age of the moments", AnyAge);

    public static Setting Convention { get; } =
        new(
            "table.convention",
            "papers",
            Step.Table,
            "papers, half-year or hfd",
            new ChoiceRule("papers", "half-year", "hfd")
        );

    public static Setting OpenParity { get; } =
        new(
            OptionKeys.OpenParity,
            "data",
            Step.Orders,
            "Pools this parity with all higher ones; data keeps the input's",
            new IntegerRule(1, 19) { IsOpenEnded = true }.Or("data")
        );

    public static Setting BaseYears { get; } =
        new(
            "projection.base_years",
            "all",
            Step.None,
            "all, last, or a list of years",
            AnyYear.InList().Or("all", "last")
        );

    public static Setting RivalBaseYears { get; } =
        new(
            "projection.rival_base_years",
            "last",
            Step.None,
            "all gives damped_trend, de_beer and schmertmann rows for every base year, as a list of base years does",
            new ChoiceRule("last", "all")
        );

    public static Setting Horizon { get; } =
        new(
            "projection.horizon",
            "20",
            Step.None,
            "Years after the base year in the projection table",
            new IntegerRule(1, PeriodForecast.LongestHorizon)
        );

    public static Setting Draws { get; } =
        new(
            OptionKeys.Draws,
            "0",
            Step.None,
            "Times that births are redrawn for the period table's intervals; 0 gives none",
            new IntegerRule(0, 5000)
        );

    public static Setting Level { get; } =
        new(
            "uncertainty.level",
            "0.9",
            Step.None,
            "The level of those intervals, and of the intervals of best",
            new NumberRule(0.5, 0.99)
        );

    public static Setting Seed { get; } = new("uncertainty.seed", "1", Step.None, "Seeds the draws", new IntegerRule());

    public static Setting Refit { get; } =
        new(
            "backtest.refit",
            "true",
            Step.None,
            "true fits the constants of best on the other countries, real_time on what was known in each base year; "
                + "false scores the built-in ones",
            ChoiceRule.Boolean.Or(RealTime)
        );

    public static Setting BacktestMonths { get; } =
        new(
            "backtest.months",
            "0",
            Step.None,
            "The months after each base year whose births a backtest knows; it then scores the nowcast too",
            new IntegerRule(0, 120)
        );

    public static Setting ChangeFrom { get; } =
        new(
            OptionKeys.ChangeFrom,
            Auto,
            Step.None,
            "The year from which changes in the TFR are split; auto is ten years before each year",
            AnyYear.Or(Auto)
        );

    public static Setting ReferenceCohort { get; } =
        new(
            OptionKeys.ReferenceCohort,
            Auto,
            Step.None,
            "The cohort against which postponement is measured; auto is the complete one with the lowest mean age",
            AnyYear.Or(Auto)
        );

    public static Setting PoolYears { get; } =
        new(
            OptionKeys.PoolYears,
            "1",
            Step.Orders,
            "Pools counts from birth histories, and by duration, over this many years, centred on each",
            new IntegerRule(1, 99) { IsOdd = true }
        );

    public static Setting ImpossibleHistories { get; } =
        new(
            "histories.impossible",
            "stop",
            Step.None,
            "An impossible birth history stops the run, or drop leaves that woman out",
            new ChoiceRule("stop", "drop")
        );

    public static Setting MortalitySex { get; } =
        new(
            OptionKeys.MortalitySex,
            "female",
            Step.Orders,
            "Whose deaths: female, male or total",
            new ChoiceRule("female", "male", "total")
        );

    public static Setting YearsPerJob { get; } =
        new(
            "jobs.years_per_job",
            "150",
            Step.None,
            "Years in one table or projection job; never changes a result",
            new IntegerRule(1, 10000)
        );

    public static IReadOnlyList<Setting> All { get; } =
    [
        MinExposure,
        AssumeStart,
        Nvr,
        VarianceNvr,
        Variance,
        Solver,
        MinAges,
        MaxAge,
        Convention,
        OpenParity,
        BaseYears,
        RivalBaseYears,
        Horizon,
        Draws,
        Level,
        Seed,
        Refit,
        BacktestMonths,
        ChangeFrom,
        ReferenceCohort,
        PoolYears,
        ImpossibleHistories,
        MortalitySex,
        YearsPerJob,
    ];

    /// <summary>The keys under a scenario's name.</summary>
    public static IReadOnlyDictionary<string, ValueRule> Paces { get; } =
        new Dictionary<string, ValueRule>
        {
            ["gamma"] = new NumberRule(-TempoChange.Cap, TempoChange.Cap).InList(),
            ["delta"] = new NumberRule(-0.1, 0.1).InList(),
        };

    /// <summary>The setting with this key, which may be one of a scenario's. Null if there is none.</summary>
    public static Setting? Find(string key) =>
        key.Split('.') is ["scenarios", _, var pace] && Paces.TryGetValue(pace, out var rule)
            ? new(key, "[0]", Step.Scenario, "A scenario's pace, by parity", rule)
            : All.FirstOrDefault(setting => setting.Key == key);

    /// <summary>Checks a value, and gives its one spelling.</summary>
    /// <exception cref="FormatException">It says what was expected.</exception>
    public string Canonical(string text) =>
        Step == Step.Scenario && !IsScenarioName(Key.Split('.')[1])
            ? throw new FormatException(
                "a scenario named with letters, digits, '_' and '-', "
                    + $"and not {string.Join(", ", ProjectionMethods.Reserved)}"
            )
            : Rule.Canonical(text);

    private static bool IsScenarioName(string name) =>
        name.Length is > 0 and <= LongestScenarioName
        && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-')
        && !ProjectionMethods.Reserved.Contains(name);
}
