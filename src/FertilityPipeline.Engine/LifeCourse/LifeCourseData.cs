namespace FertilityPipeline.Engine;

/// <summary>A figure that comes from durations or events. <c>Declared</c> is its indicator's name in the catalogue.</summary>
internal readonly record struct LifeCourseFigure(string Declared, FigureKey Key, Figure Figure);

/// <summary>
/// A country's durations and events, ready for the methods. Their years need not be those of its births, and no setting after
/// ingest reaches them, so ingest computes their figures once for runs and sweeps alike.
/// </summary>
internal sealed record LifeCourseData(IReadOnlyList<DurationYear> Durations, IReadOnlyDictionary<string, List<EventYear>> Events, IReadOnlyList<(int Year, Figure Tfr)> Recent)
{
    public static List<LifeCourseFigure> Figures(LifeCourseObservations observations, Settings settings, List<QualityNote> notes)
    {
        if (observations.IsEmpty)
        {
            return [];
        }

        var byEvent = observations.Events.ToLookup(events => events.Event);
        var data = new LifeCourseData(
            DurationYears.Prepare(observations.Durations, settings),
            byEvent.Where(series => series.Key != ObservedEvents.RecentBirths).ToDictionary(series => series.Key, series => EventYears.Prepare([.. series], observations, settings, notes)),
            [.. byEvent[ObservedEvents.RecentBirths].GroupBy(events => events.Year).Select(year => (year.Key, RecentTfr([.. year])))]);
        return [.. Catalogue.Period.SelectMany(indicator => (indicator.OfLifeCourse?.Invoke(data) ?? []).Select(row => new LifeCourseFigure(indicator.Name, row.Key, row.Figure)))];
    }

    private static Figure RecentTfr(List<ObservedEvents> year)
    {
        var seen = SeenAges.Of(EventRates.Find(year, EventQuantity.Exposure)!.Values);
        return seen.AreEnough ? Figure.Of(EventRates.Of(year).Incidence!.Total, seen.FlagsFrom(Ages.FirstRequired)) : Figure.Missing(Flag.UnseenAges);
    }
}
