using System.Net;
using System.Net.Http.Headers;
using FertilityPipeline.Tests.Cluster;

namespace FertilityPipeline.Tests.Reporting;

public sealed class ServedReportTests
{
    [Fact]
    public async Task The_server_shows_the_current_report_to_those_with_the_password()
    {
        using var cluster = new TestCluster();
        var (site, scratch) = (
            $"127.0.0.1:{Machine.FreePort()}",
            Directory.CreateDirectory(cluster.Folder["tmp"]).FullName
        );
        var pipeline = cluster.Folder.Write(
            "night.yaml",
            $"out: out\nsources: [{{simulate: {{countries: 1, years: 1990-1995}}}}]\n{ScheduleTests.Yearly}"
        );
        (cluster.Variables["FERTILITY_PASSWORD"], cluster.Variables["TMPDIR"]) = ("sesame", scratch);
        var server = cluster.Start("serve", pipeline, "--listen", site).WaitFor("Serving");

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
        async Task<string> Get(string path, HttpStatusCode expected, string password = "sesame")
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"http://{site}{path}")
            {
                Headers = { Authorization = new AuthenticationHeaderValue("Bearer", password) },
            };
            using var response = await client.SendAsync(request, TestContext.Current.CancellationToken);
            Assert.Equal(expected, response.StatusCode);
            return response.Headers.Location?.ToString()
                ?? await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
        }

        Assert.Equal(
            ("report/1/", "1/"),
            (await Get("/report", HttpStatusCode.Found), await Get("/report/1", HttpStatusCode.Found))
        );
        Assert.Contains("no release yet", await Get("/report/1/", HttpStatusCode.NotFound), StringComparison.Ordinal);
        foreach (var nvr in new[] { "30", "100" })
        {
            var release = Fertility.Run(pipeline, cluster.Out, "--nvr", nvr, "--indicators", "tfr,pf").Release;
            Assert.Contains(
                "data-page=\"overview\"",
                await Get("/report/1/", HttpStatusCode.OK),
                StringComparison.Ordinal
            );
            Assert.Contains(release, await Get("/report/1/data-site.js", HttpStatusCode.OK), StringComparison.Ordinal);
        }

        await Get("/report/1/data-site.js", HttpStatusCode.Unauthorized, password: "wrong");
        await Get("/report/1/current.json", HttpStatusCode.NotFound);
        await Get("/report/2/", HttpStatusCode.NotFound);
        Assert.Single(Directory.GetDirectories(scratch, "fertility-report-*"));
        Assert.Equal(0, server.Terminate());
        Assert.Empty(Directory.GetDirectories(scratch, "fertility-report-*"));
    }
}
