using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Tests.Product;

/// <summary>The text of <c>docs/indicators.md</c>.</summary>
internal static class IndicatorPage
{
    private static readonly Dictionary<Needs, string> Inputs = new()
    {
        [Needs.Births] = "births",
        [Needs.Rates] = "rates",
        [Needs.RatesByOrder] = "rates by order",
        [Needs.Intensities] = "intensities",
        [Needs.ParityExposures] = "women by parity",
        [Needs.Durations] = "counts by duration",
        [Needs.Survey] = "birth histories",
        [Needs.Deaths] = "deaths",
        [Needs.FirstMarriages] = "first marriages",
        [Needs.OtherEvents] = "other events",
    };

    public static string Text =>
        $"""
            # Indicators

            <!-- Made from the Catalogue by: {Manual.Update} -->

            These are the names in the `indicator` column, and for `--indicators`. `fertility check` says which of them
            your files give: [preparation](preparation.md) derives rates and intensities from counts.
            [Methods](methods.md), [Rival measures](rival-measures.md) and
            [Histories and events](histories-and-events.md) have the formulas. A closed order is any but the highest,
            such as `5+`. A figure outside its range is [flagged](preparation.md#the-last-check); the range of a
            single order is in brackets.

            ## The `period` table

            | Name | Label | Definition | Unit | Range | Orders | Needs | Source |
            |---|---|---|---|---|---|---|---|
            {string.Join(
                '\n',
                Catalogue.Period.Select(indicator =>
                    $"{Start(indicator)} {InputsOf(indicator.Needs)} | {indicator.Citation} |"
                )
            )}

            ## The `cohort` table

            | Name | Label | Definition | Unit | Range | Orders | Source |
            |---|---|---|---|---|---|---|
            {string.Join('\n', Catalogue.Cohort.Select(indicator => $"{Start(indicator)} {indicator.Citation} |"))}

            """;

    private static string Start(Indicator indicator) =>
        $"| `{indicator.Name}` | {indicator.Label} | {indicator.Definition} | "
        + $"{indicator.Unit} | {RangeOf(indicator)} | {OrdersOf(indicator.Scope)} |";

    private static string RangeOf(Indicator indicator)
    {
        string Text(bool isOfOneOrder) =>
            indicator.Range.Bounds(isOfOneOrder) is var (min, max) ? Invariant($"{min:#,0.##} to {max:#,0.##}") : "";
        var kinds = indicator
            .OrdersAmong(5)
            .Select(order => order is not null)
            .Order()
            .Select(Text)
            .Distinct()
            .ToList();
        return kinds is [var ofAll, var ofOne] ? $"{ofAll} ({ofOne})" : kinds[0];
    }

    private static string InputsOf(Needs needs) =>
        string.Join(
            ", ",
            Enum.GetValues<Needs>()
                .Where(need => need != Needs.LifeCourse && needs.HasFlag(need))
                .Select(need => Inputs[need])
        );

    private static string OrdersOf(OrderScope scope) =>
        scope switch
        {
            OrderScope.All => "all",
            OrderScope.AllAndEach => "all, and each",
            OrderScope.Each => "each",
            OrderScope.Closed => "closed",
            OrderScope.ClosedFromSecond => "closed, from 2",
            OrderScope.FamilySizes => "numbers of children",
            _ => throw new ArgumentOutOfRangeException(nameof(scope)),
        };
}
