using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Queries;

/// <summary>A run's populations, from the very results that its tables were made from.</summary>
internal sealed class StoredRun(ArtifactStore store, ReleaseManifest release)
{
    private static readonly string[] Stages = [new IngestStage().Name, new AdjustStage().Name];

    public ReleaseManifest Release { get; } =
        release.Kind == ReleaseStore.RunKind
            ? release
            : throw new RefusedInputException($"Release {release.Id} is a {release.Kind}. Choose a run.");

    public PopulationList Populations { get; } = PopulationList.Of(release);

    public FertilityAnalysis AnalysisOf(ReleaseCountry country)
    {
        try
        {
            var inputs = Release
                .Artifacts.Where(artifact =>
                    artifact.Country == country.Code && Stages.Contains(Artifact.StageOf(artifact.Address))
                )
                .Select(artifact => store.Get(artifact.Address))
                .ToList();
            return TempoRows.ReadAnalysis(
                country.Code,
                new Settings(StoredRequest.Completed(country.Settings)),
                table => store.Read(inputs, table)
            );
        }
        catch (DamagedArtifactException)
        {
            throw new DamagedReleaseException(
                $"The stored results of {country.Code} are missing or damaged. Repeat the run to make them again."
            );
        }
    }

    /// <summary>Whether <c>quality</c> has a row of this check for the population.</summary>
    public bool HasNote(string code, string check) =>
        QualityTable
            .ReadWithCountries(new ReleaseStore(store.Files).Read(Release, QualityTable.Schema))
            .Any(row => row.Country == code && row.Note.Check == check);
}
