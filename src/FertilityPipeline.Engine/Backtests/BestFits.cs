using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Scores <c>best</c> on each country with constants and interval widths that were fitted on the other countries alone.</summary>
internal sealed class BestFits
{
    /// <summary>With fewer other countries than this, the built-in constants are scored.</summary>
    public const int MinCountries = 5;

    /// <summary>With more countries than this, they are left out in as many groups, so that the time grows only in proportion.</summary>
    private const int MaxFits = 40;

    private readonly List<(BacktestCase Frozen, KnownCohort Cohort)> _cohorts;
    private readonly Dictionary<string, (TrendModel Model, int Countries)> _models = [];

    public BestFits(IEnumerable<BacktestCase> cases, Dictionary<(string Country, int BaseYear), RecentChange> changes, bool refits, CancellationToken cancellation)
    {
        _cohorts =
        [
            .. from frozen in cases
               where frozen is { Method: CohortMethods.Freeze, Projected: not null }
               let change = changes.GetValueOrDefault((frozen.Key.Country, frozen.Key.BaseYear))
               where change is not null
               select (frozen, new KnownCohort(change, frozen.Key.Age, frozen.Past, frozen.Observed, frozen.Projected!.Value)),
        ];
        var countries = _cohorts.Select(each => each.Frozen.Key.Country).Distinct().ToList();
        var builtIn = _cohorts.Exists(each => each.Cohort.Change.Start.Parities == 1) ? TrendModel.WithoutParities : TrendModel.WithParities;
        (TrendModel, int) Without(HashSet<string> leftOut) => refits && countries.Count - leftOut.Count >= MinCountries
            && TrendFit.Of(_cohorts.Where(each => !leftOut.Contains(each.Frozen.Key.Country)).Select(each => each.Cohort), cancellation) is { } model
                ? (model, countries.Count - leftOut.Count)
                : (builtIn, 0);

        OfAll = Without([]);
        foreach (var group in countries.Index().GroupBy(country => country.Index % MaxFits, country => country.Item))
        {
            var fit = Without([.. group]);
            group.ToList().ForEach(country => _models[country] = fit);
        }
    }

    /// <summary><c>fitted_on</c> counts the countries, and is 0 for the built-in constants.</summary>
    public static TableSchema Table { get; } = new("best_constants", 1,
    [
        Text("country"), Integer("fitted_on"), Number("momentum"), Number("postponement"), Number("reversal"), Number("spacing"),
        .. TrendModel.ScoredAges.Select(age => Number(Invariant($"error_{age}"))),
    ]);

    private (TrendModel Model, int Countries) OfAll { get; }

    public IEnumerable<BacktestCase> Cases(double level) => _cohorts.Select(each =>
    {
        var (model, past) = (_models[each.Frozen.Key.Country].Model, each.Cohort.Past);
        var toCome = each.Cohort.ToCome(model.Constants);
        var (lower, upper) = model.Interval(each.Cohort.Age, toCome, level);
        return each.Frozen with { Method = CohortMethods.Best, Projected = past + toCome, Interval = new Interval(past + lower, past + upper) };
    });

    public Frame Rows()
    {
        var rows = new Frame(Table);
        foreach (var (country, ((constants, errors), countries)) in _models.Append(KeyValuePair.Create(Accuracy.AllCountries, OfAll)))
        {
            rows.Add([country, countries, constants.Momentum, constants.Postponement, constants.Reversal, constants.Spacing, .. errors.Select(error => (Cell)error)]);
        }

        return rows.Sorted();
    }
}
