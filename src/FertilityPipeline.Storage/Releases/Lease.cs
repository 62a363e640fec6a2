using System.Diagnostics;
using System.Text.Json;

namespace FertilityPipeline.Storage;

/// <summary>
/// Who is using the store. A process renews its lease. That of a cluster run, which outlives every process, has no
/// expiry and is removed when the run ends; <c>Store</c> is the location under which the cluster knows it.
/// </summary>
internal sealed record LeaseFile(
    int Format,
    string Holder,
    bool IsExclusive,
    DateTimeOffset? Expires,
    string? Machine,
    int? Process,
    string? Store,
    long? Run
);

/// <summary>
/// Keeps <c>gc</c> and the store's users apart. Each side writes its lease and only then looks for the other's, so at
/// least one of them sees the other. A user waits for <c>gc</c>; <c>gc</c> gives way to a user.
/// </summary>
internal sealed class Lease : IDisposable
{
    private const string Folder = "leases";

    private static readonly TimeSpan Life = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(30);

    /// <summary>What the clocks of two machines may differ by.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(3);

    /// <summary>Containers may share a host's name, but then not their process numbers.</summary>
    private static readonly string ThisMachine = (
        $"{Environment.MachineName} "
        + $"{(OperatingSystem.IsLinux() ? new FileInfo("/proc/self/ns/pid").LinkTarget : "")}"
    ).TrimEnd();

    private readonly IObjectStore _files;
    private readonly string _path = $"{Folder}/{Guid.NewGuid():N}.json";
    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private LeaseFile _file;
    private Timer? _timer;
    private bool _hasEnded;

    private Lease(IObjectStore files, string purpose, bool isExclusive, TimeProvider? clock)
    {
        (_files, _clock) = (files, clock ?? TimeProvider.System);
        var holder = FormattableString.Invariant(
            $"{purpose} (process {Environment.ProcessId} on {Environment.MachineName})"
        );
        _file = new LeaseFile(
            StoreFormat.Version,
            holder,
            isExclusive,
            null,
            ThisMachine,
            Environment.ProcessId,
            null,
            null
        );
    }

    private bool HasLapsed => _clock.GetUtcNow() > _file.Expires - Margin;

    /// <summary>
    /// In a store that does not exist yet, the lease begins with <see cref="Begin"/>, so that a refused run leaves
    /// nothing behind.
    /// </summary>
    public static Lease ToUse(IObjectStore files, string purpose, TimeProvider? clock = null) =>
        Open(new Lease(files, purpose, isExclusive: false, clock));

    /// <summary>
    /// Null where none can be written, as on a full disk or with the right only to read. A folder without
    /// <c>leases</c> is an archive, and gets none either: the reader would become the owner of that folder.
    /// </summary>
    public static Lease? ToRead(IObjectStore files, string purpose)
    {
        if (files.AsFolder() is { } folder && !Directory.Exists(Path.Combine(folder.Location, Folder)))
        {
            return null;
        }

        Lease? lease = null;
        Try(() => lease = ToUse(files, purpose));
        return lease;
    }

    /// <summary>Its holder may remove files if there are no <see cref="Others"/>.</summary>
    public static Lease ToCollect(IObjectStore files) => Open(new Lease(files, "gc", isExclusive: true, null));

    public static void AddClusterRun(IObjectStore files, long run) =>
        Write(
            files,
            ClusterPath(run),
            new LeaseFile(
                StoreFormat.Version,
                FormattableString.Invariant($"cluster run {run}"),
                false,
                null,
                null,
                null,
                files.Location,
                run
            )
        );

    public static void RemoveClusterRun(IObjectStore files, long run) => files.Delete(ClusterPath(run));

    /// <summary>The leases in force, by path. One that cannot be read counts as a user's.</summary>
    public static Dictionary<string, LeaseFile> InForce(IObjectStore files) =>
        All(files).Where(lease => IsLive(lease.Value)).ToDictionary();

    /// <summary>
    /// Waits for a <c>gc</c> that is under way. From then on nothing is removed until the lease is disposed of.
    /// </summary>
    public void Begin()
    {
        if (_timer is not null)
        {
            return;
        }

        _file = _file with { Expires = _clock.GetUtcNow() + Life };
        Write(_files, _path, _file);
        _timer = new Timer(_ => Renew(), null, Renewal, Renewal);
        while (!_file.IsExclusive && Others().Exists(other => other.IsExclusive))
        {
            Thread.Sleep(100);
        }
    }

    public List<LeaseFile> Others() =>
        [.. InForce(_files).Where(lease => lease.Key != _path).Select(lease => lease.Value)];

    public void RemoveDead()
    {
        foreach (var (path, _) in All(_files).Where(lease => !IsLive(lease.Value)))
        {
            _files.Delete(path);
        }
    }

    /// <summary>Throws if the lease may have run out, as when the machine slept.</summary>
    public void Confirm()
    {
        lock (_gate)
        {
            if (HasLapsed)
            {
                throw new IOException(
                    $"This command was paused, or cut off from {_files.Location}, for so long that its lease ran out. "
                        + "Run it again: finished jobs are reused."
                );
            }
        }
    }

    public void Dispose()
    {
        if (_timer is null)
        {
            return;
        }

        _timer.Dispose();
        lock (_gate)
        {
            _hasEnded = true;
            Try(() => _files.Delete(_path));
        }
    }

    private static Lease Open(Lease lease)
    {
        try
        {
            if (StoreFormat.IsMarked(lease._files))
            {
                lease.Begin();
            }

            return lease;
        }
        catch
        {
            lease.Dispose();
            throw;
        }
    }

    private static string ClusterPath(long run) => FormattableString.Invariant($"{Folder}/run-{run}.json");

    private static IEnumerable<KeyValuePair<string, LeaseFile>> All(IObjectStore files) =>
        from name in files.List(Folder)
        where name.EndsWith(".json", StringComparison.Ordinal)
        let path = $"{Folder}/{name}"
        let bytes = files.ReadAll(path)
        where bytes is not null
        select KeyValuePair.Create(
            path,
            StorageJson.TryRead(bytes, ReleaseJson.Default.LeaseFile)
                ?? new LeaseFile(
                    StoreFormat.Version,
                    $"the unreadable lease {path} (delete it if nothing is running)",
                    false,
                    null,
                    null,
                    null,
                    null,
                    null
                )
        );

    private static bool IsLive(LeaseFile lease) =>
        !(lease.Expires < DateTimeOffset.UtcNow)
        && (lease.Machine != ThisMachine || lease.Process is not { } id || IsRunning(id));

    private static bool IsRunning(int id)
    {
        try
        {
            Process.GetProcessById(id).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static void Write(IObjectStore files, string path, LeaseFile lease) =>
        files.Write(
            path,
            new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(lease, ReleaseJson.Default.LeaseFile)),
            durable: true
        );

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (IOException)
        {
            // A lease that can be neither renewed nor removed runs out, and a reader does without one.
        }
    }

    private void Renew()
    {
        lock (_gate)
        {
            if (!_hasEnded && !HasLapsed)
            {
                var renewed = _file with { Expires = _clock.GetUtcNow() + Life };
                Try(() =>
                {
                    Write(_files, _path, renewed);
                    _file = renewed;
                });
            }
        }
    }
}
