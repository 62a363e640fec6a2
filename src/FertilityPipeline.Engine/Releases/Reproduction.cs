using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Engine.Releases;

/// <summary>How a recomputed table compares with the published one. <c>Difference</c> is null if they agree.</summary>
internal sealed record ReproducedTable(string Table, long Rows, bool IsIdentical, string? Difference);

/// <summary>
/// Computes a release again in a scratch folder, from nothing but its stored observations and settings.
/// </summary>
internal static class Reproduction
{
    /// <summary>
    /// What values may differ by between types of processor, relative to the larger of 1 and their size.
    /// </summary>
    public const double Tolerance = 1e-7;

    public static List<ReproducedTable> Of(
        ReleaseManifest release,
        ArtifactStore store,
        int threads,
        Action<RunProgress>? report = null
    )
    {
        if (release.Compares is { } compared)
        {
            throw new RefusedInputException(
                $"Release {release.Id} is a diff. Recompute the two that it compares, {string.Join(" and ", compared)}."
            );
        }

        using var folder = new ScratchFolder("verify");
        var scratch = new ArtifactStore(new FolderStore(folder.Location));
        foreach (var country in release.Countries)
        {
            CopyObservations(release, country, store, scratch);
        }

        var again = new LocalExecutor(scratch, threads, report).Complete(StoredRequest.Of(release), plan =>
            Publication.Store(plan, scratch)
        );
        return
        [
            .. release.Tables.Keys.Select(table =>
                Compare(table, new(store.Files), release, new(scratch.Files), again)
            ),
        ];
    }

    private static void CopyObservations(
        ReleaseManifest release,
        ReleaseCountry country,
        ArtifactStore store,
        ArtifactStore scratch
    )
    {
        var lost = new DamagedReleaseException(
            $"The stored observations of {country.Code} are missing or damaged, "
                + $"so release {release.Id} cannot be recomputed."
        );
        var listed = release.Artifacts.FirstOrDefault(artifact => artifact.Address == country.Observations.Address)
            ?? throw lost;
        scratch.Restore(
            new Artifact(StoreFormat.Version, listed.Address, country.Code, Settings.None.All, [], [], listed.Tables),
            listed.Tables.ToDictionary(
                table => table.Key,
                table =>
                {
                    using var content = store.OpenWhole(table.Value) ?? throw lost;
                    return content.ReadAll();
                }
            )
        );
    }

    private static ReproducedTable Compare(
        string table,
        ReleaseStore published,
        ReleaseManifest release,
        ReleaseStore scratch,
        ReleaseManifest again
    )
    {
        var (parts, newParts) = (release.Tables[table], again.Tables.GetValueOrDefault(table));
        var (rows, newRows) = (parts.Sum(part => part.File.Rows), newParts?.Sum(part => part.File.Rows));
        var isIdentical =
            newParts?.Select(part => part.File.Sha256).SequenceEqual(parts.Select(part => part.File.Sha256)) == true;
        return new ReproducedTable(
            table,
            rows,
            isIdentical,
            isIdentical ? null
                : newRows != rows ? Invariant($"it has {rows:N0} rows, and {newRows ?? 0:N0} when recomputed")
                : Difference(Rows(published.Parts(release, table)), Rows(scratch.Parts(again, table)))
        );
    }

    private static IEnumerable<(Frame Frame, int Row)> Rows(IEnumerable<ParquetTableReader> parts) =>
        parts
            .SelectMany(part => part.Batches())
            .SelectMany(batch => Enumerable.Range(0, batch.RowCount).Select(row => (batch, row)));

    /// <summary>Columns that the table has gained since are passed over.</summary>
    private static string? Difference(
        IEnumerable<(Frame Frame, int Row)> published,
        IEnumerable<(Frame Frame, int Row)> recomputed
    )
    {
        static object? Cell(Frame frame, int column, int row) =>
            column < 0
                ? null
                : frame.Columns[column] switch
                {
                    TextColumn text => text[row],
                    IntegerColumn integers => integers[row],
                    var numbers => ((NumberColumn)numbers)[row],
                };

        var (count, number, first) = (0L, 0L, (string?)null);
        int[]? places = null;
        foreach (var (old, now) in published.Zip(recomputed))
        {
            number++;
            places ??= [.. old.Frame.Schema.Columns.Select(column => now.Frame.Schema.IndexOf(column.Name))];
            for (var column = 0; column < places.Length; column++)
            {
                var (a, b) = (Cell(old.Frame, column, old.Row), Cell(now.Frame, places[column], now.Row));
                if (
                    a is double x && b is double y
                        ? Math.Abs(x - y) > Tolerance * Math.Max(1, Math.Abs(x))
                        : !Equals(a, b)
                )
                {
                    count++;
                    first ??= Invariant(
                        $"{old.Frame.Schema.Columns[column].Name} in row {number} is {a ?? "empty"}, "
                            + $"and {b ?? "empty"} when recomputed"
                    );
                }
            }
        }

        return first is null ? null : Invariant($"{first} ({count:N0} such in all)");
    }
}
