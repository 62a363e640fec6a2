namespace FertilityPipeline.Demography;

/// <summary>
/// The rates of all orders under <c>best</c>. The first years follow de Beer's model, which carries on what has just
/// begun. That fades into a regression and a damped trend, which know how such changes have ended before.
/// </summary>
/// <param name="Signs">For the regression; null if the rates of all orders do not reach back far enough.</param>
/// <param name="OfRates">For the damped trend of those rates; null likewise.</param>
/// <param name="ByParity">For the damped trend by parity; null without parities.</param>
/// <param name="Recent">The rates of the base year and of the years in a row before it.</param>
internal sealed record Blend(
    RateSigns? Signs,
    RecentChange? OfRates,
    RecentChange? ByParity,
    IReadOnlyList<IncidenceSchedule> Recent
)
{
    /// <summary>The years in which the weight of de Beer's model falls to 1/e.</summary>
    private const double FadingYears = 6;

    /// <summary>The regression's part of what that fades into.</summary>
    private const double RegressionShare = 0.6;

    /// <summary>The part of the whole that the damped trend by parity takes, where there is one.</summary>
    private const double ParityShare = 0.3;

    /// <summary>The unrest of a population whose TFR has not moved at all.</summary>
    private const double LeastUnrest = 0.05;

    /// <summary>Null with too few years in a row.</summary>
    public DeBeerModel? Own { get; } = Recent.Count >= DeBeerModel.FewestYears ? DeBeerModel.Fit(Recent) : null;

    public bool HasAllParts => Own is not null;

    /// <summary>
    /// A floor, plus the mean size of the TFR's log change in the last nine years. Errors are in proportion to it. With
    /// no two years in a row, the change is taken to be as large as the floor.
    /// </summary>
    public double Unrest { get; } =
        LeastUnrest
        + Recent
            .Zip(Recent.Skip(1), (year, before) => Math.Abs(Math.Log((year.Total + 1e-4) / (before.Total + 1e-4))))
            .Take(RecentChange.TrendYears)
            .DefaultIfEmpty(LeastUnrest)
            .Average();

    private IncidenceSchedule BaseRates => field ??= Signs?.Rates ?? ByParity!.Start.RatesOfAllOrders();

    /// <summary>
    /// What the log error of a cohort's births to come is in proportion to. The larger the part of the base year's
    /// births that lies between its age and 40, the smaller is their relative error.
    /// </summary>
    public double UnrestFor(int age)
    {
        var scored = Math.Clamp(age, TrendModel.ScoredAges[0], TrendModel.ScoredAges[^1]);
        var ahead = BaseRates.TotalBefore(TrendModel.ScoredUntil) - BaseRates.TotalBefore(scored);
        var share = ahead / (BaseRates.Total + 1e-4);
        return Unrest / Math.Sqrt(Math.Max(share, 0.01));
    }

    /// <summary>By the years after the base year.</summary>
    public Func<int, IncidenceSchedule> Rates(ForecastModel model)
    {
        var (usual, regression, _) = model.Blend;
        YearsAhead? Arima(DeBeerModel? coefficients) =>
            HasAllParts && coefficients is { } known ? new(known.Forecast(Recent)) : null;
        var (withOwn, withUsual) = (Arima(Own), Arima(usual));
        var trend = OfRates is null ? null : new TrendProjection(OfRates, model.TrendOfRates.Constants);
        var byParity = ByParity is null ? null : new TrendProjection(ByParity, model.TrendByParity!.Constants);
        IncidenceSchedule Ahead(int years)
        {
            var regressed = Signs is not null && regression.IsFitted ? regression.RatesAhead(Signs, years) : null;
            var far = Mix(regressed, RegressionShare, trend?.RatesAhead(years, null));
            var near = Mix(withOwn?.Rates(years), 0.5, withUsual?.Rates(years));
            var ofRates = Mix(near, Math.Exp(-(years - 1) / FadingYears), far);
            return Mix(byParity?.RatesAhead(years, null), ParityShare, ofRates)!;
        }

        return YearsAhead.Of(Ahead).Rates;
    }

    /// <summary>A part that is lacking leaves its weight to the other.</summary>
    private static IncidenceSchedule? Mix(IncidenceSchedule? part, double weight, IncidenceSchedule? other)
    {
        if (part is null || other is null)
        {
            return part ?? other;
        }

        var rates = new double[Ages.Count];
        for (var i = 0; i < rates.Length; i++)
        {
            rates[i] = (weight * part.Values[i]) + ((1 - weight) * other.Values[i]);
        }

        return new IncidenceSchedule(rates);
    }
}
