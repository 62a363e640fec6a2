using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Applies the declared corrections to a copy of the observations. The stored ones stay as they were read.
/// </summary>
internal static class Corrections
{
    public static CountryObservations Apply(
        CountryObservations observations,
        IAnalysisOptions options,
        PreparationLog log
    )
    {
        foreach (var correction in options.Corrections)
        {
            var years = YearsOf(observations, correction);
            foreach (var year in years)
            {
                observations = Apply(observations, correction, year, log);
            }

            // The years may have been cut, so this is no error.
            if (years.Count == 0)
            {
                log.Note(
                    null,
                    "correction_unused",
                    Severity.Warning,
                    $"The input has no {correction.Of} in {correction.Years}, so this correction changes nothing: "
                        + $"{correction.Reason}"
                );
            }
        }

        WarnOfStandIns(observations, options, log);
        return observations;
    }

    /// <summary>Births and rates give each other, so to drop one of them does not leave the year out.</summary>
    private static void WarnOfStandIns(CountryObservations corrected, IAnalysisOptions options, PreparationLog log)
    {
        var drops = options.Corrections.Where(correction =>
            correction is { Value: null, Factor: null, DropsOrdersOnly: false, Measure: Measure.Births or Measure.Rate }
        );
        foreach (var drop in drops)
        {
            var other = drop with { Measure = drop.Measure == Measure.Births ? Measure.Rate : Measure.Births };
            foreach (var year in YearsOf(corrected, other))
            {
                log.Note(
                    year,
                    "drop_incomplete",
                    Severity.Warning,
                    $"The correction drops '{drop.Of}', but the year has '{other.Of}' too, which its figures now "
                        + "come from. To leave the year out, drop both."
                );
            }
        }
    }

    /// <summary>Those of a correction's years that have its measure.</summary>
    private static List<int> YearsOf(CountryObservations observations, Correction correction)
    {
        var ofSchedules = observations
            .Schedules.Where(schedule => correction.IsAbout((Measure)schedule.Quantity))
            .Select(schedule => schedule.Year);
        var ofTables = observations
            .Tables.Where(table => correction.IsAbout(table.Measure))
            .Select(table => table.Year);
        return [.. ofSchedules.Union(ofTables).Where(correction.Years.Covers)];
    }

    /// <summary>Plain schedules are corrected as tables too, so that one rule serves both.</summary>
    private static CountryObservations Apply(
        CountryObservations observations,
        Correction correction,
        int year,
        PreparationLog log
    )
    {
        var schedules = observations
            .Schedules.Where(schedule => schedule.Year == year && correction.IsAbout((Measure)schedule.Quantity))
            .ToList();
        var tables = observations
            .Tables.Where(table => table.Year == year && correction.IsAbout(table.Measure))
            .ToList();
        var ofSchedules = schedules.GroupBy(schedule => schedule.Order is not null).Select(AsTable).ToList();
        var after = new CorrectedYear(correction, [.. ofSchedules, .. tables]).Apply(log);
        var newSchedules = after[..ofSchedules.Count].OfType<RawTable>().SelectMany(AsSchedules);
        return observations with
        {
            Schedules =
            [
                .. observations.Schedules.Except(schedules).Concat(newSchedules).OrderBy(schedule => schedule.Year),
            ],
            Tables = [.. observations.Tables.Except(tables), .. after[ofSchedules.Count..].OfType<RawTable>()],
        };
    }

    private static RawTable AsTable(IEnumerable<ObservedSchedule> set)
    {
        var cells = set.SelectMany(schedule =>
            schedule.Values.Select(
                (value, index) => new RawCell(Band.Of(Ages.Youngest + index), BandOf(schedule.Order), value)
            )
        );
        return new((Measure)set.First().Quantity, Shape.Square, set.First().Year, [.. cells]);
    }

    private static Band BandOf(BirthOrder? order) =>
        order switch
        {
            null => Band.All,
            { IsOpen: true } open => Band.From(open.Number),
            { } closed => Band.Of(closed.Number),
        };

    private static IEnumerable<ObservedSchedule> AsSchedules(RawTable table) =>
        from cells in table.Cells.Chunk(Ages.Count)
        let order = table.OrderCount == 0
            ? default(BirthOrder?)
            : new BirthOrder(cells[0].Order.First, cells[0].Order.IsOpen)
        select new ObservedSchedule((Quantity)table.Measure, table.Year, order, [.. cells.Select(cell => cell.Value)]);
}
