namespace FertilityPipeline.Engine;

/// <summary>The method <c>best</c> from one base year. It reads no later year, and none before a break.</summary>
internal sealed class BestForecast
{
    private const int LastAgeWithParities = 44;

    private BestForecast(RecentChange change, Flag flags)
    {
        (Change, Flags) = (change, flags);
        Projection = new TrendProjection(change, Model.Constants);
    }

    public RecentChange Change { get; }

    public Flag Flags { get; }

    public TrendProjection Projection { get; }

    public bool HasOrders => Change.Start.Parities > 1;

    private TrendModel Model => HasOrders ? TrendModel.WithParities : TrendModel.WithoutParities;

    /// <summary>From intensities if they reach back far enough, else from the rates of all orders. Null if neither do.</summary>
    public static BestForecast? From(YearData baseYear) => From(baseYear, byParity: true) ?? From(baseYear, byParity: false);

    public static BestForecast? From(YearData baseYear, bool byParity) => byParity
        ? JumpOffOf(baseYear) is { Parities: > 1 } start
            ? From(baseYear, start, Needs.Intensities, year => [.. year.ByOrder.Select(order => order.Intensities!)], year => year.ParityFlags)
            : null
        : baseYear.All.Rates is { } rates ? From(baseYear, JumpOff.Of(rates), Needs.Rates, year => [year.All.Rates!], year => year.AllFlags | Flag.NoParityData) : null;

    /// <summary>Null unless the year has intensities, and the parities of the women from 15 to 44.</summary>
    public static JumpOff? JumpOffOf(YearData year)
    {
        if (!year.Has(Needs.Intensities | Needs.ParityExposures, null))
        {
            return null;
        }

        var women = Enumerable.Range(Ages.Youngest, Ages.Count).Select(year.ParityDistributionAt).ToArray();
        return women.AsSpan()[Ages.IndexOf(Ages.FirstRequired)..(Ages.IndexOf(LastAgeWithParities) + 1)].Contains(null)
            ? null
            : JumpOff.Of([.. year.ByOrder.Select(order => order.Intensities!)], age => women[Ages.IndexOf(age)]);
    }

    /// <summary>Null where the base year has nothing to project. With too few years before it, the figures are null.</summary>
    public static Func<CohortPast, CohortOutcome>? Completion(CountryData country, YearMeasures baseYear)
    {
        var (best, data) = (baseYear.Best, baseYear.Data);
        if (best is null && data.All.Rates is null)
        {
            return null;
        }

        var tooShort = Figure.Missing(Flag.ShortSeries);
        OrderOutcome Of(CohortPast past, BirthOrder? order) =>
            (order is not null && best?.HasOrders != true) || (!past.IsSeen(order) && past.Parities is null) ? default
            : best is null ? new OrderOutcome(tooShort, tooShort, tooShort)
            : past.Complete(order, Tally.Of(best.Projection.ToCome(past.Age, order?.AtRisk)), best.Flags, fromTable: false);
        return past => new CohortOutcome(Of(past, null), [.. country.Orders.Select(order => Of(past, order))]);
    }

    /// <summary>The prediction interval of a cohort's total under this method, or null for its other figures.</summary>
    public Interval? IntervalOf(FigureKey key, Figure figure, double level)
    {
        if (key is not { Indicator: "ccf" or "ccf40", Order: "all", BaseYear: { } baseYear } || figure.Value is not { } value)
        {
            return null;
        }

        var age = baseYear - key.Year;
        var toCome = Projection.ToCome(age, null).TotalBefore(key.Indicator == "ccf" ? Ages.Oldest + 1 : Tally.CutAge);
        var (lower, upper) = Model.Interval(age, toCome, level);
        return toCome > 0 ? new Interval(value + (lower - toCome), value + (upper - toCome)) : null;
    }

    private static BestForecast? From(YearData baseYear, JumpOff start, Needs needs, Func<YearData, IReadOnlyList<AgeSchedule>> schedulesOf, Func<YearData, Flag> flagsOf)
    {
        var earlier = RecentChange.Lags.ToDictionary(lag => lag, lag => baseYear.Series.Find(baseYear.Year - lag, needs));
        return earlier.ContainsValue(null)
            ? null
            : new BestForecast(RecentChange.Of(start, lag => schedulesOf(earlier[lag]!)), earlier.Values.Aggregate(flagsOf(baseYear), (flags, year) => flags | flagsOf(year!)));
    }
}
