namespace FertilityPipeline.Engine;

/// <summary>What a year's input must hold. Births and rates are those of the figure's own order.</summary>
[Flags]
internal enum Needs
{
    Births = 1,
    Rates = 2,
    RatesByOrder = 4,
    Intensities = 8,
    ParityExposures = 16,
    Durations = 32,
    Survey = 64,
    Deaths = 128,
    FirstMarriages = 256,
    OtherEvents = 512,

    /// <summary>Any of the needs that no schedule of births can meet.</summary>
    LifeCourse = Durations | Survey | Deaths | FirstMarriages | OtherEvents,
}

/// <summary>The values of the <c>order</c> column that an indicator has.</summary>
internal enum OrderScope
{
    /// <summary>Only <c>all</c>, and only where first births are told from the others.</summary>
    All,
    AllAndEach,
    Each,

    /// <summary>Not the open order.</summary>
    Closed,

    /// <summary>Neither the first nor the open order.</summary>
    ClosedFromSecond,

    /// <summary>Numbers of children from 1, the last of them open: one fewer than there are birth orders.</summary>
    FamilySizes,
}

/// <summary>An indicator's entry in the catalogue.</summary>
internal abstract record Indicator(string Name, string Unit, string Definition, string Citation, OrderScope Scope)
{
    /// <summary>Its orders in a country with this many birth orders. Null stands for all together.</summary>
    public IEnumerable<BirthOrder?> OrdersAmong(int count)
    {
        IEnumerable<BirthOrder?> Each(int orders) => Enumerable.Range(0, Math.Max(orders, 0)).Select(index => (BirthOrder?)BirthOrder.At(index, orders));
        return Scope switch
        {
            OrderScope.All => count > 1 ? [null] : [],
            OrderScope.AllAndEach => Each(count).Append(null),
            OrderScope.Each => Each(count),
            OrderScope.Closed => Each(count).SkipLast(1),
            OrderScope.ClosedFromSecond => Each(count).SkipLast(1).Skip(1),
            _ => Each(count - 1),
        };
    }
}

/// <summary>An indicator of the <c>period</c> table. <c>Steps</c> are those whose settings can change it.</summary>
internal sealed record PeriodIndicator(
    string Name, string Unit, string Definition, string Citation, OrderScope Scope, Needs Needs, Step Steps, Func<YearMeasures, BirthOrder?, Figure> Compute)
    : Indicator(Name, Unit, Definition, Citation, Scope)
{
    /// <summary>Takes the place of <c>Compute</c> for an indicator of durations or events.</summary>
    public Func<LifeCourseData, IEnumerable<(FigureKey Key, Figure Figure)>>? OfLifeCourse { get; init; }

    public static PeriodIndicator From(
        string name, string unit, string definition, string citation, OrderScope scope, Needs needs, Func<LifeCourseData, IEnumerable<(FigureKey, Figure)>> figures) =>
        new(name, unit, definition, citation, scope, needs, Step.Orders, (_, _) => throw new InvalidOperationException($"No schedule of births gives {name}.")) { OfLifeCourse = figures };
}

/// <summary>An indicator of the <c>cohort</c> table. <c>Compute</c> gives null where the input supports no row.</summary>
internal sealed record CohortIndicator(
    string Name, string Unit, string Definition, string Citation, OrderScope Scope, Func<CohortOutcome, BirthOrder?, Figure?> Compute)
    : Indicator(Name, Unit, Definition, Citation, Scope);
