using System.Net;
using System.Text.RegularExpressions;
using Npgsql;

namespace FertilityPipeline.Tests.Cluster;

public sealed partial class ServerPageTests : IDisposable
{
    private const string Night = "indicators: [tfr]\npublish: {max_revision: {tfr: 0}}\n" + ScheduleTests.Yearly;

    private readonly TestCluster _cluster = new();
    private readonly SmallDatabase _sources = new();
    private readonly string _site = $"127.0.0.1:{Machine.FreePort()}";
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
    private readonly string _pipeline;

    public ServerPageTests() =>
        _pipeline = _cluster.Folder.Write("night.yaml", $"out: out\nsources: ['{_sources.Input}']\n{Night}");

    public void Dispose()
    {
        _client.Dispose();
        _sources.Dispose();
        _cluster.Dispose();
    }

    [Fact]
    public async Task The_front_page_tells_of_schedules_refusals_failed_countries_and_candidates()
    {
        var server = Serve("--base-path", "/stats/fertility");
        await Says(
            "/",
            HttpStatusCode.OK,
            "0 2 1 1 *",
            $"{DateTime.UtcNow.AddHours(-1).Year + 1}-01-01 02:00",
            "No runs yet"
        );

        File.Move(_sources.Input, _sources.Folder["away.csv"]);
        Tonight(server, run: 1);
        await Says("/", HttpStatusCode.OK, ">refused<", "input.csv");
        await Says("/health", HttpStatusCode.ServiceUnavailable, "Run 1 published nothing");
        await Says("/jobs/jobs/failed", HttpStatusCode.Found, "/stats/fertility/");
        await Says("/jobs/recurring", HttpStatusCode.Found, "/stats/fertility/");

        _sources.Restore();
        File.AppendAllText(_sources.Input, "<b>X,2000,30,1,-5,100\n");
        Tonight(server, run: 2);
        var page = await Says("/", HttpStatusCode.OK, ">partial<", "&lt;b&gt;X", _cluster.Run(2).Release!);
        Assert.Contains(WebUtility.HtmlEncode(_cluster.Run(2).Failures[0].Messages[0]), page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>X", page, StringComparison.Ordinal);

        FertilityPipeline.Tests.Releases.ReleaseSupport.Scale(_sources, "A,1998,", 1.04);
        Tonight(server, run: 3);
        await Says("/", HttpStatusCode.OK, "releases promote", "tfr moves by more than 0");
        _cluster.Call("releases", "promote", "--files-only", "--out", _cluster.Out).WithStatus(0);
        Assert.DoesNotContain("releases promote", await Says("/", HttpStatusCode.OK), StringComparison.Ordinal);

        // With the proxy's path passed on, and taken off.
        foreach (var path in new[] { "/stats/fertility", "/stats/fertility/jobs", "/", "/jobs" })
        {
            var links = Links(await Says(path, HttpStatusCode.OK));
            Assert.All(links, link => Assert.StartsWith("/stats/fertility/", link, StringComparison.Ordinal));
        }

        await Says("/stats/fertility/report/1/", HttpStatusCode.OK, "overview");
    }

    [Fact]
    public async Task Health_fails_while_the_views_show_another_output()
    {
        File.WriteAllText(
            _pipeline,
            File.ReadAllText(_pipeline).Replace("max_revision: {tfr: 0}", "postgres: true", StringComparison.Ordinal)
        );
        _cluster.Call("run", _pipeline).WithStatus(0);
        Serve();
        await Says("/health", HttpStatusCode.OK);

        _cluster.Call("run", _pipeline, "--out", _cluster.Folder["trial"], "--replace").WithStatus(0);
        await Says("/health", HttpStatusCode.ServiceUnavailable, "another output");
        _cluster.Call("releases", "republish", "--take-over", "--out", _cluster.Out).WithStatus(0);
        await Says("/health", HttpStatusCode.OK);
    }

    [Fact]
    public async Task The_pages_follow_a_run_by_hand_a_lost_store_and_a_database_that_hangs_or_is_gone()
    {
        var direct = new NpgsqlConnectionStringBuilder(_cluster.Connection);
        using var line = new Relay(direct.Port);
        direct.Port = line.Port;
        _cluster.Variables["FERTILITY_DATABASE"] = direct.ConnectionString;
        var release = Fertility.Run(_pipeline, _cluster.Out).Release;
        var server = Serve();

        Directory.Move(_cluster.Out, _cluster.Folder["unmounted"]);
        await Says("/health", HttpStatusCode.ServiceUnavailable, "Mount or restore it");
        await Says("/report/1/", HttpStatusCode.ServiceUnavailable, "Mount or restore it");
        Directory.Move(_cluster.Folder["unmounted"], _cluster.Out);

        File.Delete(_sources.Input);
        Tonight(server, run: 1);
        await Says("/health", HttpStatusCode.ServiceUnavailable, "published nothing");
        _sources.Restore();
        Assert.Equal(release, Fertility.Run(_pipeline, _cluster.Out).Release);
        await Says("/health", HttpStatusCode.OK, "\"ok\"");

        _client.DefaultRequestHeaders.Add("X-Forwarded-Prefix", "/proxy");
        Assert.All(Links(await Says("/jobs", HttpStatusCode.OK)), link =>
            Assert.StartsWith("/proxy/jobs/", link, StringComparison.Ordinal)
        );

        string[] paths = ["/health", "/jobs", "/"];
        line.Stall();
        await Task.WhenAll(paths.Select(path => Says(path, HttpStatusCode.ServiceUnavailable, "has not answered")));
        line.Mend();
        line.CutAfter(0);
        await Task.WhenAll(paths.Select(path => Says(path, HttpStatusCode.ServiceUnavailable, "PostgreSQL at")));
        await Says("/report/1/", HttpStatusCode.OK, "overview");
    }

    private static List<string> Links(string page)
    {
        var links = Link().Matches(page).Select(link => link.Groups[1].Value).ToList();
        Assert.NotEmpty(links);
        return links;
    }

    [GeneratedRegex("(?:href|src|data-pollurl)=\"(/[^\"]*)\"")]
    private static partial Regex Link();

    private Daemon Serve(params string[] options) =>
        _cluster.Start(["serve", _pipeline, "--listen", _site, .. options]).WaitFor("Serving");

    private void Tonight(Daemon server, int run)
    {
        ScheduleTests.MissYears(_cluster);
        server.WaitFor($"night.yaml: run {run}");
        _cluster.Finish(run);
    }

    /// <returns>The page, or where it leads.</returns>
    private async Task<string> Says(string path, HttpStatusCode status, params string[] words)
    {
        using var response = await _client.GetAsync($"http://{_site}{path}", TestContext.Current.CancellationToken);
        var text = response.Headers.Location?.OriginalString
            ?? await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
        Assert.True(response.StatusCode == status, $"{path}: {response.StatusCode}\n{text}");
        Assert.All(words, word => Assert.Contains(word, text, StringComparison.Ordinal));
        return text;
    }
}
