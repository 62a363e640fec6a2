using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Tables;

/// <summary>A column's meaning, and its unit where all of its rows have the same one.</summary>
internal sealed record ColumnNote(string Description, string? Unit = null, string? Citation = null);

/// <summary>
/// A column of a release's table, with its note. Those that mean the same in several tables are declared here.
/// </summary>
internal sealed record Field(ColumnSpec Column, ColumnNote Note)
{
    public const string PerWoman = "births per woman";
    public const string Percent = "per cent";

    public static Field Country { get; } = Text("country", "The population, under its source's code or name");

    public static Field Name { get; } = Text("name", "The population's name, or else its code");

    public static Field Year { get; } = Integer("year", "Calendar year");

    public static Field Cohort { get; } = Integer("cohort", "The women's year of birth");

    public static Field Age { get; } = Integer("age", "Age in completed years", "years");

    public static Field AgeInBaseYear { get; } = Integer("age", "The cohort's age in the base year", "years");

    public static Field Indicator { get; } = Text("indicator", "The measure");

    public static Field Order { get; } =
        Text("order", "Order of the birth: all, 1, 2 and so on, the last of them open");

    public static Field Setting { get; } =
        Text("setting", "default in a run; in a sweep the axes' values, or all where no axis matters");

    public static Field Method { get; } =
        Text("method", "observed, or how the cohort's remaining births were projected");

    public static Field BaseYear { get; } = Integer("base_year", "The last year that the projection saw");

    public static Field FromYear { get; } = Integer("from_year", "First year of the span");

    public static Field Value { get; } =
        Number("value", "The figure, in its indicator's unit. If it is empty, flags says why");

    public static Field Lower { get; } = Number("lower", "Lower end of the figure's interval");

    public static Field Upper { get; } = Number("upper", "Upper end of the figure's interval");

    public static Field Flags { get; } = Text("flags", "Why a figure is empty or needs care, separated by semicolons");

    public static Field Nvr { get; } = Number("nvr", "The smoother's noise variance ratio; larger is smoother");

    public static Field Cases { get; } = Integer("n", "Cases that were compared");

    public static Field Bias { get; } = Number("bias_pct", "Mean signed gap to the cohorts' true fertility", Percent);

    public static Field Table { get; } = Text("table", "The table that holds the figure");

    public static Field Cause { get; } = Text("cause", "input, years, settings or, as the remainder, method");

    /// <summary>The same column, where some rows have no value.</summary>
    public Field OrNull => this with { Column = Column with { IsNullable = true } };

    public static Field Text(string name, string description) => new(ColumnSpec.Text(name), new(description));

    public static Field Integer(string name, string description, string? unit = null) =>
        new(ColumnSpec.Integer(name), new(description, unit));

    public static Field Number(string name, string description, string? unit = null) =>
        new(ColumnSpec.Number(name), new(description, unit));

    /// <summary>A column that holds one indicator, and takes the catalogue's words.</summary>
    public static Field Of(IEnumerable<Indicator> catalogue, string name)
    {
        var indicator = catalogue.Single(known => known.Name == name);
        return new(ColumnSpec.Number(name), new(indicator.Definition, indicator.Unit, indicator.Citation));
    }
}
