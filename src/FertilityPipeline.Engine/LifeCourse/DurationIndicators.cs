namespace FertilityPipeline.Engine;

/// <summary>Rallu and Toulemon's indices, and the TFR of the months before a survey.</summary>
internal static class DurationIndicators
{
    private const string Unit = "births per woman";
    private const string Paper = "Rallu and Toulemon 1994";

    /// <summary>An index is flagged when cells without women give more than this share of its births.</summary>
    private const double MostEstimated = 0.01;

    public static IReadOnlyList<PeriodIndicator> All { get; } =
    [
        new("gfi", Unit, "General fertility index: births per woman aged 15 to 49, times 35", $"{Paper}, §II", OrderScope.AllAndEach, Needs.Births | Needs.Rates, Step.Orders,
            (year, order) => GeneralFertility.Index(year.Data[order].TotalBirths!.Value, Ages.Youngest, year.Data.All.Exposure) is { } index
                ? Figure.Of(index, year.Data.FlagsOf(order))
                : Figure.Missing(year.Data.FlagsOf(order) | Flag.MissingData)),
        .. Family("pdtfr", "probabilities by parity and duration", "eq. 9–14", indices => indices.Pdtfr, followsAge: false, Flag.ImpossibleValue),
        .. Family("pditfr", "incidence rates by parity and duration", "§II", indices => indices.Pditfr, followsAge: false, Flag.MissingData),
        .. Family("padtfr", "probabilities by parity, age and duration", "eq. 15–23", indices => indices.Padtfr, followsAge: true),
        .. Family("patfr_rt", "probabilities by parity and age, on the counts of `padtfr`", "eq. 1–8", indices => indices.Patfr, followsAge: true),
        Total("gfi_rt", "`gfi` on the counts of `padtfr`", "§II", year => year.Of(year.Indices.Gfi)),
        Total("tfr_rt", "`tfr` on the counts of `padtfr`", "§II", year => year.Of(year.Indices.Tfr)),
        Total("age_structure_effect", "`gfi_rt` − `tfr_rt`", "§IV", year => year.Of(year.Indices.AgeEffect)),
        Total("parity_structure_effect", "`tfr_rt` − `patfr_rt`", "§IV", year => year.Of(year.Indices.ParityEffect, FlagsOf(year.Indices.Patfr))),
        Total("duration_structure_effect", "`patfr_rt` − `padtfr`", "§IV", year => year.Of(year.Indices.DurationEffect, FlagsOf(year.Indices.Padtfr))),
        PeriodIndicator.From("tfr_36_months", Unit, "The TFR of the 36 months before each woman's interview, under the survey's last year", "A survey's usual measure",
            OrderScope.All, Needs.Survey, data => data.Recent.Select(recent => (new FigureKey(recent.Year, "tfr_36_months", Figures.Label(null)), recent.Tfr))),
    ];

    private static Flag FlagsOf(ParityIndex index) => index.EstimatedShare > MostEstimated ? Flag.SparseData : Flag.None;

    private static PeriodIndicator Total(string name, string definition, string place, Func<DurationYear, Figure> compute) =>
        Declare(name, Unit, definition, place, OrderScope.All, (year, _) => compute(year));

    private static IEnumerable<PeriodIndicator> Family(string name, string basis, string place, Func<DurationIndices, ParityIndex?> select, bool followsAge, Flag whyNone = Flag.None)
    {
        Func<DurationYear, BirthOrder?, Figure> Read(Func<ParityIndex, BirthOrder?, double?> measure, bool isShare) => (year, order) =>
            select(year.Indices) is not { } index ? Figure.Missing(year.Flags | whyNone)
            : year.Of(measure(index, order), FlagsOf(index) | (isShare && order is { IsOpen: false } && measure(index, order) > 1 + 1e-9 ? Flag.ImpossibleValue : Flag.None));
        yield return Declare(name, Unit, $"Total fertility from {basis}", place, OrderScope.AllAndEach, Read((index, order) => index.Births(order), isShare: true));
        yield return Declare($"{name}_ppr", "share", $"The progression ratios of `{name}`", place, OrderScope.Closed, Read((index, order) => index.ProgressionRatio(order!.Value), isShare: true));
        if (followsAge)
        {
            yield return Declare($"{name}_mab", "years", $"The mean ages at birth of `{name}`", "eq. 22–23", OrderScope.AllAndEach, Read((index, order) => index.MeanAge(order), isShare: false));
        }
    }

    private static PeriodIndicator Declare(string name, string unit, string definition, string place, OrderScope scope, Func<DurationYear, BirthOrder?, Figure> compute)
    {
        var declared = PeriodIndicator.From(name, unit, definition, $"{Paper}, {place}", scope, Needs.Durations, _ => []);
        return declared with
        {
            OfLifeCourse = data => data.Durations.SelectMany(year => declared.OrdersAmong(year.OrderCount).Select(order => (new FigureKey(year.Year, name, Figures.Label(order)), compute(year, order)))),
        };
    }
}
