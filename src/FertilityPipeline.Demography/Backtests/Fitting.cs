using FertilityPipeline.Demography.Preparation;
using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>Fits the constants that a backtest scores, each set on what it may know.</summary>
/// <param name="countries">With their whole series. Also those without parities teach the parts that need none.</param>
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
    /// In real time, a trend's constants stay at zero until each scored age has this many finished cohorts.
    /// </summary>
    private const int MinCohorts = 10;

    private const int EveryYear = int.MaxValue;

    private readonly Lazy<List<Precedent>> _precedents = new(() =>
        [.. countries.SelectMany(country => Precedent.Of(country, byParity))]
    );

    private Fit BuiltIn =>
        new(byParity ? ForecastModel.BuiltIn : ForecastModel.BuiltIn with { TrendByParity = null }, 0);

    /// <summary>The fit on everything, and one that <see cref="Fit.IsFor"/> each of the cases.</summary>
    public IEnumerable<Fit> For(IReadOnlyList<(string Country, int BaseYear)> cases, Refit refit)
    {
        Fit Without(HashSet<string> leftOut) => refit == Refit.Never ? BuiltIn : OnOthers(leftOut);
        var byYear = cases.Select(scored => scored.BaseYear).Distinct().Order().Select(InRealTime);
        var byCountry =
            from country in cases.Select(scored => scored.Country).Distinct().Index()
            group country.Item by country.Index % MaxFits into leftOut
            let fit = Without([.. leftOut])
            from code in leftOut
            select fit with
            {
                LeftOut = code,
            };
        return (refit == Refit.RealTime ? byYear : byCountry).Prepend(Without([]));
    }

    private static DeBeerModel? MedianOf(List<DeBeerModel> fits) =>
        fits.Count == 0
            ? null
            : new DeBeerModel(
                fits.Select(fit => fit.LastYear).Median(),
                fits.Select(fit => fit.YearBefore).Median(),
                fits.Select(fit => fit.AlongCohort).Median()
            );

    private Fit OnOthers(HashSet<string> leftOut)
    {
        var known = _precedents.Value.FindAll(precedent => !leftOut.Contains(precedent.Country));
        var fit =
            CountriesIn(known, EveryYear) >= MinCountries
                ? On(known, EveryYear, minCohorts: 1, isForAnyEra: leftOut.Count > 0)
                : BuiltIn;
        return fit.Countries > 0 ? fit : BuiltIn;
    }

    /// <summary>The built-in constants have seen later years, so they never stand in.</summary>
    private Fit InRealTime(int year) =>
        On(
            _precedents.Value.FindAll(precedent => precedent.BaseYear <= year),
            year,
            MinCohorts,
            isForAnyEra: false
        ) with
        {
            KnownBy = year,
        };

    private Fit On(List<Precedent> known, int knownBy, int minCohorts, bool isForAnyEra)
    {
        TrendModel Trend(bool withParities)
        {
            var cohorts = known.SelectMany(each => each.Cohorts(knownBy, withParities)).ToList();
            var isEnough = TrendModel.ScoredAges.All(age => cohorts.Count(cohort => cohort.Age == age) >= minCohorts);
            return (isEnough ? TrendFit.Of(cohorts, cancellation) : null) ?? TrendModel.Unfitted;
        }

        var blend = new BlendModel(
            MedianOf([.. known.Select(each => each.Blend.Own).OfType<DeBeerModel>()]),
            RegressionSums.Fit(known.ConvertAll(each => each.Sums), knownBy),
            ErrorSizes.None
        );
        var model = new ForecastModel(byParity ? Trend(withParities: true) : null, Trend(withParities: false), blend);
        blend = blend with { Errors = ErrorFit.Of(known, knownBy, model, isForAnyEra) };
        var isFitted = (model.TrendByParity ?? model.TrendOfRates) != TrendModel.Unfitted;
        return new(model with { Blend = blend }, isFitted ? CountriesIn(known, knownBy) : 0);
    }

    private int CountriesIn(List<Precedent> known, int knownBy) =>
        known.Where(each => each.Cohorts(knownBy, byParity).Any()).DistinctBy(each => each.Country).Count();
}
