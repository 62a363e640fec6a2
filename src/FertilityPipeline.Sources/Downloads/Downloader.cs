namespace FertilityPipeline.Sources.Downloads;

/// <summary>Fetches a run's downloads one after another, as Eurostat asks.</summary>
internal sealed class Downloader : IDisposable
{
    private readonly Dictionary<(Service, Uri), WebSession> _sessions = [];

    /// <summary>
    /// One login serves all files, so that a wrong password is not tried until the account is locked.
    /// </summary>
    private readonly HashSet<WebSession> _loggedIn = [];

    /// <returns>Null if the server says that <paramref name="known"/> still holds.</returns>
    /// <exception cref="DownloadFailedException">An outage, a refusal, or a page in place of data.</exception>
    public Payload? Fetch(Download download, Validators? known)
    {
        if (!_sessions.TryGetValue((download.Service, download.Server), out var session))
        {
            _sessions[(download.Service, download.Server)] = session = new WebSession(download.Server);
        }

        if (download.Service == Service.Hfd && !_loggedIn.Contains(session))
        {
            HfdLogin.Send(session, download);
            _loggedIn.Add(session);
        }

        var payload =
            download.Service == Service.PxWeb
                ? new PxWebTable(session, download).Fetch()
                : session.Get(download, download.Address, known);
        if (payload is not null && download.Service == Service.Eurostat)
        {
            payload = EurostatQueue.Collect(payload, session, download);
        }

        if (payload is not { IsMarkup: true })
        {
            return payload;
        }

        payload.Dispose();
        if (ServiceWords.In(payload.Start, download) is { Length: > 0 } words)
        {
            throw new DownloadFailedException($"the server sent an error in place of data{words}");
        }

        throw new DownloadFailedException(
            download.Service == Service.Hfd
                ? $"the server sent a web page in place of data; "
                    + $"check {HfdLogin.UserVariable}, {HfdLogin.PasswordVariable} and the file's name"
                : "the server sent a web page in place of data, such as a login or error page"
        );
    }

    public void Dispose()
    {
        foreach (var session in _sessions.Values)
        {
            session.Dispose();
        }
    }
}
