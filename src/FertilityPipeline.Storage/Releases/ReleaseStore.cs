using System.Text.Json;

namespace FertilityPipeline.Storage;

/// <summary>A release's file is not what its manifest says.</summary>
internal sealed class DamagedReleaseException(string message) : Exception(message);

/// <summary>
/// The published releases. One exists once its manifest does, and becomes current when <c>current.json</c> names it.
/// </summary>
internal sealed class ReleaseStore(IObjectStore files)
{
    public const string DiffKind = "diff";
    public const string RunKind = "run";
    public const string SweepKind = "sweep";
    public const string BacktestKind = "backtest";

    /// <summary>Stands for the run that waits for review.</summary>
    public const string CandidateWord = "candidate";

    /// <summary>Stands for the run to which going back leads.</summary>
    public const string PreviousWord = "previous";

    private const string CurrentPath = "current.json";

    /// <summary>A run asks for the same manifest again and again, and that of 700 regions has 5 MB.</summary>
    private static ParsedManifest? _lastRead;

    public string Location => files.Location;

    public ReleaseNames Names { get; } = new(files);

    public ReleaseHistory History { get; } = new(files);

    /// <summary>The current release's ID, by kind.</summary>
    public IReadOnlyDictionary<string, string> AllCurrent => CurrentIds(files.ReadAll(CurrentPath));

    public static string ManifestPath(string id) => $"releases/{id}/manifest.json";

    public static string PathOf(string id, string table, ReleasePart part) => $"releases/{id}/{table}/{part.Name}";

    public ReleaseManifest? Current(string kind) =>
        CurrentIds(files.ReadAll(CurrentPath)).TryGetValue(kind, out var id)
            ? Find(id)
                ?? throw new DamagedReleaseException(
                    $"The manifest of the current release {id} in {files.Location} is missing or damaged. "
                        + "Restore it, or run again with --replace."
                )
            : null;

    public ReleaseManifest? Find(string id)
    {
        if (id.Length == 0 || !id.All(char.IsAsciiHexDigitLower) || files.ReadAll(ManifestPath(id)) is not { } bytes)
        {
            return null;
        }

        if (_lastRead is not { } last || !bytes.AsSpan().SequenceEqual(last.Bytes))
        {
            StoreFormat.Check(
                StorageJson.TryRead(bytes, StorageJson.Default.StoreFormat)?.Format ?? 0,
                $"Release {id}"
            );
            _lastRead = last = new(bytes, StorageJson.TryRead(bytes, StorageJson.Default.ReleaseManifest));
        }

        return last.Manifest;
    }

    public IEnumerable<ReleaseManifest> NewestFirst() =>
        files.List("releases").Select(Find).OfType<ReleaseManifest>().OrderByDescending(release => release.Created);

    /// <summary>
    /// Stores a release without making it current, and mends any damaged file of one that is there already.
    /// <paramref name="open"/> gives a part's bytes, by table and position.
    /// </summary>
    /// <returns>The stored manifest: the earlier one, if the release was there.</returns>
    public ReleaseManifest Store(ReleaseManifest release, Func<string, int, Stream> open)
    {
        new PartFiles(files, this).Place(release, open);
        var stored = Find(release.Id);
        if (stored is null)
        {
            var manifest = JsonSerializer.SerializeToUtf8Bytes(release, StorageJson.Default.ReleaseManifest);
            files.Update(ManifestPath(release.Id), old =>
            {
                // Another process may have stored it meanwhile.
                stored = old is null ? null : StorageJson.TryRead(old, StorageJson.Default.ReleaseManifest);
                return stored is null ? manifest : old!;
            });
        }

        files.AsFolder()?.Reserve.Fill();
        return stored ?? release;
    }

    /// <summary>Null if there is none, or if <c>current.json</c> is damaged.</summary>
    public string? CurrentId(string kind) => ReadableIds(files.ReadAll(CurrentPath)).GetValueOrDefault(kind);

    /// <summary>
    /// <paramref name="check"/> is given the ID that would be displaced, and may throw. No other change comes between
    /// it and the switch.
    /// </summary>
    /// <returns>False if it was current already.</returns>
    public bool MakeCurrent(ReleaseManifest release, Action<string?>? check = null, ReleaseMove? move = null)
    {
        move ??= new ReleaseMove(ReleaseMove.Published, Postgres: false);

        // Read first, so that a damaged history stops the switch instead of failing after it.
        var last = History.Events.LastOrDefault(line => line.Kind == release.Kind);
        var before = CurrentId(release.Kind);
        if (before == release.Id)
        {
            if (last is null || last.Release != release.Id || (move.Postgres && !last.Postgres))
            {
                History.Add(release, move, last?.Action == ReleaseMove.Held ? last.Before : last?.Release, []);
            }

            return false;
        }

        files.Update(CurrentPath, old =>
        {
            var ids = ReadableIds(old);
            before = ids.GetValueOrDefault(release.Kind);
            check?.Invoke(before);
            ids[release.Kind] = release.Id;
            return JsonSerializer.SerializeToUtf8Bytes(ids, StorageJson.Default.DictionaryStringString);
        });
        History.Add(release, move, before, []);
        return true;
    }

    /// <summary>Makes a stored release its kind's candidate, in place of any other.</summary>
    public void Hold(ReleaseManifest release, IReadOnlyList<string> reasons, bool postgres)
    {
        if (
            History.Candidate(release.Kind) is not { } held
            || held.Release != release.Id
            || held.Postgres != postgres
            || !held.Reasons.SequenceEqual(reasons)
        )
        {
            History.Add(release, new ReleaseMove(ReleaseMove.Held, postgres), CurrentId(release.Kind), reasons);
        }
    }

    /// <summary>Each part's reader in turn, after its hash is checked.</summary>
    public IEnumerable<ParquetTableReader> Parts(
        ReleaseManifest release,
        string table,
        IEnumerable<ReleasePart>? only = null
    )
    {
        foreach (var part in only ?? release.Tables[table])
        {
            var path = PathOf(release.Id, table, part);
            var stream = part.File.OpenVerified(files, path)
                ?? throw new DamagedReleaseException(
                    $"{path} in {files.Location} is missing or damaged. "
                        + $"Repeat the {release.Kind} that made it to mend it."
                );
            using var reader = new ParquetTableReader(table, stream);
            yield return reader;
        }
    }

    public Frame Read(ReleaseManifest release, TableSchema schema)
    {
        var frame = new Frame(schema);
        foreach (var part in Parts(release, schema.Name))
        {
            part.AppendTo(frame);
        }

        return frame;
    }

    private static Dictionary<string, string> ReadableIds(byte[]? bytes) =>
        (bytes is null ? null : StorageJson.TryRead(bytes, StorageJson.Default.DictionaryStringString)) ?? [];

    private Dictionary<string, string> CurrentIds(byte[]? bytes) =>
        bytes is null
            ? []
            : StorageJson.TryRead(bytes, StorageJson.Default.DictionaryStringString)
                ?? throw new DamagedReleaseException(
                    $"{CurrentPath} in {files.Location} is damaged. Restore it, or run again with --replace."
                );

    private sealed record ParsedManifest(byte[] Bytes, ReleaseManifest? Manifest);
}
