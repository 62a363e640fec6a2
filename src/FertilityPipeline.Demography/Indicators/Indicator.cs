using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>
/// An indicator's one declaration. The tables, the manual, the pipeline schema and the report all read it.
/// </summary>
/// <param name="Name">In the <c>indicator</c> column.</param>
/// <param name="Label">A few words for a chart.</param>
/// <param name="Unit">Of its values.</param>
/// <param name="Range">A figure outside it is flagged.</param>
/// <param name="Definition">One plain sentence that stands alone.</param>
/// <param name="Citation">Author, year and equation.</param>
/// <param name="Scope">The orders that it has.</param>
internal abstract record Indicator(
    string Name,
    string Label,
    string Unit,
    Possible Range,
    string Definition,
    string Citation,
    OrderScope Scope
)
{
    /// <summary>Its orders in a country with this many birth orders. Null stands for all together.</summary>
    public IEnumerable<BirthOrder?> OrdersAmong(int count) => Scope.Among(count);
}

/// <summary>An indicator of the <c>period</c> table. <c>Steps</c> are those whose settings can change it.</summary>
internal abstract record PeriodIndicator(
    string Name,
    string Label,
    string Unit,
    Possible Range,
    string Definition,
    string Citation,
    OrderScope Scope,
    Needs Needs,
    Step Steps
) : Indicator(Name, Label, Unit, Range, Definition, Citation, Scope);

/// <summary>
/// A period indicator from schedules of births. <c>Compute</c> is asked only of years that have its needs.
/// </summary>
internal sealed record BirthIndicator(
    string Name,
    string Label,
    string Unit,
    Possible Range,
    string Definition,
    string Citation,
    OrderScope Scope,
    Needs Needs,
    Step Steps,
    Func<YearMeasures, BirthOrder?, Figure> Compute
) : PeriodIndicator(Name, Label, Unit, Range, Definition, Citation, Scope, Needs, Steps)
{
    /// <summary>The figure as it is published. Null where the input cannot support it, and it has no row.</summary>
    public Figure? Of(YearMeasures measures, BirthOrder? order)
    {
        var year = measures.Data;
        if (year.Has(Needs, order))
        {
            var hasNoCell = Needs.HasFlag(Needs.Intensities) && year.LacksCellsFor(order);
            return hasNoCell
                ? Figure.Missing(year.ParityFlags | Flag.SparseData)
                : Range.Checked(Compute(measures, order), order is not null);
        }

        if (year.IsTruncated)
        {
            return Figure.Missing(year.FlagsOf(order));
        }

        return year.IsTooThin && year.Has(Needs & ~Needs.Intensities, order) ? Figure.Missing(year.ParityFlags) : null;
    }
}

/// <summary>A period indicator from durations or events, whose years need not be those of the births.</summary>
internal sealed record LifeCourseIndicator(
    string Name,
    string Label,
    string Unit,
    Possible Range,
    string Definition,
    string Citation,
    OrderScope Scope,
    Needs Needs,
    Func<LifeCourseData, IEnumerable<(FigureKey Key, Figure Figure)>> Compute
) : PeriodIndicator(Name, Label, Unit, Range, Definition, Citation, Scope, Needs, Step.Orders);

/// <summary>
/// An indicator of the <c>cohort</c> table. <c>Compute</c> gives null where the input supports no row.
/// </summary>
internal sealed record CohortIndicator(
    string Name,
    string Label,
    string Unit,
    Possible Range,
    string Definition,
    string Citation,
    OrderScope Scope,
    Func<CohortOutcome, BirthOrder?, Figure?> Compute
) : Indicator(Name, Label, Unit, Range, Definition, Citation, Scope)
{
    /// <summary>The figure as it is published.</summary>
    public Figure? Of(CohortOutcome cohort, BirthOrder? order) =>
        Compute(cohort, order) is { } figure ? Range.Checked(figure, order is not null) : null;
}
