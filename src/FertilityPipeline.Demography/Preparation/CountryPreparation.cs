using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Turns observations into births, rates and intensities, as far as each year allows, and notes what it did.
/// </summary>
internal sealed class CountryPreparation
{
    private readonly IAnalysisOptions _options;
    private readonly PreparationLog _log;
    private readonly Dictionary<int, SquareYear> _squares;
    private readonly HistoryYears _histories;
    private readonly SortedSet<int> _yearsWithDerivedBirths = [];

    /// <exception cref="BadCountryException">
    /// The observations cannot be right, or a correction does not fit them.
    /// </exception>
    public CountryPreparation(CountryObservations observations, IAnalysisOptions options)
    {
        _options = options;
        _log = new PreparationLog(Notes);
        var corrected = Corrections.Apply(observations, options, _log);
        var squares = InSquares(corrected);
        squares.ForEach(ImplyExposure);
        MarkedYears.Carry(corrected.Marks, squares, options, _log);
        _squares = squares.ToDictionary(year => year.Year);
        Observations = corrected with { Schedules = [.. squares.SelectMany(year => year.Schedules)] };
        OrderCount = CommonOrders.Of(Observations, options.OpenParity, Notes);
        _histories = new HistoryYears(Observations, options);

        var years = ObservedYears.Select(year => Prepare(year, [])).OfType<YearData>().ToList();
        Check(years);
        var censuses = Observations.Tables.Where(table => table.Measure == Measure.Census);
        var rebuild = new ParityRebuild(OrderCount, censuses, options, _log);
        years = rebuild.Apply(years.ConvertAll(_log.Flagged), (year, parities) => Prepare(year, parities)!);
        Years = NarrowAges.Flagged(years, Observations.Notes);
        LifeCourse = LifeCourseData.Prepare(Observations.LifeCourse, options, _histories.Doubts, Notes);

        Notes.AddRange(_histories.Notes());
        if (_yearsWithDerivedBirths.Count > 0)
        {
            _log.Note(
                null,
                "births_by_order_derived",
                Severity.Info,
                Invariant(
                    $"Births by order in {YearRanges.Of(_yearsWithDerivedBirths)} are intensities times "
                        + $"parity exposures, so they lack the births in blank cells."
                )
            );
        }
    }

    /// <summary>Corrected, and with every year's schedules in Lexis squares.</summary>
    public CountryObservations Observations { get; }

    /// <summary>The birth orders that all years have; 0 if there are none.</summary>
    public int OrderCount { get; }

    /// <summary>The years with births, rates or intensities.</summary>
    public IReadOnlyList<YearData> Years { get; }

    /// <summary>Also those that have only women.</summary>
    public IEnumerable<int> ObservedYears =>
        _squares.Values.Where(year => year.Schedules.Count > 0).Select(year => year.Year);

    public LifeCourseData LifeCourse { get; }

    /// <summary>A year with rebuilt parities is prepared twice, so its notes may stand twice.</summary>
    public List<QualityNote> Notes { get; } = [];

    private List<SquareYear> InSquares(CountryObservations observations)
    {
        var plain = observations.Schedules.ToLookup(schedule => schedule.Year);
        var shapes = new LexisShapes(observations.Tables);
        var fertilityYears = observations.FertilityYears.ToHashSet();
        var years = plain.Select(year => year.Key).Union(fertilityYears).Order();
        return
        [
            .. years.Select(year => new SquareYear(
                year,
                plain[year],
                shapes,
                _log,
                hasFertility: fertilityYears.Contains(year) && observations.Tables.Count > 0
            )),
        ];
    }

    private void ImplyExposure(SquareYear year)
    {
        if (ImpliedExposure.Of(year.Year, year.Schedules) is { Count: > 0 } implied)
        {
            year.Schedules.AddRange(implied);
            _log.Step(
                year.Year,
                byOrder: false,
                Flag.ExposureFromRates,
                "No file counts the women, so the exposure is the births over the rates."
            );
        }
    }

    private YearData? Prepare(int year, IEnumerable<ObservedSchedule> rebuiltParities)
    {
        var notes = _histories.IsTruncated(year) ? [] : Notes;
        var thin = new ThinCells(_options.MinExposure, _histories.YearsPooled(year), _histories.Sample(year));
        var preparation = new YearPreparation(
            year,
            [.. _histories.Pooled(year), .. rebuiltParities],
            OrderCount,
            thin,
            notes
        );
        var data = preparation.Prepare();
        if (preparation.DerivesBirths)
        {
            _yearsWithDerivedBirths.Add(year);
        }

        return data is null ? null : WithInherited(_log.Flagged(_squares[year].WithCohorts(_histories.Marked(data))));
    }

    private YearData WithInherited(YearData year) =>
        Observations.Inherited.FirstOrDefault(flags => flags.Year == year.Year) is { } inherited
            ? year with
            {
                AllFlags = year.AllFlags | inherited.OfAll,
                ParityFlags = year.ParityFlags | inherited.OfAll | inherited.OfOrders | inherited.OfParities,
                IntensityOnlyFlags = inherited.OfParities & ~(year.ParityFlags | inherited.OfAll | inherited.OfOrders),
            }
            : year;

    /// <summary>For registered births. A survey's sample is too small for these checks.</summary>
    private void Check(List<YearData> all)
    {
        var breaks = _options.Breaks;
        var fromHistories = Observations.LifeCourse.HistoryYears.Select(year => year.Year);
        var years = all.ExceptBy(fromHistories, year => year.Year).ToList();
        UnitChecks.Refuse(years);
        foreach (var year in years)
        {
            RateChecks.Check(year, _log);
            OrderChecks.Check(year, _log);
            ParityChecks.Check(year, _log);
            if (Observations.Has(SourceDoubts.FutureDates))
            {
                _log.Mark(year.Year, byOrder: false, Flag.Implausible);
            }
        }

        ParityFlows.Check(years, _log);
        LevelJumps.Check(years, breaks, _log);
        LikelyBreaks.Check(years, breaks, _log);

        foreach (var (before, year) in years.Zip(years.Skip(1)))
        {
            if (year.Year == before.Year + 1 && !breaks.Contains(year.Year))
            {
                ExposureJumps.Check(before, year, _log);
            }
        }

        ExposureJumps.CheckAcrossGaps(years, breaks, _log);
    }
}
