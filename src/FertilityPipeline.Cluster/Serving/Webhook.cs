using System.Text;
using System.Text.Json.Nodes;

namespace FertilityPipeline.Cluster;

/// <summary>
/// Reports scheduled runs that failed, were partial or were held, at least once. The URL is a secret, so no message
/// repeats it.
/// </summary>
internal sealed class Webhook
{
    private static readonly HttpClient Client = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) }
    )
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    private readonly Uri _url;
    private int _failures;

    public Webhook(string url) =>
        _url =
            Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https"
                ? parsed
                : throw new RefusedInputException("The webhook is not an http:// or https:// URL.");

    /// <summary>
    /// Sends one report, if any is owed. The run stays locked meanwhile, so a second scheduler does not send it too.
    /// </summary>
    public void Tick(Database database, string[] stores)
    {
        if (
            _failures > 0
            && database.Stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(300, Math.Pow(2, _failures - 1))))
        )
        {
            return;
        }

        database.Transact(session =>
        {
            var owed = session.Column<long>(
                """
                UPDATE fertility_cluster.runs SET reported = true WHERE id = (
                    SELECT id FROM fertility_cluster.runs WHERE store = ANY($1) AND due IS NOT NULL AND NOT reported
                        AND state IN ('failed', 'refused', 'partial', 'held')
                    AND ended > now() - interval '1 day' ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED)
                RETURNING id
                """,
                [stores]
            );
            owed.ForEach(id => Send(RunStatus.Where(session, "id = $2", id).Single()));
        });
    }

    /// <summary>
    /// Chat services show <c>text</c> and read markup in it, so it holds nothing that came from a source file.
    /// </summary>
    private static JsonObject Report(RunStatus run) =>
        new()
        {
            ["text"] =
                run.State == RunState.Held
                    ? Invariant(
                        $"fertility: run {run.Id} holds release {run.Release} for review. "
                            + $"See 'fertility status {run.Id}'."
                    )
                : run.IsPublished
                    ? Invariant(
                        $"fertility: run {run.Id} published release {run.Release}, "
                            + $"but {run.Failures.Count} of its countries failed. See 'fertility status {run.Id}'."
                    )
                : Invariant($"fertility: run {run.Id} published nothing. See 'fertility status {run.Id}'."),
            ["run"] = run.Id,
            ["pipeline"] = run.Pipeline,
            ["state"] = run.State,
            ["release"] = run.Release,
            ["fault"] = run.Fault,
            ["failed_countries"] = new JsonArray([.. run.Failures.Select(failure => (JsonNode)failure.Country)]),
        };

    private void Send(RunStatus run)
    {
        _failures++;
        using var request = new HttpRequestMessage(HttpMethod.Post, _url)
        {
            Content = new StringContent(Report(run).ToJsonString(), Encoding.UTF8, "application/json"),
        };
        try
        {
            using var response = Client.Send(request, HttpCompletionOption.ResponseHeadersRead);
            _failures = response.IsSuccessStatusCode
                ? 0
                : throw new IOException(Invariant($"It answered with status {(int)response.StatusCode}."));
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            throw new IOException(
                $"It cannot be reached ({(error as HttpRequestException)?.HttpRequestError.ToString() ?? "time-out"})."
            );
        }
    }
}
