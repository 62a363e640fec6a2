using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// A figure that comes from durations or events. <c>Declared</c> is its indicator's name in the catalogue.
/// </summary>
internal readonly record struct LifeCourseFigure(string Declared, FigureKey Key, Figure Figure);

/// <summary>
/// A country's durations and events, ready for the methods. Their years need not be those of its births, and no setting
/// after ingest reaches them, so ingest computes their figures once for runs and sweeps alike.
/// </summary>
internal sealed record LifeCourseData(
    IReadOnlyList<DurationYear> Durations,
    IReadOnlyDictionary<string, List<EventYear>> Events,
    IReadOnlyList<(int Year, Figure Tfr)> Recent
)
{
    /// <summary><paramref name="ofHistories"/> goes on all that was counted from birth histories.</summary>
    public static LifeCourseData Prepare(
        LifeCourseObservations observations,
        IAnalysisOptions options,
        Flag ofHistories,
        List<QualityNote> notes
    )
    {
        var byEvent = observations.Events.Where(events => !events.IsSample).ToLookup(events => events.Event);
        var durations = DurationYears.Prepare(observations.Durations, options, ofHistories, notes);
        var events = byEvent
            .Where(series => series.Key != ObservedEvents.RecentBirths)
            .ToDictionary(
                series => series.Key,
                series => EventYears.Prepare([.. series], observations, options, ofHistories, notes)
            );
        var surveys = byEvent[ObservedEvents.RecentBirths].GroupBy(births => births.Year);
        var samples = observations.Events.Where(events => events.IsSample).ToLookup(events => events.Year);
        Flag FlagsOf(int year) => ofHistories | HistoryYears.OfSize(samples, Enumerable.Range(year - 2, 3));
        return new LifeCourseData(
            durations,
            events,
            [.. surveys.Select(year => (year.Key, RecentTfr([.. year]).With(FlagsOf(year.Key))))]
        );
    }

    private static Figure RecentTfr(List<ObservedEvents> year)
    {
        if (EventRates.Find(year, EventQuantity.Exposure) is not { Values: var women })
        {
            return Figure.Missing(Flag.MissingData);
        }

        var (births, seen) = (EventRates.Find(year, EventQuantity.Events)!.Values, SeenAges.Of(women));
        return seen.AreEnough
            ? Figure.Of(RecentFertility.Tfr(births, women), seen.FlagsFrom(Ages.FirstRequired))
            : Figure.Missing(Flag.UnseenAges);
    }
}
