namespace FertilityPipeline.Demography.Preparation;

/// <summary>Applies the declared corrections to a copy of the observations. The stored ones stay as they were read.</summary>
internal static class Corrections
{
    public static CountryObservations Apply(CountryObservations observations, IAnalysisOptions options, PreparationLog log)
    {
        foreach (var correction in options.Corrections)
        {
            var years = observations.Schedules.Select(schedule => schedule.Year).Union(observations.Tables.Select(table => table.Year)).Where(correction.Years.Covers).ToList();
            var applied = 0;
            foreach (var year in years)
            {
                var plain = observations.Schedules.Where(schedule => schedule.Year == year && correction.IsAbout((Measure)schedule.Quantity)).ToList();
                var raw = observations.Tables.Where(table => table.Year == year && correction.IsAbout(table.Measure)).ToList();
                List<RawTable> before = [.. plain.GroupBy(schedule => schedule.Order is not null).Select(AsTable), .. raw];
                if (before.Count == 0)
                {
                    continue;
                }

                var after = Correct(correction, before, log);
                var plainCount = before.Count - raw.Count;
                observations = observations with
                {
                    Schedules = [.. observations.Schedules.Except(plain).Concat(after[..plainCount].OfType<RawTable>().SelectMany(AsSchedules)).OrderBy(schedule => schedule.Year)],
                    Tables = [.. observations.Tables.Except(raw), .. after[plainCount..].OfType<RawTable>()],
                };
                applied++;
            }

            // The years may have been cut, so this is no error.
            if (applied == 0)
            {
                log.Note(null, "correction_unused", Severity.Warning, $"The input has no {correction.Of} in {correction.Years}, so this correction changes nothing: {correction.Reason}");
            }
        }

        return observations;
    }

    private static RawTable AsTable(IEnumerable<ObservedSchedule> set) => new((Measure)set.First().Quantity, Shape.Square, set.First().Year,
    [
        .. set.SelectMany(schedule => schedule.Values.Select((value, index) => new RawCell(
            Band.Of(Ages.Youngest + index), schedule.Order is not { } order ? Band.All : order.IsOpen ? Band.From(order.Number) : Band.Of(order.Number), value))),
    ]);

    private static IEnumerable<ObservedSchedule> AsSchedules(RawTable table) => table.Cells.Chunk(Ages.Count).Select(cells => new ObservedSchedule(
        (Quantity)table.Measure, table.Year, table.OrderCount == 0 ? null : new BirthOrder(cells[0].Order.First, cells[0].Order.IsOpen), [.. cells.Select(cell => cell.Value)]));

    /// <summary>The tables in the same places; null for one that is dropped.</summary>
    private static List<RawTable?> Correct(Correction correction, List<RawTable> tables, PreparationLog log)
    {
        var (year, measure) = (tables[0].Year, tables[0].Measure);
        var (after, change) = correction.Drops ? (tables.ConvertAll(table => correction.DropsOrdersOnly && table.OrderCount == 0 ? table : null), correction.DropsOrdersOnly ? "by order left out" : "left out")
            : correction.Value is { } value ? SetOne(correction, value, tables)
            : Multiply(correction, tables);

        // Women on 1 January also close the year before, and a cohort's year of age runs on into the next.
        var isByOrder = measure is Measure.Intensity or Measure.Census || (correction.Order is not null && tables.Zip(after).All(pair => pair.First.OrderCount > 0 || pair.First.Cells.SequenceEqual(pair.Second!.Cells)));
        foreach (var touched in measure == Measure.Population ? [year - 1, year] : tables.Exists(table => table.Shape == Shape.CohortAge) || measure == Measure.Census ? [year, year + 1] : new[] { year })
        {
            log.Mark(touched, isByOrder || correction.DropsOrdersOnly, Flag.Corrected);
        }

        log.Note(year, Flag.Corrected.ToText(), Severity.Info, $"Correction of {correction.Of}, {change}: {correction.Reason}");
        return after;
    }

    private static (List<RawTable?>, string) Multiply(Correction correction, List<RawTable> tables)
    {
        var count = tables.Sum(table => table.Cells.Count(correction.Names));
        var after = tables.ConvertAll(table => Changed(table, cell => correction.Names(cell) ? cell.Value * correction.Factor!.Value : cell.Value));
        return count == 0 ? throw Misfit(correction, tables[0], "names no cell of the input. Give ages and orders as the source has them")
            : (correction.Order is null ? [.. after] : WithTotalsFollowing(tables, after), Invariant($"{count} cells multiplied by {correction.Factor}"));
    }

    private static (List<RawTable?>, string) SetOne(Correction correction, double value, List<RawTable> tables)
    {
        var shape = tables.Min(table => table.Shape);
        var own = tables.FindAll(table => table.OrderCount > 0 == correction.Order is not null && (table.Shape == shape || shape == Shape.LowerTriangle));
        if (own.SelectMany(table => table.Cells.Where(correction.Names)).ToList() is not [var named])
        {
            throw Misfit(correction, tables[0], "must name exactly one cell to give it a value. Give its age and order as the source has them, or use multiply");
        }

        if (correction.Was is { } was && !(Math.Abs(named.Value - was) <= 1e-9 * was))
        {
            throw Misfit(correction, tables[0], Invariant($"expects {was}, but the source now has {named.Value}. Remove the correction, or bring it up to date"));
        }

        // A new total is shared among the orders as the old one was.
        var after = tables.ConvertAll(table => own.Contains(table) ? Changed(table, cell => correction.Names(cell) ? value : cell.Value)
            : correction.Order is null && table.Shape == shape && named.Value > 0 && AddsUp(table, named) ? Changed(table, cell => cell.Age == named.Age ? cell.Value * value / named.Value : cell.Value)
            : table);
        return (correction.Order is null ? [.. after] : WithTotalsFollowing(tables, after), Invariant($"at {MeasureNames.OfCell(tables[0].Measure, named)} from {named.Value} to {value}"));
    }

    /// <summary>A total that was the sum of its orders stays so. One that was not is the source's own figure, and is kept.</summary>
    private static List<RawTable?> WithTotalsFollowing(List<RawTable> before, List<RawTable> after) =>
    [
        .. after.Select(table => table.OrderCount == 0 && before.FindIndex(other => other.OrderCount > 0 && other.Shape == table.Shape) is var index and >= 0
            ? Changed(table, total => AddsUp(before[index], total) ? Math.Max(0, total.Value + (SumAt(after[index], total.Age) - SumAt(before[index], total.Age))) : total.Value)
            : table),
    ];

    private static bool AddsUp(RawTable orders, RawCell total) => Math.Abs(SumAt(orders, total.Age) - total.Value) <= (0.001 * total.Value) + (orders.Measure == Measure.Rate ? 5e-5 : 0.05);

    private static double SumAt(RawTable table, Band age) => table.Cells.Where(cell => cell.Age == age && cell.Value > 0).Sum(cell => cell.Value);

    private static RawTable Changed(RawTable table, Func<RawCell, double> value) => table with { Cells = Array.ConvertAll(table.Cells, cell => cell with { Value = value(cell) }) };

    private static BadCountryException Misfit(Correction correction, RawTable table, string fault) =>
        new(Invariant($"The correction of {correction.Of} in {table.Year} ({correction.Reason}) {fault}."));
}
