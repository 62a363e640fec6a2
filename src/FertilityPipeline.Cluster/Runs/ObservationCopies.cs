using System.Text.Json;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>An artifact and its files, in the order of their tables' names.</summary>
internal sealed record ObservationCopy(Artifact Artifact, byte[][] Files);

/// <summary>Workers cannot read the sources, so damaged observations are mended from a copy in the database.</summary>
internal static class ObservationCopies
{
    public static List<ObservationCopy> Take(RunRequest request, ArtifactStore store)
    {
        List<ObservationCopy> copies = [];
        var current = request.Countries.Select(country => country.Current?.Address).OfType<string>().ToHashSet();
        foreach (
            var address in current.Union(
                request.Countries.Select(country => country.LastGood?.Address).OfType<string>()
            )
        )
        {
            try
            {
                var artifact = store.Get(address);
                copies.Add(
                    new ObservationCopy(
                        artifact,
                        [
                            .. TablesOf(artifact)
                                .Select(table =>
                                {
                                    using var content = store.Open(artifact, table);
                                    return content.ReadAll();
                                }),
                        ]
                    )
                );
            }
            catch (DamagedArtifactException) when (!current.Contains(address))
            {
                // The plan reports a lost fallback, if it comes to need it.
            }
            catch (DamagedArtifactException damaged)
            {
                throw new IOException(
                    $"{damaged.Message} It was written to {store.Files.Location} a moment ago: check the disk.",
                    damaged
                );
            }
        }

        return copies;
    }

    public static void Save(Session session, long run, IEnumerable<ObservationCopy> copies)
    {
        foreach (var (artifact, files) in copies)
        {
            var record = JsonSerializer.SerializeToUtf8Bytes(artifact, StorageJson.Default.Artifact);
            session.Execute(
                "INSERT INTO fertility_cluster.observations VALUES ($1, $2, $3, $4)",
                run,
                artifact.Address,
                record,
                files
            );
        }
    }

    /// <returns>Whether any had to be mended.</returns>
    public static bool Mend(Database database, long run, ArtifactStore store)
    {
        var lost = database
            .Use(session =>
                session.Column<string>("SELECT address FROM fertility_cluster.observations WHERE run = $1", run)
            )
            .FindAll(address => store.Find(address) is null);
        foreach (
            var (artifact, files) in lost.SelectMany(address => database.Use(session => Read(session, run, address)))
        )
        {
            store.Restore(artifact, TablesOf(artifact).Zip(files).ToDictionary());
            database.Log($"Restored the observations of {artifact.Country} in {store.Files.Location}.");
        }

        return lost.Count > 0;
    }

    private static IEnumerable<string> TablesOf(Artifact artifact) =>
        artifact.Tables.Keys.Order(StringComparer.Ordinal);

    private static List<ObservationCopy> Read(Session session, long run, string address) =>
        session.Query(
            "SELECT artifact, files FROM fertility_cluster.observations WHERE run = $1 AND address = $2",
            row => new ObservationCopy(
                JsonSerializer.Deserialize(row.GetFieldValue<byte[]>(0), StorageJson.Default.Artifact)!,
                row.GetFieldValue<byte[][]>(1)
            ),
            run,
            address
        );
}
