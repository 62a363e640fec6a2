namespace FertilityPipeline.Cluster;

/// <summary>
/// Brings one published table to a release's content by replacing the rows of the countries that differ. A part that
/// the table holds already is not read.
/// </summary>
internal sealed class TableUpdate(Session session, ReleaseStore releases, ReleaseManifest release, string table)
{
    private readonly IReadOnlyList<ReleasePart> _parts = release.Tables.GetValueOrDefault(table) ?? [];

    /// <summary>What <c>published_tables</c> says of a table that holds this release's rows.</summary>
    public static string ContentOf(ReleaseManifest release, string table) =>
        string.Join(' ', (release.Tables.GetValueOrDefault(table) ?? []).Select(part => part.File.Sha256));

    /// <param name="content">What the table is on record as holding. Null has all of it written.</param>
    public void Apply(string? content)
    {
        var recorded = Recorded();
        var held = content?.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (held is null || !held.ToHashSet().SetEquals(recorded.Keys))
        {
            // It is new or altered, or an earlier version wrote it.
            PublishedTable.Delete(session, table, countries: null);
            held = [];
        }

        var digests = _parts
            .DistinctBy(HashOf)
            .ToDictionary(HashOf, part => recorded.GetValueOrDefault(HashOf(part)) ?? RowDigests.Of(Batches(part)));
        var before = Sum(held.Select(hash => recorded[hash]));
        var changed = RowDigests.Differing(before, Sum(_parts.Select(part => digests[HashOf(part)]))).ToHashSet();
        if (changed.Overlaps(before.Keys))
        {
            PublishedTable.Delete(session, table, changed.IsSupersetOf(before.Keys) ? null : changed);
        }

        foreach (var part in _parts.Where(part => changed.Overlaps(digests[HashOf(part)].Keys)))
        {
            foreach (var reader in releases.Parts(release, table, [part]))
            {
                BinaryCopy.Insert(session, table, reader, changed);
            }
        }

        Record(recorded.Keys, digests);
    }

    private static string HashOf(ReleasePart part) => part.File.Sha256;

    private static Dictionary<string, RowDigest> Sum(IEnumerable<Dictionary<string, RowDigest>> parts) =>
        parts
            .SelectMany(part => part)
            .AggregateBy(country => country.Key, default(RowDigest), (sum, country) => sum + country.Value)
            .ToDictionary();

    private IEnumerable<Frame> Batches(ReleasePart part) =>
        releases.Parts(release, table, [part]).SelectMany(reader => reader.Batches());

    /// <summary>By part, and then by country.</summary>
    private Dictionary<string, Dictionary<string, RowDigest>> Recorded() =>
        session
            .Query(
                "SELECT part, country, rows, digest FROM fertility_cluster.published_rows WHERE name = $1",
                row =>
                    (
                        Part: row.GetString(0),
                        Country: row.GetString(1),
                        Digest: new RowDigest(row.GetInt64(2), row.GetInt64(3))
                    ),
                table
            )
            .GroupBy(line => line.Part, line => (line.Country, line.Digest))
            .ToDictionary(part => part.Key, part => part.Where(line => line.Digest.Rows > 0).ToDictionary());

    private void Record(IEnumerable<string> recorded, Dictionary<string, Dictionary<string, RowDigest>> digests)
    {
        session.Execute(
            "DELETE FROM fertility_cluster.published_rows WHERE name = $1 AND part <> ALL($2)",
            table,
            digests.Keys.ToArray()
        );
        foreach (var part in digests.Keys.Except(recorded))
        {
            // A part without rows needs a line too, to be known.
            var lines = digests[part].DefaultIfEmpty(new("", default)).ToList();
            session.Execute(
                "INSERT INTO fertility_cluster.published_rows SELECT $1, $2, * FROM unnest($3, $4, $5)",
                table,
                part,
                lines.Select(line => line.Key).ToArray(),
                lines.Select(line => line.Value.Rows).ToArray(),
                lines.Select(line => line.Value.Sum).ToArray()
            );
        }

        session.Execute(
            "INSERT INTO fertility_cluster.published_tables VALUES ($1, "
                + "$2) ON CONFLICT (name) DO UPDATE SET content = $2",
            table,
            ContentOf(release, table)
        );
    }
}
