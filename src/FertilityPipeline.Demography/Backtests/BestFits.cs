using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>
/// The constants of <c>best</c>, and the number of countries that they were fitted on: 0 for the built-in ones.
/// </summary>
internal sealed record BestFit(TrendModel Model, int Countries);

/// <summary>
/// Scores <c>best</c> on each country with constants and interval widths that were fitted on the other countries alone.
/// </summary>
internal sealed class BestFits
{
    /// <summary>With fewer other countries than this, the built-in constants are scored.</summary>
    public const int MinCountries = 5;

    /// <summary>
    /// With more countries than this, they are left out in as many groups, so that the time grows only in proportion.
    /// </summary>
    private const int MaxFits = 40;

    private readonly List<(BacktestCase Frozen, KnownCohort Cohort)> _cohorts;
    private readonly Dictionary<string, BestFit> _fits = [];

    public BestFits(
        IEnumerable<BacktestCase> cases,
        Dictionary<(string Country, int BaseYear), RecentChange> changes,
        bool refits,
        CancellationToken cancellation
    )
    {
        _cohorts =
        [
            .. from frozen in cases
            where frozen is { Method: FrozenRates.Key, Projected: not null }
            let change = changes.GetValueOrDefault((frozen.Key.Country, frozen.Key.BaseYear))
            where change is not null
            select (
                frozen,
                new KnownCohort(change, frozen.Key.Age, frozen.Past, frozen.Observed, frozen.Projected!.Value)
            ),
        ];
        var countries = _cohorts.Select(each => each.Frozen.Key.Country).Distinct().ToList();
        var builtIn = _cohorts.Exists(each => each.Cohort.Change.Start.Parities == 1)
            ? TrendModel.WithoutParities
            : TrendModel.WithParities;
        BestFit Without(HashSet<string> leftOut)
        {
            var others = countries.Count - leftOut.Count;
            var known = _cohorts.Where(each => !leftOut.Contains(each.Frozen.Key.Country)).Select(each => each.Cohort);
            return refits && others >= MinCountries && TrendFit.Of(known, cancellation) is { } model
                ? new(model, others)
                : new(builtIn, 0);
        }

        OfAll = Without([]);
        foreach (var group in countries.Index().GroupBy(country => country.Index % MaxFits, country => country.Item))
        {
            var fit = Without([.. group]);
            group.ToList().ForEach(country => _fits[country] = fit);
        }
    }

    /// <summary>Fitted on every country.</summary>
    public BestFit OfAll { get; }

    /// <summary>For each country, the fit without it.</summary>
    public IReadOnlyDictionary<string, BestFit> ByCountry => _fits;

    public IEnumerable<BacktestCase> Cases(double level) =>
        _cohorts.Select(each =>
        {
            var (model, past) = (_fits[each.Frozen.Key.Country].Model, each.Cohort.Past);
            var toCome = each.Cohort.ToCome(model.Constants);
            var (lower, upper) = model.Interval(each.Cohort.Age, toCome, level);
            return each.Frozen with
            {
                Method = BestEstimate.Key,
                Projected = past + toCome,
                Interval = new Interval(past + lower, past + upper),
            };
        });
}
