using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>Rallu and Toulemon's indices, and the TFR of the months before a survey.</summary>
internal static class DurationIndicators
{
    public const string RecentTfr = "tfr_36_months";

    private const string Unit = "births per woman";
    private const string Paper = "Rallu and Toulemon 1994";

    /// <summary>An index is flagged when cells without women give more than this share of its births.</summary>
    private const double MostEstimated = 0.01;

    public static IReadOnlyList<PeriodIndicator> All { get; } =
    [
        new BirthIndicator(
            "gfi",
            "GFI",
            Unit,
            Possible.Fertility,
            "General fertility index: births per woman aged 15 to 49, times 35",
            $"{Paper}, §II",
            OrderScope.AllAndEach,
            Needs.Births | Needs.Rates,
            Step.Orders,
            (year, order) => GeneralIndex(year.Data, order)
        ),
        .. Family(
            new("pdtfr", "PDTFR", "probabilities by parity and duration", "eq. 9–14", indices => indices.Pdtfr)
            {
                WhyNone = Flag.ImpossibleValue,
            }
        ),
        .. Family(
            new("pditfr", "PDiTFR", "incidence rates by parity and duration", "§II", indices => indices.Pditfr)
            {
                WhyNone = Flag.MissingData,
            }
        ),
        .. Family(
            new("padtfr", "PADTFR", "probabilities by parity, age and duration", "eq. 15–23", indices => indices.Padtfr)
            {
                FollowsAge = true,
            }
        ),
        .. Family(
            new(
                "patfr_rt",
                "Rallu–Toulemon PATFR",
                "probabilities by parity and age, on the counts of padtfr",
                "eq. 1–8",
                indices => indices.Patfr
            )
            {
                FollowsAge = true,
            }
        ),
        Total("gfi_rt", "Rallu–Toulemon GFI", Possible.Fertility, "gfi on the counts of padtfr", "§II", year =>
            year.Of(year.Indices.Gfi)
        ),
        Total("tfr_rt", "Rallu–Toulemon TFR", Possible.Fertility, "tfr on the counts of padtfr", "§II", year =>
            year.Of(year.Indices.Tfr)
        ),
        Total("age_structure_effect", "Effect of ages", Possible.GapInFertility, "gfi_rt − tfr_rt", "§IV", year =>
            year.Of(year.Indices.AgeEffect)
        ),
        Total(
            "parity_structure_effect",
            "Effect of parities",
            Possible.GapInFertility,
            "tfr_rt − patfr_rt",
            "§IV",
            year => year.Of(year.Indices.ParityEffect, FlagsOf(year.Indices.Patfr))
        ),
        Total(
            "duration_structure_effect",
            "Effect of durations",
            Possible.GapInFertility,
            "patfr_rt − padtfr",
            "§IV",
            year => year.Of(year.Indices.DurationEffect, FlagsOf(year.Indices.Padtfr))
        ),
        new LifeCourseIndicator(
            RecentTfr,
            "TFR of the last 36 months",
            Unit,
            Possible.Fertility,
            "Five times the rates from 15-19 to 45-49 in the 36 months before each interview, under the last year",
            "Guide to DHS Statistics",
            OrderScope.All,
            Needs.Survey,
            data => data.Recent.Select(recent => (new FigureKey(recent.Year, RecentTfr, OrderLabel.All), recent.Tfr))
        ),
    ];

    private static Figure GeneralIndex(YearData year, BirthOrder? order) =>
        GeneralFertility.Index(year[order].TotalBirths!.Value, Ages.Youngest, year.All.Exposure) is { } index
            ? Figure.Of(index, year.FlagsOf(order))
            : Figure.Missing(year.FlagsOf(order) | Flag.MissingData);

    private static Flag FlagsOf(ParityIndex index) =>
        index.EstimatedShare > MostEstimated ? Flag.SparseData : Flag.None;

    private static LifeCourseIndicator Total(
        string name,
        string label,
        Possible range,
        string definition,
        string place,
        Func<DurationYear, Figure> compute
    ) => Declare(name, label, Unit, range, definition, place, OrderScope.All, (year, _) => compute(year));

    /// <summary>An index's total, its progression ratios and, if it follows age, its mean ages.</summary>
    private static IEnumerable<LifeCourseIndicator> Family(IndexKind kind)
    {
        var (name, label, basis, place, _) = kind;
        yield return Declare(
            name,
            label,
            Unit,
            Possible.Fertility,
            $"Total fertility from {basis}",
            place,
            OrderScope.AllAndEach,
            (year, order) => Share(kind.Read(year, index => index.Births(order)), order)
        );
        yield return Declare(
            $"{name}_ppr",
            $"Progression ratio of {label}",
            "share",
            Possible.SummedShare,
            $"The progression ratios of {name}",
            place,
            OrderScope.Closed,
            (year, order) => Share(kind.Read(year, index => index.ProgressionRatio(order!.Value)), order)
        );
        if (kind.FollowsAge)
        {
            yield return Declare(
                $"{name}_mab",
                $"Mean age of {label}",
                "years",
                Possible.MothersAge,
                $"The mean ages at birth of {name}",
                "eq. 22–23",
                OrderScope.AllAndEach,
                (year, order) => kind.Read(year, index => index.MeanAge(order))
            );
        }
    }

    private static Figure Share(Figure figure, BirthOrder? order) =>
        order is { IsOpen: false } ? figure.AtMostOne() : figure;

    private static LifeCourseIndicator Declare(
        string name,
        string label,
        string unit,
        Possible range,
        string definition,
        string place,
        OrderScope scope,
        Func<DurationYear, BirthOrder?, Figure> compute
    ) =>
        new(name, label, unit, range, definition, $"{Paper}, {place}", scope, Needs.Durations, data =>
            from year in data.Durations
            from order in scope.Among(year.OrderCount)
            select (new FigureKey(year.Year, name, OrderLabel.Of(order)), compute(year, order))
        );

    private sealed record IndexKind(
        string Name,
        string Label,
        string Basis,
        string Place,
        Func<DurationIndices, ParityIndex?> Select
    )
    {
        public bool FollowsAge { get; init; }

        /// <summary>The flag of a year that has no such index.</summary>
        public Flag WhyNone { get; init; }

        public Figure Read(DurationYear year, Func<ParityIndex, double?> measure) =>
            Select(year.Indices) is { } index
                ? year.Of(measure(index), FlagsOf(index))
                : Figure.Missing(year.Flags | WhyNone);
    }
}
