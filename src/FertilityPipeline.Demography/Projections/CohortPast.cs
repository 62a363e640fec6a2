using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// What is known of a cohort at the end of a base year, and how that joins with the births still to come.
/// </summary>
internal sealed class CohortPast
{
    private readonly CountryData _country;
    private readonly int _baseYear;
    private readonly int _orders;
    private readonly Flag _parityFlags;

    /// <summary>By order, and last for all orders together.</summary>
    private readonly (CohortHistory History, Tally Seen, Flag Flags)[] _histories;

    public CohortPast(CountryData country, int cohort, YearData baseYear)
    {
        (_country, _baseYear, _orders, Age) = (country, baseYear.Year, country.OrderCount, baseYear.Year - cohort);
        (Parities, _parityFlags) = (baseYear.ParityDistributionAt(Age), baseYear.IntensityOnlyFlags);
        _histories = new (CohortHistory, Tally, Flag)[_orders + 1];
        for (var i = 0; i < _histories.Length; i++)
        {
            var order = country.OrdersAndAll[i];
            var history = CohortHistory.Observe(country.RatesSeeing(cohort, order), cohort, _baseYear);
            var flags = country.FlagsOf(order, cohort + Ages.FirstRequired, _baseYear) & ~Flag.UnseenAges;
            _histories[i] = (history, Tally.Of(history.Rates), flags);
        }
    }

    /// <summary>The age in completed years; the exact age is half a year more.</summary>
    public int Age { get; }

    /// <summary>Null where the base year has no parity exposures at that age.</summary>
    public ParityDistribution? Parities { get; }

    /// <summary>The year in which its women were born.</summary>
    public int Cohort => _baseYear - Age;

    /// <summary>Whether its births so far are known, from its rates or from its parities.</summary>
    public bool IsKnown(BirthOrder? order) => IsSeen(order) || Parities is not null;

    public bool IsSeen(BirthOrder? order) => Of(order).History.IsSeenThrough(_baseYear);

    /// <summary>Joins the past to the births that are still to come.</summary>
    /// <param name="order">Null for all orders.</param>
    /// <param name="future">The births to come.</param>
    /// <param name="flags">The flags of those.</param>
    /// <param name="fromTable">
    /// Whether the future is a fertility table's. Its closed orders then start from the parity distribution, as the
    /// table did (Kohler and Ortega 2002, §5.2).
    /// </param>
    public OrderOutcome Complete(BirthOrder? order, Tally future, Flag flags, bool fromTable)
    {
        var (history, seen, pastFlags) = Of(order);
        var isSeen = IsSeen(order);
        flags |= pastFlags;

        // A table starts in the middle of a year of age, so the half that was seen is a quarter-year younger.
        var ages = seen + future + new Tally(0, 0, fromTable ? -history.Rates[Age] / 4 : 0);
        var unknown = Figure.Missing(flags | Flag.PartialHistory);
        var (past, pastFlag) =
            isSeen && !(fromTable && order is { IsOpen: false }) ? (seen.Births, Flag.None) : FromParities(order);
        pastFlag |= isSeen ? Flag.None : _parityFlags;
        Figure WithPast(double toCome) => past is null ? unknown : Figure.Of(past + toCome, flags | pastFlag);
        var before40 = SeenBefore40(order) ?? (Age < Tally.CutAge ? WithPast(future.Before40) : unknown);
        return new OrderOutcome(WithPast(future.Births), before40, isSeen ? Figure.Of(ages.MeanAge, flags) : unknown);
    }

    /// <summary>The outcome of a method that has no future to give.</summary>
    public OrderOutcome Incomplete(BirthOrder? order, Flag why) =>
        new(Figure.Missing(why), SeenBefore40(order) ?? Figure.Missing(why), Figure.Missing(why));

    /// <summary>
    /// Null unless the cohort was seen until 40. Its births by then owe nothing to any method, and take none of its
    /// flags.
    /// </summary>
    private Figure? SeenBefore40(BirthOrder? order) =>
        Of(order).History.IsSeenBefore(Tally.CutAge)
            ? Figure.Of(
                Of(order).Seen.Before40,
                _country.FlagsOf(order, Cohort + Ages.FirstRequired, Cohort + Tally.CutAge) & ~Flag.UnseenAges
            )
            : null;

    private ref readonly (CohortHistory History, Tally Seen, Flag Flags) Of(BirthOrder? order) =>
        ref _histories[order?.Number - 1 ?? _orders];

    /// <summary>The parity distribution tells all past births but those of the open order.</summary>
    private (double? Births, Flag Flag) FromParities(BirthOrder? order)
    {
        if (Parities is null)
        {
            return (null, Flag.None);
        }

        if (order is { IsOpen: false } closed)
        {
            return (Parities.ShareWith(closed), Flag.None);
        }

        var open = BirthOrder.At(_orders - 1, _orders);
        var isOpenKnown = IsSeen(open) || Parities.Share(open.AtRisk) == 0;
        var openBirths = Of(open).Seen.Births;
        if (order is not null)
        {
            return (isOpenKnown ? openBirths : null, Flag.None);
        }

        var closedBirths = Enumerable.Range(1, _orders - 1).Sum(number => Parities.ShareWith(new BirthOrder(number)));
        return (closedBirths + openBirths, isOpenKnown ? Flag.None : Flag.PartialHistory);
    }
}
