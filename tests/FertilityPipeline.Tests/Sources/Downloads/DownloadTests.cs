using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using static FertilityPipeline.Tests.Sources.Downloads.MockAnswer;

namespace FertilityPipeline.Tests.Sources.Downloads;

public sealed class DownloadTests : IDisposable
{
    private const string Page =
        "<!DOCTYPE html><html><form><input type=\"hidden\" value=\"t&#x2B;1\" "
        + "name=\"__RequestVerificationToken\"></form></html>";
    private const string Password = "s3cret&word";

    private static readonly string Data = Counts("A");

    private readonly TempFolder _folder = new();
    private readonly MockServer _server = new(_ =>
        Of(200, Data, "ETag: \"v1\"", "Last-Modified: Wed, 01 Jan 2020 00:00:00 GMT")
    );

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void A_download_is_kept_by_its_hash_and_asked_for_again_only_if_it_changed()
    {
        var first = Run(Plain()).WithStatus(0);
        Assert.Equal(Data, File.ReadAllText(_folder[$"out/snapshots/data/{Hash(Data)}"]));
        Assert.Contains(
            Hash(Data),
            File.ReadAllText(Directory.GetFiles(_folder[$"out/releases/{first.Release}"], "*.json").Single())
        );

        _server.Answer = request =>
            request["If-None-Match"] == "\"v1\"" && request["If-Modified-Since"] == "Wed, 01 Jan 2020 00:00:00 GMT"
                ? Of(304)
                : Of(400);
        Assert.Equal(first.Release, Run(Plain()).WithStatus(0).Release);

        _server.Answer = _ => Of(200, Data.Swap(",126,", ",127,"));
        var second = Run(Plain()).WithStatus(0);
        Assert.NotEqual(first.Release, second.Release);
        Assert.Equal(second.Release, Run(Plain(), "--offline").WithStatus(0).Release);
        Assert.Equal(first.Release, Run(Plain($", snapshot: {Hash(Data)}")).WithStatus(0).Release);
        Assert.Equal(3, _server.Requests.Count);
    }

    [Theory]
    [InlineData("outage", "answered 503")]
    [InlineData("login page", "web page")]
    [InlineData("empty", "empty")]
    [InlineData("broken off", "broke off")]
    [InlineData("half a table", "cannot be read")]
    [InlineData("error text", "cannot be read")]
    [InlineData("silence", "took more than")]
    [InlineData("loop", "redirected more than")]
    public void A_failure_keeps_the_last_good_snapshot_and_flags_its_countries_alone(string failure, string cause)
    {
        var sources = $"{Plain(failure == "silence" ? ", timeout: 5" : "")}, {_folder.Write("b.csv", Counts("B"))}";
        var good = Run(sources).WithStatus(0);
        var values = Fertility.Table(_folder["out"], "period").Select(row => row.Value).ToList();
        _server.Answer = _ =>
            failure switch
            {
                "outage" => Of(503),
                "login page" => Of(200, Page),
                "empty" => Of(200),
                "broken off" => Of(200, Data) with { Sent = 500 },
                "half a table" => Of(200, Counts("A", "C")[..^12]),
                "error text" => Of(200, "{\"error\": \"try later\"}"),
                "silence" => Of(200) with { Hangs = true },
                _ => Of(302, "", "Location: /again"),
            };

        var stale = Run(sources.Replace("timeout: 5", "timeout: 0.2", StringComparison.Ordinal)).WithStatus(3);
        Assert.Contains(cause, stale.Error);
        var rows = Fertility.Table(_folder["out"], "period");
        Assert.Equal(values, rows.Select(row => row.Value));
        Assert.All(rows, row => Assert.Equal(row.Country == "A", row.Flags.Contains("stale")));
        Assert.Equal(stale.Release, Run(sources, "--offline").WithStatus(3).Release);
        if (failure != "silence")
        {
            _server.Answer = _ => Of(304);
            Assert.Equal(good.Release, Run(sources).WithStatus(0).Release);
        }
    }

    [Fact]
    public void Without_a_snapshot_nothing_is_written_and_check_never_writes()
    {
        Fertility.Call("check", Pipeline(Plain())).WithStatus(0);
        Assert.Contains("without --offline", Run(Plain(), "--offline").WithStatus(2).Error);
        _server.Answer = _ => Of(404);
        Assert.Contains("404", Run(Plain().Swap("attempts: 1", "attempts: 3")).WithStatus(1).Error);
        Assert.Equal(2, _server.Requests.Count);
        Assert.False(Directory.Exists(_folder["out"]));
    }

    [Fact]
    public void A_damaged_snapshot_is_fetched_again()
    {
        Run(Plain()).WithStatus(0);
        File.WriteAllText(_folder[$"out/snapshots/data/{Hash(Data)}"], Data.Swap(",126,", ",999,"));
        Run(Plain(), "--offline").WithStatus(2);
        Run(Plain()).WithStatus(0);
        Assert.Equal(
            ("", Data),
            (_server.Requests.Last()["If-None-Match"], File.ReadAllText(_folder[$"out/snapshots/data/{Hash(Data)}"]))
        );
    }

    [Fact]
    public void A_retry_waits_as_long_as_the_server_asks()
    {
        _server.Answer = _ =>
            _server.Requests.Count switch
            {
                1 => Of(503, "", "Retry-After: 0"),
                2 => Of(429, "", "Retry-After: 1"),
                _ => Of(200, Data),
            };
        Run(Plain().Swap("attempts: 1", "attempts: 3")).WithStatus(0);
        Assert.True(
            _server.Requests.Last().Arrived - _server.Requests.ElementAt(1).Arrived > TimeSpan.FromSeconds(0.9)
        );

        _server.Answer = _ => Of(429, "", "Retry-After: 86400");
        Assert.Contains("long wait", Run(Plain().Swap("attempts: 1", "attempts: 3")).WithStatus(3).Error);
        Assert.Equal(4, _server.Requests.Count);
    }

    [Fact]
    public void Eurostats_queue_is_polled_and_its_unannounced_gzip_is_read()
    {
        static string Envelope(string body) =>
            $"<env:Envelope xmlns:env=\"http://schemas.xmlsoap.org/soap/envelope/\"><env:Body "
            + $"xmlns:ns1=\"urn:made-up\">{body}</env:Body></env:Envelope>";
        var csv =
            "DATAFLOW,LAST UPDATE,freq,unit,age,agedef,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
            + string.Concat(
                Enumerable
                    .Range(15, 35)
                    .Select(age => $"ESTAT:DEMO_FRATE(1.0),01/01/20 11:00:00,A,NR,Y{age},COMPLET,SE,2000,0.05,\n")
            );
        _server.Answer = request =>
            request.Target switch
            {
                "/api/sdmx/2.1/data/demo_frate/A.NR...SE?format=SDMX-CSV&compressed=true" => Of(
                    200,
                    Envelope("<queued><id>k-1</id><status>SUBMITTED</status></queued>")
                ),
                "/api/1.0/async/status/k-1" => Of(
                    200,
                    Envelope(
                        "<ns1:status><ns1:key>k-1</ns1:key><ns1:status>"
                            + $"{(_server.Requests.Count < 3 ? "PROCESSING" : "AVAILABLE")}</ns1:status></ns1:status>"
                    )
                ),
                "/api/1.0/async/data/k-1" => new MockAnswer(200, TableSamples.Gzip(csv), []),
                _ => Of(404),
            };
        var source = $"{{eurostat: demo_frate/A.NR...SE, server: '{_server.Url}/api'}}";
        Run(source).WithStatus(0);
        Assert.Equal(1.75, Fertility.Table(_folder["out"], "period").Single().Value!.Value, 12);
        Assert.Equal(4, _server.Requests.Count);

        _server.Answer = _ => Of(413, "<S:Fault/>");
        Assert.Contains("too large a request", Run(source).WithStatus(3).Error);
        _server.Answer = _ => Of(200, Envelope("<id>k-2</id><status>EXPIRED</status>"));
        Assert.Contains("EXPIRED", Run(source).WithStatus(3).Error);
    }

    [Fact]
    public void HFDs_login_stays_with_its_host_and_out_of_every_file_and_message()
    {
        using var other = new MockServer(_ => Of(200, Samples.Hfd("ASFR", _ => "0.05000", "AAA")));
        _server.Answer = request =>
            (request.Method, request.Target) switch
            {
                ("GET", "/Account/Login") => Of(200, Page, "Set-Cookie: form=1; path=/"),
                ("POST", "/Account/Login")
                    when request["Cookie"] == "form=1"
                        && request.Body
                            == $"Email=a%40b.example&Password={WebUtility.UrlEncode(Password)}"
                                + "&__RequestVerificationToken=t%2B1" => Of(
                    302,
                    "",
                    "Location: /",
                    "Set-Cookie: Authorization=session; path=/"
                ),
                ("GET", "/File/Download/Files/zip/asfr.zip")
                    when request["Cookie"].Contains("Authorization=session", StringComparison.Ordinal) => Of(
                    302,
                    "",
                    $"Location: {other.Url}/file"
                ),
                _ => Of(200, Page),
            };
        var said = Said(Hfd(Password).WithStatus(0));
        Assert.Equal("", Assert.Single(other.Requests)["Cookie"]);
        Assert.Contains("check HFD_USERNAME", said += Said(Hfd("s3cret-but-wrong").WithStatus(3)));

        _server.Answer = request =>
            request.Method == "POST" ? Of(307, "", $"Location: {other.Url}/login") : Of(200, Page);
        Assert.Contains("another host", said += Said(Hfd(Password).WithStatus(3)));
        Assert.Single(other.Requests);
        Assert.Contains("Set HFD_USERNAME", Hfd("").WithStatus(2).Error);
        Assert.DoesNotMatch("s3cret|a@b|Authorization", said + Written());
    }

    [Fact]
    public void A_token_or_password_in_an_address_is_never_repeated()
    {
        var source = $"{{url: '{_server.Url}/a.csv?token=s3cret', attempts: 1}}";
        var said = Said(Run(source).WithStatus(0));
        Assert.Equal("/a.csv?token=s3cret", _server.Requests.Single().Target);
        _server.Answer = _ => Of(403);
        said += Said(Run(source).WithStatus(3));
        said += Said(Run($"'{_server.Url.Swap("//", "//me:s3cret@")}/a.csv'").WithStatus(2));
        Assert.DoesNotContain("s3cret", said + Written());
    }

    /// <summary>Each parity has its own women, since a run refuses one exposure under all.</summary>
    private static string Counts(params string[] countries) =>
        Regex.Replace(Samples.ParityCsv(countries), @",(\d),(\d+),1000\.5", ",$1,$2,1${1}00.5");

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string Said(CommandResult result) => result.Out + result.Error;

    private string Written() =>
        string.Concat(
            Directory
                .GetFiles(_folder["out"], "*", SearchOption.AllDirectories)
                .Select(path => path + File.ReadAllText(path))
        ) + Fertility.Csv(_folder["out"], "quality");

    private string Plain(string more = "") => $"{{url: '{_server.Url}/a.csv', attempts: 1{more}}}";

    private string Pipeline(string sources) =>
        _folder.Write("p.yaml", $"out: out\nindicators: [tfr]\nsources: [{sources}]\n");

    private CommandResult Run(string sources, params string[] options) =>
        Fertility.Call(["run", Pipeline(sources), "--json", .. options]);

    private CommandResult Hfd(string password) =>
        Fertility
            .Start(
                ["run", Pipeline($"{{hfd: asfr.zip, server: '{_server.Url}', attempts: 1}}")],
                new Dictionary<string, string> { ["HFD_USERNAME"] = "a@b.example", ["HFD_PASSWORD"] = password }
            )
            .Finish();
}
