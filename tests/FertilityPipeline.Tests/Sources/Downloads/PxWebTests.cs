using System.Text.Json;
using System.Text.Json.Nodes;
using FertilityPipeline.Tests.Slips;
using static FertilityPipeline.Tests.Sources.Downloads.MockAnswer;

namespace FertilityPipeline.Tests.Sources.Downloads;

/// <summary>
/// Against a mock that refuses too many cells with 403, and too many requests with 429, as PxWeb does.
/// </summary>
public sealed class PxWebTests : IDisposable
{
    private const string First = "/api/v1/en/db/births.px";
    private const string Second = "/api/v2/tables/TAB1";
    private const int MostRequests = 6;

    private static readonly CubeSamples Table = CubeSamples.Births;

    private readonly TempFolder _folder = new();
    private readonly MockServer _server = new(_ => Of(404));
    private int _mostCells = 1000;

    public PxWebTests() => _server.Answer = Answer;

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(First, 1000, 1)]
    [InlineData(First, 28, 5)]
    [InlineData(Second + "?lang=en", 1000, 1)]
    [InlineData(Second, 28, 5)]
    public void A_table_comes_whole_within_the_servers_limits(string address, int mostCells, int parts)
    {
        _mostCells = mostCells;
        var release = Run(PxWeb(address)).WithStatus(0).Release;
        Assert.Equal(GoodFiles.Tfr(2004), Rates()[2004], 1e-12);
        Assert.Equal(parts, _server.Requests.Count(request => request.Method == "POST"));
        Assert.Equal(release, Run(PxWeb(address), "--offline").WithStatus(0).Release);
    }

    [Theory]
    [InlineData(First)]
    [InlineData(Second)]
    public void Codes_are_selected_and_variables_summed_by_the_server(string address)
    {
        Run(PxWeb(address, "select: {Year: 2003}, sum: sex")).WithStatus(0);
        Assert.Equal(GoodFiles.Tfr(2003), Assert.Single(Rates()).Value, 1e-12);
        Assert.DoesNotContain("sex", _server.Requests.Last().Body);

        // Another selection is another download, so the snapshot of the first cannot stand in for it.
        Assert.Contains("no snapshot", Run(PxWeb(address), "--offline").WithStatus(2).Error);
    }

    [Theory]
    [InlineData("select: {Tid: 2003}", "no variable 'Tid'")]
    [InlineData("select: {year: 1900}", "no code '1900'")]
    [InlineData("sum: year", "no total of 'year'")]
    public void A_wrong_selection_is_named(string keys, string cause) =>
        Assert.Contains(cause, Run(PxWeb(Second, keys)).WithStatus(1).Error);

    [Theory]
    [InlineData(
        400,
        "<S:Fault xmlns:S=\"x\"><faultcode>140</faultcode><faultstring>NO_SUCH_KEY</faultstring></S:Fault>"
    )]
    [InlineData(200, "<S:Fault xmlns:S=\"x\"><faultstring>NO_SUCH_KEY</faultstring></S:Fault>")]
    [InlineData(400, "{\"error\": [{\"status\": 400, \"label\": \"NO_SUCH_KEY\"}]}")]
    [InlineData(403, "{\"type\": \"Parameter error\", \"title\": \"NO_SUCH_KEY\", \"status\": 403}")]
    [InlineData(404, "NO_SUCH_KEY\n")]
    public void A_services_own_words_are_shown_unless_they_may_quote_a_token(int status, string body)
    {
        _server.Answer = _ => Of(status, body);
        Assert.Contains(
            "saying \"NO_SUCH_KEY\"",
            Run($"{{eurostat: demo_pjan, server: '{_server.Url}'}}").WithStatus(1).Error
        );
        Assert.DoesNotContain(
            "NO_SUCH_KEY",
            Run($"{{url: '{_server.Url}/a.csv?key=NO_SUCH_KEY'}}").WithStatus(1).Error
        );
    }

    private static string Json(object value) => JsonSerializer.Serialize(value);

    private string PxWeb(string address, string keys = "") =>
        $"{{pxweb: '{_server.Url}{address}', country: A, attempts: 1, {keys}}}";

    private CommandResult Run(string source, params string[] options)
    {
        var women = _folder.Write("women.json", CubeSamples.Women.JsonStat());
        var pipeline = _folder.Write("p.yaml", $"sources: [{source}, {{path: '{women}', country: A}}]");
        return Fertility.Call(["run", pipeline, "--out", _folder["out"], "--json", "--indicators", "tfr", .. options]);
    }

    private Dictionary<int, double> Rates() =>
        Fertility.Table(_folder["out"], "period").ToDictionary(row => row.Year, row => row.Value!.Value);

    private MockAnswer Answer(MockRequest request)
    {
        if (
            _server.Requests.Count(earlier => request.Arrived - earlier.Arrived < TimeSpan.FromSeconds(0.95))
            > MostRequests
        )
        {
            return Of(429);
        }

        var variables = Table.Dimensions.Select(one => new
        {
            code = one.Name,
            text = one.Name,
            values = one.Labels,
            elimination = one.Name == "sex",
        });
        return (request.Method, request.Target.Replace("lang=en&", "").Replace("?lang=en", "")) switch
        {
            ("GET", First + "?config") => Of(
                200,
                Json(
                    new
                    {
                        maxValues = 5000,
                        maxCells = _mostCells,
                        maxCalls = MostRequests,
                        timeWindow = 1,
                    }
                )
            ),
            ("GET", "/api/v2/config") => Of(
                200,
                Json(
                    new
                    {
                        maxDataCells = _mostCells,
                        maxCallsPerTimeWindow = MostRequests,
                        timeWindow = 1,
                    }
                )
            ),
            ("GET", First) => Of(200, Json(new { title = "Births", variables })),
            ("GET", Second + "/metadata") => Of(200, Table.JsonStat()),
            ("POST", First) when request.Body.Contains("\"format\":\"json-stat2\"") => Data(request, "query", one =>
                (one["code"]!, one["selection"]!["values"]!)
            ),
            ("POST", Second + "/data?outputFormat=json-stat2") => Data(request, "selection", one =>
                (one["variableCode"]!, one["valueCodes"]!)
            ),
            _ => Of(404),
        };
    }

    private MockAnswer Data(MockRequest request, string list, Func<JsonNode, (JsonNode Code, JsonNode Values)> read)
    {
        var part = Table with
        {
            Dimensions =
            [
                .. JsonNode.Parse(request.Body)![list]!
                    .AsArray()
                    .Select(one => read(one!))
                    .Select(one => ((string)one.Code!, one.Values.Deserialize<string[]>()!)),
            ],
            Value = cell => cell.Length == 2 ? CubeSamples.BirthsIn(cell) : Table.Value(cell),
        };
        return part.Cells.Count() > _mostCells ? Of(403) : Of(200, "\uFEFF" + part.JsonStat());
    }
}
