namespace FertilityPipeline.Engine;

/// <summary>The steps of the computation that settings change. A sweep repeats a figure only along the axes that reach it.</summary>
[Flags]
internal enum Step
{
    None = 0,
    Orders = 1,
    Intensities = 2,
    Tempo = 4,
    Table = 8,
    Scenario = 16,
}

/// <summary>A setting, declared once. <c>Canonical</c> checks a value and gives its one spelling.</summary>
internal sealed record Setting(string Key, string Default, Step Step, string Meaning, Func<string, string> Canonical)
{
    public const string Auto = "auto";
    public const string ScenarioPrefix = "scenarios.";

    public static Setting MinExposure { get; } = new(
        "intensities.min_exposure", "5", Step.Intensities, "Fewer person-years give no intensity", text => Values.Text(Values.Number(text, 0, 1e9)));

    public static Setting Nvr { get; } = new(
        "smoothing.nvr", "30", Step.Tempo, "Noise variance ratio; larger is smoother. auto estimates it for each series", CanonicalNvr);

    public static Setting VarianceNvr { get; } = new(
        "smoothing.nvr_variance", "nvr", Step.Tempo, "The same for the log standard deviation; nvr follows smoothing.nvr",
        text => text == "nvr" ? text : CanonicalNvr(text));

    public static Setting Variance { get; } = new(
        "adjustment.variance", "true", Step.Tempo, "false fixes delta at 0", text => Values.Choice(text, "true", "false"));

    public static Setting Solver { get; } = new(
        "adjustment.solver", "anderson", Step.Tempo, "anderson, or plain for the paper's iteration", text => Values.Choice(text, "anderson", "plain"));

    public static Setting MinAges { get; } = new(
        "adjustment.min_ages", "[15,18,20,21,23]", Step.Tempo, "Youngest age of the moments, by parity; the last serves higher parities",
        text => Values.ListOf(text, CanonicalAge));

    public static Setting MaxAge { get; } = new("adjustment.max_age", "45", Step.Tempo, "Oldest age of the moments", CanonicalAge);

    public static Setting Convention { get; } = new(
        "table.convention", "papers", Step.Table, "papers, half-year or hfd", text => Values.Choice(text, "papers", "half-year", "hfd"));

    public static Setting OpenParity { get; } = new(
        "table.open_parity", "data", Step.Orders, "Pools this parity with all higher ones; data keeps the input's",
        text => text == "data" ? text : Values.Text(Values.Integer(text.TrimEnd('+'), 1, 19)));

    public static Setting BaseYears { get; } = new(
        "projection.base_years", "all", Step.None, "all, last, or a list of years",
        text => text is "all" or "last" ? text : Values.ListOf(text, year => Values.Text(Values.Year(year))));

    public static Setting Horizon { get; } = new(
        "projection.horizon", "20", Step.None, "Years after the base year in the projection table", text => Values.Text(Values.Integer(text, 1, 100)));

    public static Setting Draws { get; } = new(
        "uncertainty.draws", "0", Step.None, "Times that births are redrawn for the period table's intervals; 0 gives none", text => Values.Text(Values.Integer(text, 0, 5000)));

    public static Setting Level { get; } = new(
        "uncertainty.level", "0.9", Step.None, "The level of those intervals, and of the intervals of best", text => Values.Text(Values.Number(text, 0.5, 0.99)));

    public static Setting Seed { get; } = new("uncertainty.seed", "1", Step.None, "Seeds the draws", text => Values.Text(Values.Integer(text)));

    public static Setting Refit { get; } = new(
        "backtest.refit", "true", Step.None, "false scores the built-in constants of best, not ones fitted on the other countries", text => Values.Choice(text, "true", "false"));

    public static Setting ChangeFrom { get; } = new(
        "tfr_change.from_year", Auto, Step.None, "The year from which changes in the TFR are split; auto is ten years before each year", CanonicalYear);

    public static Setting ReferenceCohort { get; } = new(
        "postponement.reference_cohort", Auto, Step.None, "The cohort against which postponement is measured; auto is the complete one with the lowest mean age", CanonicalYear);

    public static Setting PoolYears { get; } = new(
        "histories.pool_years", "1", Step.Orders, "Pools counts from birth histories, and by duration, over this many years, centred on each",
        text => Values.Integer(text, 1, 99) is var years && years % 2 == 1 ? Values.Text(years) : throw new FormatException("an odd number, so that the window has a centre"));

    public static Setting ImpossibleHistories { get; } = new(
        "histories.impossible", "stop", Step.None, "An impossible birth history stops the run, or drop leaves that woman out", text => Values.Choice(text, "stop", "drop"));

    public static Setting MortalitySex { get; } = new(
        "mortality.sex", "female", Step.Orders, "Whose deaths: female, male or total", text => Values.Choice(text, "female", "male", "total"));

    public static Setting YearsPerJob { get; } = new(
        "jobs.years_per_job", "50", Step.None, "Years in one table or projection job; never changes a result", text => Values.Text(Values.Integer(text, 1, 10000)));

    public static IReadOnlyList<Setting> All { get; } =
        [MinExposure, Nvr, VarianceNvr, Variance, Solver, MinAges, MaxAge, Convention, OpenParity, BaseYears, Horizon, Draws, Level, Seed, Refit, ChangeFrom, ReferenceCohort, PoolYears, ImpossibleHistories, MortalitySex, YearsPerJob];

    /// <summary>The setting with this key, which may be one of a scenario's. Null if there is none.</summary>
    public static Setting? Find(string key) => key.Split('.') switch
    {
        ["scenarios", var name, "gamma"] => OfScenario(key, name, limit: TempoChange.Cap),
        ["scenarios", var name, "delta"] => OfScenario(key, name, limit: 0.1),
        _ => All.FirstOrDefault(setting => setting.Key == key),
    };

    private static Setting OfScenario(string key, string name, double limit) => new(key, "[0]", Step.Scenario, "A scenario's pace, by parity", text =>
        name.Length is 0 or > 64 || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-') || CohortMethods.Reserved.Contains(name)
            ? throw new FormatException($"a scenario named with letters, digits, '_' and '-', and not {string.Join(", ", CohortMethods.Reserved)}")
            : Values.ListOf(text, item => Values.Text(Values.Number(item, -limit, limit))));

    private static string CanonicalNvr(string text) =>
        text.Trim().Equals(Auto, StringComparison.OrdinalIgnoreCase) ? Auto : Values.Text(Values.Number(text, IrwSmoother.MinNvr, IrwSmoother.MaxNvr));

    private static string CanonicalYear(string text) => text.Trim() == Auto ? Auto : Values.Text(Values.Year(text));

    private static string CanonicalAge(string text) => Values.Text(Values.Integer(text, Ages.Youngest, Ages.Oldest));
}
