using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>The tables of a release. Users' programs rely on these columns, so they may only gain more.</summary>
internal static class Tables
{
    /// <summary>The <c>setting</c> of a run's rows.</summary>
    public const string DefaultSetting = "default";

    /// <summary>The <c>setting</c> of a sweep's rows that depend on no axis.</summary>
    public const string EverySetting = "all";

    public static TableSchema Period { get; } = new("period", 5,
    [
        Text("country"), Integer("year"), Text("indicator"), Text("order"), Text("setting"),
        Number("value"), Number("lower"), Number("upper"), Text("flags"), Number("expected_revision"),
    ]);

    public static TableSchema Cohort { get; } = new("cohort", 7,
    [
        Text("country"), Integer("cohort"), Text("indicator"), Text("order"), Text("method"), Integer("base_year", isNullable: true), Text("setting"),
        Number("value"), Number("lower"), Number("upper"), Text("flags"),
    ]);

    public static TableSchema Schedules { get; } = new("schedules", 5,
    [
        Text("country"), Integer("year"), Integer("age"), Text("order"), Text("setting"),
        Number("rate"), Number("intensity"), Number("r"), Number("intensity_adjusted"), Number("table_women"), Number("table_births"), Text("flags"),
    ]);

    public static TableSchema Comparison { get; } = new("comparison", 3,
    [
        Text("country"), Integer("year"), Text("setting"),
        Number("tfr"), Number("tfr_ko"), Number("pf"), Number("tempo_effect"), Number("parity_effect"), Number("mab1"), Number("childless"),
        Integer("tfr_rank", isNullable: true), Integer("pf_rank", isNullable: true), Text("flags"),
    ]);

    public static TableSchema Convergence { get; } = new("convergence", 4,
    [
        Text("country"), Text("order"), Text("setting"), Integer("from_year"), Integer("to_year"),
        Number("nvr"), Number("nvr_variance"), Text("status"), Integer("iterations"), Number("residual"), Text("solver"),
    ]);

    public static TableSchema Quality { get; } = new("quality", 5,
        [Text("country"), Integer("year", isNullable: true), Text("check"), Text("severity"), Text("message")]);

    public static TableSchema Sensitivity { get; } = new("sensitivity", 4,
    [
        Text("country"), Integer("year"), Text("indicator"), Text("order"),
        Number("min"), Number("median"), Number("max"), Integer("settings_converged"), Integer("settings_total"),
    ]);

    /// <summary>A sweep adds a column for each of its other axes.</summary>
    public static TableSchema Settings { get; } = new("settings", 1, [Text("setting"), Number("nvr")]);

    public static void AddPeriod(this Frame rows, string country, FigureKey key, Figure figure, Interval? interval = null, double? revision = null) =>
        rows.Add(country, key.Year, key.Indicator, key.Order, DefaultSetting, figure.Value, interval?.Lower, interval?.Upper, figure.Flags.ToText(), revision);

    public static void AddCohort(this Frame rows, string country, FigureKey key, Figure figure, Interval? interval = null) =>
        rows.Add(country, key.Year, key.Indicator, key.Order, key.Method!, key.BaseYear, DefaultSetting, figure.Value, interval?.Lower, interval?.Upper, figure.Flags.ToText());

    public static void AddNote(this Frame rows, string country, QualityNote note) =>
        rows.Add(country, note.Year, note.Check, note.Severity.ToString().ToLowerInvariant(), note.Message);

    public static IEnumerable<QualityNote> Notes(Frame rows) => Enumerable.Range(0, rows.RowCount).Select(row => new QualityNote(
        rows.Integers("year")[row], rows.Text("check")[row], Enum.Parse<Severity>(rows.Text("severity")[row], ignoreCase: true), rows.Text("message")[row]));
}
