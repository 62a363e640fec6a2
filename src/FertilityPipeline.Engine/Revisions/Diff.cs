using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Revisions;

/// <summary>
/// Compares two releases figure by figure, computing the states between them, and stores the result as a release.
/// </summary>
internal sealed class Diff(
    ArtifactStore store,
    ReleaseManifest old,
    ReleaseManifest now,
    int threads,
    Action<RunProgress>? report = null
)
{
    private readonly ReleaseStore _releases = new(store.Files);

    /// <returns>The stored diff, and for each country that could not be split in full, why.</returns>
    public (ReleaseManifest Release, IReadOnlyList<string> Warnings) Run()
    {
        if (
            old.Kind != now.Kind
            || !FigureCursor.TableNames.Any(table => old.Tables.ContainsKey(table) || now.Tables.ContainsKey(table))
        )
        {
            throw new RefusedInputException(
                $"Release {old.Id} is a {old.Kind} and {now.Id} is a {now.Kind}. Compare two runs or two sweeps."
            );
        }

        var countries = now
            .Countries.UnionBy(old.Countries, country => country.Code)
            .OrderBy(country => country.Code, StringComparer.Ordinal)
            .ToList();
        var changes = Parallelism
            .Map(countries, threads, country => new CountryChange(country.Code, old, now, store))
            .ToDictionary(change => change.Code);
        var between = Enumerable.Range(1, Attribution.States - 2).Select(state => Compute(state, changes)).ToList();

        var tables = new RevisionRows();
        var files = new Dictionary<string, StoredFile>
        {
            [RevisionsTable.Schema.Name] = store.Save(RevisionsTable.Schema, writer =>
            {
                foreach (var table in FigureCursor.TableNames)
                {
                    Compare(table, between, changes, tables, writer);
                }
            }),
            [RevisionSummaryTable.Schema.Name] = store.Save(tables.Summarise()),
            [RevisionCausesTable.Schema.Name] = store.Save(Describe(changes, tables.CountriesWith(Cause.Method))),
        };
        var artifact = new Artifact(
            StoreFormat.Version,
            $"{ReleaseStore.DiffKind}/{ContentKey.Of(files.Values.Select(file => file.Sha256))}",
            null,
            Settings.None.All,
            [],
            [],
            files
        );
        store.Commit(artifact);

        var indicators =
            old.Scope.Indicators is null || now.Scope.Indicators is null
                ? null
                : old.Scope.Indicators.Union(now.Scope.Indicators).ToList();
        var draft = Publication.Draft(
            ReleaseStore.DiffKind,
            now.Scope with
            {
                Indicators = indicators,
            },
            [.. now.Files.UnionBy(old.Files, file => (file.Path, file.Sha256))],
            countries,
            []
        );
        return (
            Publication.Store(draft with { Compares = [old.Id, now.Id] }, [artifact], store),
            [
                .. changes
                    .Values.Where(change => change.Fault is not null)
                    .Select(change => $"{change.Code}: {change.Fault}"),
            ]
        );
    }

    /// <summary>
    /// The artifacts that hold a state's tables, for the countries that differ. Jobs that either release ran are
    /// reused.
    /// </summary>
    private List<Artifact> Compute(int state, Dictionary<string, CountryChange> changes)
    {
        var countries = changes.Values.Select(change => change.State(state)).OfType<RequestedCountry>().ToList();
        try
        {
            return countries.Count == 0
                ? []
                : new LocalExecutor(store, threads, report).Complete(
                    StoredRequest.For(state == Attribution.States - 2 ? now : old, countries),
                    plan =>
                    {
                        var parts = plan.Artifacts.Where(artifact => artifact.Country is null).ToList();
                        parts.ForEach(part =>
                            part.Tables.Keys.Intersect(FigureCursor.TableNames)
                                .ToList()
                                .ForEach(table => store.Open(part, table).Dispose())
                        );
                        foreach (var (country, messages) in plan.Failures)
                        {
                            changes[country].Lose(state, messages[0]);
                        }

                        return parts;
                    }
                );
        }
        catch (RefusedInputException everyCountryFailed)
        {
            var lines = everyCountryFailed.Message.Split('\n');
            countries.ForEach(country =>
                changes[country.Code]
                    .Lose(
                        state,
                        Array.Find(lines, line => line.StartsWith($"{country.Code}: ", StringComparison.Ordinal))
                            ?? lines[0]
                    )
            );
            return [];
        }
    }

    private void Compare(
        string table,
        List<List<Artifact>> between,
        Dictionary<string, CountryChange> changes,
        RevisionRows tables,
        ParquetTableWriter writer
    )
    {
        // States often coincide, and then their table is read once.
        var cursors = new Dictionary<string, FigureCursor>();
        FigureCursor Open(IEnumerable<StoredFile> files, IEnumerable<ParquetTableReader> parts) =>
            string.Concat(files.Select(file => file.Sha256)) is var key && cursors.TryGetValue(key, out var open)
                ? open
                : cursors[key] = new FigureCursor(parts);
        FigureCursor Published(ReleaseManifest release) =>
            Open(
                (release.Tables.GetValueOrDefault(table) ?? []).Select(part => part.File),
                FigureCursor.PartsOf(_releases, release, table)
            );
        FigureCursor Computed(List<Artifact> parts) =>
            Open(parts.Select(part => part.Tables[table]), Read(parts, table));
        try
        {
            FigureCursor[] states =
            [
                Published(old),
                .. between.Select(parts => Computed(parts.FindAll(part => part.Tables.ContainsKey(table)))),
                Published(now),
            ];
            var values = new double?[states.Length];
            List<RevisionPart> parts = [];
            CountryChange? country = null;
            foreach (var id in FigureCursor.Align([.. cursors.Values]))
            {
                country = country?.Code == id.Country ? country : changes[id.Country];
                for (var state = 0; state < states.Length; state++)
                {
                    values[state] =
                        state is 0 or Attribution.States - 1 || country.State(state) is not null
                            ? states[state].Value
                            : values[state - 1];
                }

                Attribution.Split(values, country.Causes, parts);
                if (parts.Count > 0)
                {
                    tables.Add(table, id, states[0], states[^1], parts, writer);
                }
            }

            tables.Flush(writer);
        }
        finally
        {
            cursors.Values.ToList().ForEach(cursor => cursor.Dispose());
        }
    }

    private IEnumerable<ParquetTableReader> Read(List<Artifact> parts, string table)
    {
        foreach (var part in parts)
        {
            using var reader = new ParquetTableReader(table, store.Open(part, table));
            yield return reader;
        }
    }

    private Frame Describe(Dictionary<string, CountryChange> changes, IEnumerable<string> movedByMethod)
    {
        var stages = StoredRequest.MethodChanges(old, now).Values;
        var method =
            stages.Count > 0
                ? $"The method changed: {string.Join("; ", stages)}."
                : $"The releases were made by fertility {old.ProgramVersion} and {now.ProgramVersion}, "
                    + "and this one does not give the same figures as both.";
        var notes = changes
            .Values.SelectMany(change => change.Notes)
            .Concat(
                movedByMethod
                    .Where(code => stages.Count > 0 || changes[code].Fault is null)
                    .Select(code => new CauseNote(code, Cause.Method, method))
            );
        var rows = new Frame(RevisionCausesTable.Schema);
        foreach (var (country, cause, description) in notes.OrderBy(note => note.Cause))
        {
            rows.Add(country, cause.Text(), description);
        }

        return rows.Sorted();
    }
}
