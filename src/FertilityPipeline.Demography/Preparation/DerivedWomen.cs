using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>The women of years that the sources do not give, from the last girls and women that they do.</summary>
internal sealed class DerivedWomen
{
    private readonly PreparationLog _log = new([]);
    private readonly CountryObservations _women;
    private readonly AgeingWomen _inJanuary;
    private readonly AgeingWomen _atMidYear;

    public DerivedWomen(CountryObservations observations, IAnalysisOptions options)
    {
        _women = FutureWomen.Corrected(observations, options, _log);
        _inJanuary = new(Tables(Measure.Population).ToDictionary(), options.Breaks);

        // Of one year's counts, a population may hold girls, and so reaches further than the exposure.
        var atMidYear = Tables(Measure.MidYearPopulation).Concat(Tables(Measure.Exposure)).Concat(Exposures());
        _atMidYear = new(atMidYear.DistinctBy(year => year.Year).ToDictionary(), options.Breaks);
    }

    /// <summary>
    /// The person-years of a year, with the cohorts that are too young for the sources taken to be as large as the
    /// youngest in them. It serves totals, to which those add little. Null if an older cohort is lacking.
    /// </summary>
    public double[]? AtEveryAge(int year)
    {
        const int LastAgeFilled = 25;
        var women = Estimates(year).FirstOrDefault(each => AreKnown(each.Exposure, LastAgeFilled))?.Exposure;
        if (women is null)
        {
            return null;
        }

        var youngest = Array.FindIndex(women, double.IsFinite);
        return [.. women.Select((_, index) => women[Math.Max(index, youngest)]).Select(ZeroIfUnknown)];
    }

    private static double ZeroIfUnknown(double women) => double.IsNaN(women) ? 0 : women;

    private static bool AreKnown(double[] women, int fromAge) =>
        women[Ages.IndexOf(fromAge)..(Ages.IndexOf(Ages.LastRequired) + 1)].All(double.IsFinite);

    /// <summary>That from the latest count comes first.</summary>
    private IEnumerable<FutureWomen> Estimates(int year)
    {
        List<(double Date, FutureWomen Women)> estimates = [];
        if (_inJanuary.StartOf(year) is not null && _inJanuary.StartOf(year + 1) is { } january)
        {
            var mean = _inJanuary.In(year).Zip(_inJanuary.In(year + 1), (start, end) => (start + end) / 2);
            estimates.Add((january, Flagged([.. mean], january)));
        }

        if (_atMidYear.StartOf(year) is { } midYear)
        {
            estimates.Add((midYear + 0.5, Flagged(_atMidYear.In(year), midYear)));
        }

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
        select (
            schedule.Year,
            new Lazy<double[]>(() => [.. Enumerable.Repeat(double.NaN, Ages.Youngest), .. schedule.Values])
        );
}
