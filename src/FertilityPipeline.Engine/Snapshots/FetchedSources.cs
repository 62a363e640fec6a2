using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Sources.Downloads;

namespace FertilityPipeline.Engine.Snapshots;

/// <summary>
/// A pipeline's sources, with each download replaced by what was fetched or by its snapshot. Only <see cref="Keep"/>
/// writes.
/// </summary>
internal sealed class FetchedSources : IDisposable
{
    public const string FileKind = "snapshot";

    private readonly SnapshotStore? _store;
    private readonly List<Source> _sources;
    private readonly List<(int Rank, Snapshot Snapshot, bool IsChanged)> _used = [];
    private readonly List<IDisposable> _payloads = [];

    private FetchedSources(Pipeline pipeline, IObjectStore? output) =>
        (_sources, _store) = ([.. pipeline.Sources], output is null ? null : new SnapshotStore(output));

    public IReadOnlyList<Source> Sources => _sources;

    /// <exception cref="IOException">A download failed, and there is no snapshot to fall back on.</exception>
    public static FetchedSources Of(Pipeline pipeline, IObjectStore? output)
    {
        var fetched = new FetchedSources(pipeline, output);
        try
        {
            if (pipeline.Sources.Exists(source => source.Download is not null))
            {
                fetched.FetchAll(pipeline);
            }

            return fetched;
        }
        catch
        {
            fetched.Dispose();
            throw;
        }
    }

    /// <summary>Why each country of a source that could not be refreshed is stale.</summary>
    public ILookup<string, string> Outages(SourceReading reading) =>
        _used
            .Where(used => used.Snapshot.Failure is not null)
            .SelectMany(used =>
                CountriesOf(used.Rank, reading)
                    .Select(country =>
                        (
                            country,
                            message: Invariant(
                                $"{used.Snapshot.Source} could not be downloaded: {used.Snapshot.Failure}. "
                                    + $"Its snapshot of {used.Snapshot.Fetched:yyyy-MM-dd} is used."
                            )
                        )
                    )
            )
            .ToLookup(outage => outage.country, outage => outage.message);

    /// <summary>For the manifest, which so names the snapshots that repeat its run.</summary>
    public IEnumerable<InputFile> Files(SourceReading reading) =>
        _used.Select(used => new InputFile(
            used.Snapshot.Source,
            used.Snapshot.Sha256,
            FileKind,
            [.. CountriesOf(used.Rank, reading)]
        ));

    public void Keep()
    {
        foreach (var (rank, snapshot, _) in _used.Where(used => used.IsChanged))
        {
            _store!.Keep(_sources[rank].Download!, snapshot, _sources[rank].Content!);
        }
    }

    public void Dispose() => _payloads.ForEach(payload => payload.Dispose());

    private static IEnumerable<string> CountriesOf(int rank, SourceReading reading) =>
        reading
            .Files.Where(file => file.Rank == rank)
            .SelectMany(file => file.Countries)
            .Distinct()
            .Order(StringComparer.Ordinal);

    private void FetchAll(Pipeline pipeline)
    {
        using var downloader = new Downloader();
        for (var rank = 0; rank < _sources.Count; rank++)
        {
            if (_sources[rank] is not { Download: { } download } source)
            {
                continue;
            }

            var last = download.Snapshot is { } pinned ? Pinned(download, pinned) : _store?.LastGood(download);
            var fetches = !pipeline.IsOffline && download.Snapshot is null;
            if (!fetches && last is null)
            {
                throw new RefusedInputException(
                    $"The output has no snapshot of {download.Name}. Run once without --offline."
                );
            }

            var (snapshot, content) = fetches ? Refresh(source, last, downloader, pipeline.Filter) : (last!, null);
            _sources[rank] = source with { Content = content ?? (() => _store!.Open(snapshot.Sha256)) };
            _used.Add((rank, snapshot, snapshot != last));
        }
    }

    private Snapshot Pinned(Download download, string sha256) =>
        _store?.Has(sha256) == true
            ? new Snapshot(StoreFormat.Version, download.Name, sha256, default, new Validators(null, null), null)
            : throw new RefusedInputException(
                $"The output has no snapshot {sha256} of {download.Name}. "
                    + "Take the hash from a release's manifest, or remove 'snapshot'."
            );

    private (Snapshot Snapshot, Func<Stream>? Content) Refresh(
        Source source,
        Snapshot? last,
        Downloader downloader,
        SourceFilter filter
    )
    {
        try
        {
            if (downloader.Fetch(source.Download!, last?.Validators) is not { } payload)
            {
                return (last! with { Failure = null }, null);
            }

            _payloads.Add(payload);
            if (payload.Sha256 == last?.Sha256)
            {
                return (last with { Validators = payload.Validators, Failure = null }, null);
            }

            // A file that arrived whole may still be an error text or half a table, and must not displace a good one.
            return last is not null && SourceReader.FaultOf(source with { Content = payload.Open }, filter) is { } fault
                ? (last with { Failure = $"what came cannot be read ({fault.TrimEnd('.')})" }, null)
                : (
                    new Snapshot(
                        StoreFormat.Version,
                        source.Path,
                        payload.Sha256,
                        DateTimeOffset.UtcNow,
                        payload.Validators,
                        null
                    ),
                    payload.Open
                );
        }
        catch (DownloadFailedException failure)
        {
            return last is not null
                ? (last with { Failure = failure.Message }, null)
                : throw new IOException(
                    $"{source.Path} could not be downloaded: {failure.Message}. "
                        + "There is no earlier snapshot to use instead."
                );
        }
    }
}
