using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>Fits the constants that a backtest scores, each set on what it may know.</summary>
/// <param name="countries">With their whole series.</param>
/// <param name="byParity">False if the methods are scored without parities.</param>
/// <param name="cancellation">Is checked within each fit.</param>
internal sealed class Fitting(IReadOnlyList<CountryData> countries, bool byParity, CancellationToken cancellation)
{
    /// <summary>With fewer other countries than this, the built-in constants are scored.</summary>
    public const int MinCountries = 5;

    /// <summary>
    /// With more countries than this, they are left out in as many groups, so that the time grows only in proportion.
    /// </summary>
    private const int MaxFits = 40;

    /// <summary>
    /// In real time, the constants stay at zero until each scored age has this many finished cohorts.
    /// </summary>
    private const int MinCohorts = 10;

    private readonly Lazy<List<Precedent>> _precedents = new(() =>
        [.. countries.SelectMany(country => Precedent.Of(country, byParity))]
    );

    private ForecastModel BuiltIn =>
        byParity ? ForecastModel.BuiltIn : ForecastModel.BuiltIn with { TrendByParity = null };

    /// <summary>The fit on everything, and one that <see cref="Fit.IsFor"/> each of the cases.</summary>
    public IEnumerable<Fit> For(IReadOnlyList<(string Country, int BaseYear)> cases, Refit refit)
    {
        Fit Without(HashSet<string> leftOut) => refit == Refit.Never ? new(BuiltIn, 0) : OnOthers(leftOut);
        var each =
            refit == Refit.RealTime
                ? cases.Select(scored => scored.BaseYear).Distinct().Order().Select(InRealTime)
                : from country in cases.Select(scored => scored.Country).Distinct().Index()
                group country.Item by country.Index % MaxFits into leftOut
                let fit = Without([.. leftOut])
                from code in leftOut
                select fit with
                {
                    LeftOut = code,
                };
        return each.Prepend(Without([]));
    }

    private Fit OnOthers(HashSet<string> leftOut)
    {
        var known = _precedents.Value.FindAll(precedent => !leftOut.Contains(precedent.Country));
        var seen = CountriesIn(known);
        return seen >= MinCountries && TrendFit.Of(known.SelectMany(each => each.Cohorts), cancellation) is { } trend
            ? new(With(trend), seen)
            : new(BuiltIn, 0);
    }

    /// <summary>The built-in constants have seen later years, so they never stand in.</summary>
    private Fit InRealTime(int year)
    {
        var known = _precedents.Value.Where(each => each.BaseYear < year).Select(each => each.Until(year)).ToList();
        var cohorts = known.SelectMany(each => each.Cohorts).ToList();
        var isEnough = TrendModel.ScoredAges.All(age => cohorts.Count(cohort => cohort.Age == age) >= MinCohorts);
        var trend = isEnough ? TrendFit.Of(cohorts, cancellation) : null;
        var unfitted = TrendModel.Unfitted;
        var model = byParity ? new ForecastModel(trend ?? unfitted, unfitted) : new(null, trend ?? unfitted);
        return new(model, trend is null ? 0 : CountriesIn(known), KnownBy: year);
    }

    private static int CountriesIn(List<Precedent> known) =>
        known.Where(each => each.Cohorts.Count > 0).DistinctBy(each => each.Country).Count();

    private ForecastModel With(TrendModel trend) =>
        byParity ? BuiltIn with { TrendByParity = trend } : BuiltIn with { TrendOfRates = trend };
}
