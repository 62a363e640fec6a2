using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using FertilityPipeline.Cluster;
using FertilityPipeline.Sources;
using Microsoft.AspNetCore.Http;

namespace FertilityPipeline.Tests.Cluster;

public sealed class ServeTests
{
    [Theory]
    [InlineData("0.0.0.0:8080", "FERTILITY_PASSWORD")]
    [InlineData("[::]:8080", "FERTILITY_PASSWORD")]
    [InlineData("8080", "not an address and a port")]
    [InlineData("127.0.0.1", "not an address and a port")]
    public void An_open_or_unclear_address_is_refused(string listen, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<RefusedInputException>(() => new Access(listen, password: "")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("localhost:8080", true)]
    [InlineData("127.0.0.1:8080", true)]
    [InlineData("[::1]:8080", true)]
    [InlineData("other.invalid:8080", false)]
    public void Without_a_password_a_request_must_name_this_machine(string host, bool isAdmitted) =>
        Assert.Equal(
            isAdmitted,
            new Access("localhost:8080", password: null).Admits(
                new DefaultHttpContext { Request = { Host = new HostString(host) } }.Request
            )
        );

    [Fact]
    public async Task The_server_guards_its_dashboard_and_reports_partial_and_failed_runs()
    {
        using var cluster = new TestCluster();
        var (site, hook) = ($"127.0.0.1:{Machine.FreePort()}", $"http://127.0.0.1:{Machine.FreePort()}/");
        using var receiver = new HttpListener { Prefixes = { hook } };
        receiver.Start();
        var poison = cluster.Folder.Write("poison.csv", ClusterRunTests.Poison("<b>X"));
        var pipeline = cluster.Folder.Write(
            "night.yaml",
            $"out: out\nsources: [{{simulate: {{countries: 1, years: 1990-2004}}}}, poison.csv]\n"
                + $"table: {{open_parity: 2}}\n{ScheduleTests.Yearly}"
        );
        (cluster.Variables["FERTILITY_PASSWORD"], cluster.Variables["FERTILITY_WEBHOOK"]) = (
            "open sesame",
            hook + "hook-secret"
        );
        var server = cluster.Start("serve", pipeline, "--listen", site).WaitFor("Serving");

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        async Task<(HttpStatusCode Status, string Body)> Get(string path, string? password = "open sesame")
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"http://{site}{path}");
            request.Headers.Authorization = password is null
                ? null
                : new AuthenticationHeaderValue(
                    "Basic",
                    Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{password}"))
                );
            using var response = await client.SendAsync(request, TestContext.Current.CancellationToken);
            return (
                response.StatusCode,
                await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken)
            );
        }

        async Task<JsonElement> Report(int answer)
        {
            var call = await receiver
                .GetContextAsync()
                .WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);
            var report = JsonDocument.Parse(call.Request.InputStream).RootElement;
            call.Response.StatusCode = answer;
            call.Response.Close();
            return report;
        }

        Assert.Equal((HttpStatusCode.OK, "{\"healthy\":true}\n"), await Get("/health", password: null));
        Assert.Equal(HttpStatusCode.Unauthorized, (await Get("/jobs", password: null)).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Get("/jobs", "open")).Status);

        ScheduleTests.MissYears(cluster);
        server.WaitFor("night.yaml: run 1");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await Get("/health")).Status);
        cluster.StartWorker();
        await Report(answer: 500);
        var partial = await Report(answer: 200);
        Assert.Equal(
            ("partial", "<b>X"),
            (partial.GetProperty("state").GetString(), partial.GetProperty("failed_countries")[0].GetString())
        );
        Assert.Equal(HttpStatusCode.OK, (await Get("/health")).Status);

        var pages =
            (await Get("/jobs/jobs/succeeded?count=100")).Body
            + (await Get("/jobs/jobs/failed")).Body
            + (await Get("/jobs/servers")).Body;
        Assert.Contains(">adjust simulated-1, NVR 30<", pages, StringComparison.Ordinal);
        Assert.Contains(">ingest &lt;b&gt;X<", pages, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>X", pages, StringComparison.Ordinal);
        Assert.DoesNotContain(PostgresServer.Password, pages, StringComparison.Ordinal);

        File.Delete(poison);
        ScheduleTests.MissYears(cluster);
        Assert.Equal("refused", (await Report(answer: 200)).GetProperty("state").GetString());
        var (status, body) = await Get("/health");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
        Assert.Contains("poison.csv", body, StringComparison.Ordinal);
        Assert.Equal(0, server.Terminate());
        Assert.DoesNotMatch("hook-secret|open sesame", cluster.Logs);
    }

    [Fact]
    public void The_script_starts_a_working_cluster_and_stops_all_of_it()
    {
        PostgresServer.FindPrograms();
        using var folder = new TempFolder();
        Machine.Call("chmod", "755", folder.Root).WithStatus(0);
        var pipeline = folder.Write(
            "pipelines/nightly.yaml",
            File.ReadAllText(Path.Combine(Repository.Root, "pipelines/nightly.yaml"))
        );
        using var script = Daemon.Start(
            Path.Combine(Repository.Root, "infra/local-cluster"),
            [pipeline],
            new Dictionary<string, string>
            {
                ["FERTILITY"] = Path.Combine(AppContext.BaseDirectory, "fertility"),
                ["CLUSTER_DIR"] = folder["cluster"],
                ["WORKERS"] = "1",
                ["LISTEN"] = "127.0.0.1:0",
                ["POSTGRES_PORT"] = $"{Machine.FreePort()}",
            }
        );
        try
        {
            script.WaitFor("Serving");
            var connection = File.ReadAllText(folder["cluster/env"]).Trim().Split('=', 2)[1];
            var release = Fertility
                .Run(pipeline, folder["out/nightly"], "--indicators", "tfr", "--cluster", "--database", connection)
                .Release;
            Assert.Equal(
                release,
                Database
                    .Open(connection, _ => { }, stop: TestContext.Current.CancellationToken)
                    .Use(session => session.Value<string>("SELECT id FROM fertility.release"))
            );
        }
        finally
        {
            Assert.Equal(0, script.Terminate());
        }

        Assert.False(File.Exists(folder["cluster/postgres/data/postmaster.pid"]));
    }
}
