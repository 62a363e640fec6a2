using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>The women of years that the sources do not give, from the last girls and women that they do.</summary>
internal sealed class DerivedWomen
{
    private readonly PreparationLog _log = new([]);
    private readonly Dictionary<int, List<FutureWomen>> _estimates = [];
    private readonly CountryObservations _women;
    private readonly AgeingWomen _inJanuary;

    /// <summary>
    /// Populations and exposures are aged on apart, since one may hold girls where the other has none.
    /// </summary>
    private readonly AgeingWomen[] _atMidYear;

    public DerivedWomen(CountryObservations observations, IAnalysisOptions options)
    {
        _women = FutureWomen.Corrected(observations, options, _log);
        _inJanuary = new(Tables(Measure.Population).ToDictionary(), options.Breaks);
        _atMidYear =
        [
            new(Tables(Measure.MidYearPopulation).ToDictionary(), options.Breaks),
            new(
                Tables(Measure.Exposure).Concat(Exposures()).DistinctBy(year => year.Year).ToDictionary(),
                options.Breaks
            ),
        ];
    }

    /// <summary>Null once the women of 15 are a cohort that the sources do not have.</summary>
    public FutureWomen? In(int year) =>
        Estimates(year).FirstOrDefault(each => AreKnown(each.Exposure, Ages.FirstRequired)) is { } women
            ? women with
            {
                Flags = women.Flags | Flag.WomenDerived,
            }
            : null;

    /// <summary>
    /// The births that these rates give in a year. The cohorts that are too young for the sources add little, and are
    /// taken to be as large as the youngest in them. Null if a cohort over 25 is lacking.
    /// </summary>
    public double? BirthsAt(IncidenceSchedule rates, int year)
    {
        const int LastAgeFilled = 25;
        if (Estimates(year).FirstOrDefault(each => AreKnown(each.Exposure, LastAgeFilled))?.Exposure is not { } women)
        {
            return null;
        }

        var youngest = Array.FindIndex(women, double.IsFinite);
        return women.Select((_, index) => rates.Values[index] * ZeroIfUnknown(women[Math.Max(index, youngest)])).Sum();
    }

    /// <summary>Whether the sources have a year's women, so that nothing is derived.</summary>
    public bool AreGivenIn(int year) =>
        _atMidYear.Any(counts => counts.StartOf(year) == year)
        || (_inJanuary.StartOf(year) == year && _inJanuary.StartOf(year + 1) > year);

    private static double ZeroIfUnknown(double women) => double.IsNaN(women) ? 0 : women;

    private static bool AreKnown(double[] women, int fromAge) =>
        women[Ages.IndexOf(fromAge)..(Ages.IndexOf(Ages.LastRequired) + 1)].All(double.IsFinite);

    /// <summary>That from the latest count comes first.</summary>
    private List<FutureWomen> Estimates(int year) =>
        _estimates.TryGetValue(year, out var known) ? known : _estimates[year] = [.. Estimate(year)];

    private IEnumerable<FutureWomen> Estimate(int year)
    {
        List<(double Date, FutureWomen Women)> estimates = [];
        if (_inJanuary.StartOf(year) is not null && _inJanuary.StartOf(year + 1) is { } january)
        {
            var mean = _inJanuary.In(year).Zip(_inJanuary.In(year + 1), (start, end) => (start + end) / 2);
            estimates.Add((january, Flagged([.. mean], january)));
        }

        estimates.AddRange(
            from counts in _atMidYear
            let start = counts.StartOf(year)
            where start is not null
            select (start.Value + 0.5, Flagged(counts.In(year), start.Value))
        );
        return estimates.OrderByDescending(each => each.Date).Select(each => each.Women);
    }

    private FutureWomen Flagged(double[] fromAgeZero, int start) =>
        new(fromAgeZero[Ages.Youngest..], FutureWomen.FlagsOf(start, _log));

    private IEnumerable<(int Year, Lazy<double[]> Women)> Tables(Measure measure) =>
        from table in _women.Tables
        where table is { Shape: Shape.Square, OrderCount: 0 } && table.Measure == measure
        select (table.Year, new Lazy<double[]>(() => Split(table)));

    private double[] Split(RawTable table)
    {
        var ages = new SingleAges(table);
        ages.Record(_log, table.Year);
        return ages.GirlsAndWomen();
    }

    private IEnumerable<(int Year, Lazy<double[]> Women)> Exposures() =>
        from schedule in _women.Schedules
        where schedule.Order is null
        // The women of a survey are a sample, and say nothing of the size of later cohorts.
        where !_women.LifeCourse.HistoryYears.Exists(sampled => sampled.Year == schedule.Year)
        select (
            schedule.Year,
            new Lazy<double[]>(() => [.. Enumerable.Repeat(double.NaN, Ages.Youngest), .. schedule.Values])
        );
}
