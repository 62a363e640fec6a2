using System.Data;

namespace FertilityPipeline.Cluster;

/// <summary>Compares every row that the views give with the store's current run.</summary>
internal static class PublishedCheck
{
    /// <summary>Null if the database shows another store.</summary>
    public static List<string>? Problems(Database database, IObjectStore store) =>
        database.Use(session =>
        {
            session.IsUnhurried = true;
            using var snapshot = session.Connection.BeginTransaction(IsolationLevel.RepeatableRead);
            var shown = ShownRelease.In(session);
            return shown?.BelongsTo(store) == false ? null : Problems(session, new ReleaseStore(store), shown).ToList();
        });

    private static IEnumerable<string> Problems(Session session, ReleaseStore releases, ShownRelease? shown)
    {
        var current = releases.CurrentId(ReleaseStore.RunKind);
        if (shown?.Id != current)
        {
            yield return $"fertility.release: shows {shown?.Id ?? "no release"}, and the current run is {current}.";
        }
        else if (!session.Has("fertility.release"))
        {
            yield return "fertility.release: the view is missing.";
        }

        if (shown is null || releases.Find(shown.Id) is not { } release)
        {
            yield break;
        }

        foreach (var table in release.Tables.Keys)
        {
            if (ProblemOf(session, releases.Parts(release, table)) is { } problem)
            {
                yield return $"fertility.{table}: {problem}";
            }
        }
    }

    private static string? ProblemOf(Session session, IEnumerable<ParquetTableReader> parts)
    {
        var schema = parts.First().Schema;
        var present = session.ColumnsOf(PublishedTable.View(schema.Name));
        if (schema.Columns.FirstOrDefault(column => !present.ContainsKey(column.Name)) is { } lost)
        {
            return present.Count == 0 ? "the view is missing." : $"the column {lost.Name} is missing.";
        }

        if (PublishedTable.Retyped(schema, present).FirstOrDefault() is { } retyped)
        {
            return $"the column {retyped.Name} has another type.";
        }

        var expected = RowDigests.Of(parts.SelectMany(part => part.Batches()));
        var found = RowDigests.Of(BinaryCopy.Read(session, schema));
        var (rows, expectedRows) = (found.Values.Sum(each => each.Rows), expected.Values.Sum(each => each.Rows));
        var countries = RowDigests.Differing(expected, found);
        var whose = countries is [""] ? "its rows" : $"the rows of {string.Join(", ", countries.Take(4))}";
        var others = countries.Count > 4 ? Invariant($" and {countries.Count - 4} more") : "";
        return countries.Count == 0
            ? null
            : Invariant(
                $"{whose}{others} are not the release's. It has {rows:N0} rows, and the release {expectedRows:N0}."
            );
    }
}
