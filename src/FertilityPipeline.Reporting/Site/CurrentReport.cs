namespace FertilityPipeline.Reporting;

/// <summary>
/// A store's report for a server. It lies in a temporary folder, and is made anew when a page is asked for after a new
/// release.
/// </summary>
internal sealed class CurrentReport(string location) : IDisposable
{
    private readonly Lock _turn = new();
    private readonly IObjectStore _store = ObjectStores.Open(location);
    private (string Edition, ScratchFolder Folder, HashSet<string> Files)? _site;

    /// <summary>Null if the report has no such file. A store without a release is refused.</summary>
    public Stream? Open(string file)
    {
        lock (_turn)
        {
            // Until someone asks for a page, those that are open go on getting the data of their own edition.
            if (_site is null || file.EndsWith(".html", StringComparison.Ordinal))
            {
                Refresh();
            }

            return _site is var (_, folder, files) && files.Contains(file)
                ? new FileStream(
                    Path.Combine(folder.Location, file),
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.Read | FileShare.Delete
                )
                : null;
        }
    }

    public void Dispose()
    {
        lock (_turn)
        {
            _site?.Folder.Dispose();
            _site = null;
        }
    }

    private void Refresh()
    {
        var report = Report.Of(_store, release: null);

        // A server outlives the system's sweeps of its temporary folder.
        if (
            _site is var (shown, folder, files)
            && shown == report.Edition
            && Directory.Exists(folder.Location)
            && Directory.GetFiles(folder.Location).Length == files.Count
        )
        {
            return;
        }

        Dispose();
        using var lease = Lease.ToRead(_store, "serve");
        var fresh = new ScratchFolder("report");
        try
        {
            report.Write(fresh.Location);
        }
        catch
        {
            fresh.Dispose();
            throw;
        }

        _site = (report.Edition, fresh, [.. Directory.GetFiles(fresh.Location).Select(each => Path.GetFileName(each))]);
    }
}
