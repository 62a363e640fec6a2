namespace FertilityPipeline.Engine;

/// <summary>A country's data cannot be computed under its settings. The other countries go on.</summary>
internal sealed class BadCountryException(string message) : Exception(message);

/// <summary>Turns observations into births, rates and intensities, as far as each year allows, and notes what it did.</summary>
internal static class CountryPreparation
{
    public static (CountryData Country, List<QualityNote> Notes) Prepare(CountryObservations observations, Settings settings)
    {
        List<QualityNote> notes = [];
        var log = new PreparationLog(notes);
        observations = Corrections.Apply(observations, settings, log);
        var squares = InSquares(observations, log);
        MarkedYears.Carry(observations.Marks, squares, settings, log);
        observations = observations with { Schedules = [.. squares.SelectMany(year => year.Schedules)] };

        var orders = CommonOrders(observations, settings, notes);
        var minExposure = Values.Number(settings[Setting.MinExposure]);
        var histories = new HistoryYears(observations, settings);
        var preparations = new Dictionary<int, YearPreparation>();
        YearData? Prepared(int year, IEnumerable<ObservedSchedule> more)
        {
            preparations[year] = new YearPreparation(year, [.. histories.Pooled(year), .. more], orders, minExposure, histories.IsTruncated(year) ? [] : notes)
            {
                YearsPooled = histories.YearsPooled(year),
            };
            return preparations[year].Prepare() is { } data ? log.Flagged(squares.Find(square => square.Year == year)!.WithCohorts(histories.Marked(data))) : null;
        }

        var years = squares.Where(year => year.Schedules.Count > 0).Select(year => Prepared(year.Year, [])).OfType<YearData>().ToList();
        var breaks = Declarations.Breaks(settings);
        Check([.. years.ExceptBy(observations.LifeCourse.HistoryYears.Select(year => year.Year), year => year.Year)], breaks, log);
        years = new ParityRebuild(orders, observations.Tables.Where(table => table.Measure == Measure.Census), breaks, log)
            .Apply(years.ConvertAll(log.Flagged), (year, more) => Prepared(year, more)!);
        var country = new CountryData(observations.Country, orders, NarrowAges.Flagged(years, observations.Notes), LifeCourseData.Figures(observations.LifeCourse, settings, notes));
        notes.AddRange(histories.Notes());

        if (preparations.Values.Where(year => year.DerivesBirths).Select(year => year.Year).ToList() is { Count: > 0 } derived)
        {
            notes.Add(new(null, "births_by_order_derived", Severity.Info,
                $"Births by order in {Values.Ranges(derived)} are intensities times parity exposures, so they lack the births in blank cells."));
        }

        notes.AddRange(Coverage.Notes(country, preparations.Keys).Concat(MissingInputs.Notes(country, observations)));

        // A year with rebuilt parities is prepared twice.
        return (country, [.. observations.Notes, .. notes.Distinct()]);
    }

    /// <summary>What a plan needs to know of the observations. It may list a year that turns out to give nothing.</summary>
    public static StoredObservations Outline(CountryObservations observations, string address)
    {
        var kinds = observations.Schedules.Select(schedule => (schedule.Year, Measure: (Measure)schedule.Quantity, Orders: schedule.Order?.Number ?? 0))
            .Concat(observations.Tables.Select(table => (table.Year, table.Measure, Orders: table.OrderCount)))
            .ToList();
        HashSet<int> ByOrder(params Measure[] measures) => [.. kinds.Where(kind => kind.Orders > 0 && measures.Contains(kind.Measure)).Select(kind => kind.Year)];
        var births = ByOrder(Measure.Births, Measure.Rate);
        var parityYears = ByOrder(Measure.Intensity).Union(births.Intersect(ByOrder(Measure.Exposure))).ToList();
        return new StoredObservations(
            address,
            [.. observations.FertilityYears],
            [.. parityYears.Union(births.IsSubsetOf(parityYears) ? [] : YearsWithIntensities(observations) ?? births).Order()],
            kinds.Max(kind => (int?)kind.Orders) ?? 0)
        {
            EventYears = observations.LifeCourse.IsEmpty ? null : [.. observations.LifeCourse.Years],
        };
    }

    /// <summary>Which years can be rebuilt shows only in preparing them. Null if that fails until a correction is declared.</summary>
    private static IEnumerable<int>? YearsWithIntensities(CountryObservations observations)
    {
        try
        {
            return Prepare(observations with { LifeCourse = new() }, Settings.Default).Country.ParityYears;
        }
        catch (BadCountryException)
        {
            return null;
        }
    }

    private static List<SquareYear> InSquares(CountryObservations observations, PreparationLog log)
    {
        var (plain, shapes, fertile) = (observations.Schedules.ToLookup(schedule => schedule.Year), new LexisShapes(observations.Tables), observations.FertilityYears.ToHashSet());
        return [.. plain.Select(year => year.Key).Union(fertile).Order().Select(year => new SquareYear(year, plain[year], shapes, log, fertile.Contains(year) && observations.Tables.Count > 0))];
    }

    /// <summary>For registered births. A survey's sample is too small for these checks.</summary>
    private static void Check(List<YearData> years, int[] breaks, PreparationLog log)
    {
        RateChecks.RefuseWrongUnit(years);
        years.ForEach(year => RateChecks.Check(year, log));
        foreach (var (before, year) in years.Zip(years.Skip(1)).Where(pair => pair.Second.Year == pair.First.Year + 1 && !breaks.Contains(pair.Second.Year)))
        {
            ExposureJumps.Check(before, year, log);
        }

        ExposureJumps.CheckAcrossGaps(years, breaks, log);
        LikelyBreaks.Check(years, breaks, log);
    }

    /// <summary>A series must mean the same in every year, so all years are pooled to the lowest open order among them.</summary>
    private static int CommonOrders(CountryObservations observations, Settings settings, List<QualityNote> notes)
    {
        var open = observations.Schedules.Where(schedule => schedule.Order is { IsOpen: true }).Select(schedule => schedule.Order!.Value.Number).ToList();
        if (open.Count == 0)
        {
            return 0;
        }

        // A census matters only where it may start the series: after the years that have parities of their own.
        var supplied = observations.Schedules.Where(schedule => schedule is { Quantity: Quantity.Intensity or Quantity.Exposure, Order: not null }).Max(schedule => (int?)schedule.Year);
        open.AddRange(observations.Tables.Where(table => table is { Measure: Measure.Census, OrderCount: > 1 } && !(table.Year < supplied)).Select(table => table.OrderCount));
        var orders = open.Min();
        int? wanted = settings[Setting.OpenParity] == Setting.OpenParity.Default ? null : Values.Integer(settings[Setting.OpenParity]) + 1;
        if (wanted > orders)
        {
            notes.Add(new(null, "open_parity", Severity.Warning,
                Invariant($"{Setting.OpenParity.Key} is {wanted - 1}, but the input pools all parities from {orders - 1}, so that is the open parity.")));
        }
        else if (wanted is null && open.Max() > orders)
        {
            notes.Add(new(null, "open_parity", Severity.Warning, Invariant($"Part of the input pools all orders from {orders}, so all of it is pooled there.")));
        }

        return Math.Min(orders, wanted ?? orders);
    }
}
