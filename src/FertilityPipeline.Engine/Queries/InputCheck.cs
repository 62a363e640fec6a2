using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Snapshots;

namespace FertilityPipeline.Engine.Queries;

/// <summary>What one country's input gives: the period indicators that share the same years, and its notes.</summary>
internal sealed record CountryCheck(
    string Code,
    IReadOnlyList<(string Years, IReadOnlyList<string> Indicators)> Computable,
    IReadOnlyList<QualityNote> Notes
)
{
    public required string Name { get; init; }
}

/// <summary>Reads and prepares the sources as a run would, and writes nothing.</summary>
internal sealed record InputCheck(
    SourceReading Reading,
    IReadOnlyList<CountryCheck> Countries,
    IReadOnlyList<CountryFailure> Failures
)
{
    public static InputCheck Of(Pipeline pipeline, int threads)
    {
        PipelineChecks.Settings(pipeline, pipeline.Grid);
        using var fetched = FetchedSources.Of(
            pipeline,
            pipeline.Out is { } output && pipeline.Sources.Exists(source => source.Download is not null)
                ? ObjectStores.Open(output)
                : null
        );
        var populations = new PopulationReading(
            pipeline,
            SourceReader.Read(fetched.Sources, pipeline.Filter, threads),
            []
        );
        var reading = populations.Reading;
        PipelineChecks.SomethingToCompute(reading, hasLastGood: reading.Failed.Count > 0);
        var results = Parallelism.Map(reading.Countries, threads, object (observations) =>
        {
            try
            {
                return Check(observations, pipeline, populations.Hierarchy);
            }
            catch (BadCountryException bad)
            {
                return new CountryFailure(observations.Country, [bad.Message]);
            }
        });
        var unread = reading.Failed.Select(country => new CountryFailure(
            country.Country,
            [.. country.Problems.Select(problem => problem.ToString())]
        ));
        return new InputCheck(
            reading,
            [.. results.OfType<CountryCheck>()],
            [
                .. unread,
                .. fetched.Outages(reading).Select(outage => new CountryFailure(outage.Key, [.. outage])),
                .. results.OfType<CountryFailure>(),
            ]
        );
    }

    private static CountryCheck Check(CountryObservations observations, Pipeline pipeline, Hierarchy hierarchy)
    {
        var (country, notes) = FertilityAnalysis.Prepare(
            observations,
            hierarchy.SettingsOf(observations.Country).Options
        );
        var computable = Catalogue
            .Period.Named(pipeline.Indicators)
            .GroupBy(indicator => YearRanges.Of(Coverage.YearsOf(country, indicator)), indicator => indicator.Name)
            .Where(group => group.Key.Length > 0)
            .Select(group => (group.Key, (IReadOnlyList<string>)[.. group]));
        return new CountryCheck(country.Code, [.. computable], notes) { Name = hierarchy.List.NameOf(country.Code) };
    }
}
