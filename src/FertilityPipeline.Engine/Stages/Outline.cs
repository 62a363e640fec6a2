using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Stages;

/// <summary>
/// What a plan needs to know of a country's stored observations. It may list a year that turns out to give nothing.
/// </summary>
/// <param name="Observations">Their address and their years.</param>
/// <param name="ComputedJob">The address of the job that was run to find that out, if one was.</param>
internal sealed record Outline(StoredObservations Observations, string? ComputedJob = null)
{
    /// <summary>
    /// Which years get rebuilt parities, or rates, shows only in preparing them. So for a country where that is open,
    /// its own ingest job is run here, and the plan finds it done.
    /// </summary>
    public static Outline Of(CountryObservations observations, string address, Settings settings, ArtifactStore store)
    {
        var stored = new StoredObservations(
            address,
            [.. observations.FertilityYears],
            [.. observations.YearsWithOwnParities.Order()],
            observations.MostOrders
        )
        {
            EventYears = observations.LifeCourse.IsEmpty ? null : [.. observations.LifeCourse.Years],
        };
        var yearsByOrder = observations.YearsByOrder;
        var endsWithRates =
            stored.Years.Count == 0
            || observations.Schedules.Any(schedule =>
                schedule.Year == stored.Years[^1] && schedule.Quantity != Quantity.Births
            );
        if (yearsByOrder.IsSubsetOf(stored.ParityYears) && endsWithRates && settings.Options.Corrections.Count == 0)
        {
            return new(stored);
        }

        StoredObservations WithParities(IEnumerable<int> years) =>
            stored with
            {
                ParityYears = [.. stored.ParityYears.Union(years).Order()],
            };
        var stage = new IngestStage();
        var ingest = stage.Plan(
            new ReleaseCountry(observations.Country, IsStale: false, stored, settings.All),
            settings
        );
        try
        {
            store.DeleteDamaged([ingest.Address]);
            var isComputed = stage.Run(ingest, store);
            var years = PreparedRows.ReadYears(store.Read(store.Get(ingest.Address), PreparedRows.Table));
            var prepared = WithParities(
                years.Where(year => year.Has(Needs.Intensities, null)).Select(year => year.Year)
            );
            var lastRated = years
                .FindLast(year => year.Has(Needs.Rates, null) || year.Has(Needs.Intensities, null))
                ?.Year;
            return new(
                prepared with
                {
                    LastRatedYear = stored.Years.Any(year => year > lastRated) ? lastRated : null,
                },
                isComputed ? ingest.Address : null
            );
        }
        catch (Exception error) when (JobFailure.Of(ingest, error) is not null)
        {
            // The plan runs the job again, and reports its failure.
            return new(WithParities(yearsByOrder));
        }
    }

    /// <summary>Of observations that are stored already.</summary>
    public static StoredObservations Of(string country, string address, Settings settings, ArtifactStore store) =>
        Of(ObservationArtifact.Read(country, address, store), address, settings, store).Observations;
}
