using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>A variable of a table on the server, and the codes that are asked for.</summary>
internal sealed record PxWebVariable(string Code, string Name, string[] Values, bool MayBeLeftOut);

/// <summary>The addresses and messages of PxWeb's API, where its versions 1 and 2 differ.</summary>
/// <param name="table">Of version 2 if it ends in tables/ID.</param>
internal sealed partial class PxWebApi(Uri table)
{
    private readonly Match _second = SecondVersion().Match(table.GetLeftPart(UriPartial.Path));

    public Uri Config => new(_second.Success ? $"{Root}/config" : $"{table.GetLeftPart(UriPartial.Path)}?config");

    public Uri Metadata => _second.Success ? new($"{Root}{_second.Groups["table"]}/metadata{table.Query}") : table;

    public Uri Data =>
        _second.Success
            ? new(
                $"{Root}{_second.Groups["table"]}/data{(table.Query == "" ? "?" : $"{table.Query}&")}"
                    + $"outputFormat=json-stat2"
            )
            : table;

    private string Root => _second.Groups["root"].Value;

    /// <summary>Before it had maxCells, version 1 gave that limit as maxValues.</summary>
    public static (int? Cells, int? Requests, int? Seconds) LimitsIn(JsonElement config)
    {
        int? First(params string[] names) =>
            names.Select(name => config.Member(name)?.GetInt32()).FirstOrDefault(limit => limit > 0);
        return (
            First("maxDataCells", "maxCells", "maxValues"),
            First("maxCallsPerTimeWindow", "maxCalls"),
            First("timeWindow")
        );
    }

    public List<PxWebVariable> VariablesIn(JsonElement metadata) =>
        _second.Success
            ? [.. metadata.GetProperty("id").EnumerateArray().Select(id => OfDataSet(id.ToString(), metadata))]
            : [.. metadata.GetProperty("variables").EnumerateArray().Select(OfList)];

    public string Query(IEnumerable<PxWebVariable> variables)
    {
        static JsonArray Codes(PxWebVariable variable) => [.. variable.Values.Select(code => JsonValue.Create(code))];
        JsonNode Selection(PxWebVariable variable) =>
            _second.Success
                ? new JsonObject { ["variableCode"] = variable.Code, ["valueCodes"] = Codes(variable) }
                : new JsonObject
                {
                    ["code"] = variable.Code,
                    ["selection"] = new JsonObject { ["filter"] = "item", ["values"] = Codes(variable) },
                };
        JsonArray selections = [.. variables.Select(Selection)];
        var query = _second.Success
            ? new JsonObject { ["selection"] = selections }
            : new JsonObject
            {
                ["query"] = selections,
                ["response"] = new JsonObject { ["format"] = "json-stat2" },
            };
        return query.ToJsonString();
    }

    private static PxWebVariable OfList(JsonElement variable) =>
        new(
            variable.GetProperty("code").ToString(),
            variable.Text("text") ?? "",
            [.. variable.Member("values")?.EnumerateArray().Select(code => code.ToString()) ?? []],
            variable.Member("elimination")?.GetBoolean() == true
        );

    private static PxWebVariable OfDataSet(string id, JsonElement metadata)
    {
        var dimension = metadata.GetProperty("dimension").GetProperty(id);
        var codes = dimension.Members("category", "index").OrderBy(code => code.Value.GetInt32());
        return new(
            id,
            dimension.Text("label") ?? "",
            [.. codes.Select(code => code.Key)],
            dimension.Member("extension", "elimination")?.GetBoolean() == true
        );
    }

    [GeneratedRegex("^(?<root>.*)(?<table>/tables/[^/.]+)(/data|/metadata)?/?$")]
    private static partial Regex SecondVersion();
}
