using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Product;

/// <summary>
/// The text of <c>pipelines/pipeline.schema.json</c>: the frame, which describes the keys that are no settings, filled
/// in from the declarations of settings, indicators and columns.
/// </summary>
internal static class PipelineSchema
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Text()
    {
        var root = JsonNode.Parse(Manual.Text("tests/FertilityPipeline.Tests/Product/pipeline.frame.json"))!;
        root["$comment"] = $"Made from the declarations by: {Manual.Update}";
        var definitions = root["definitions"]!;
        var country = definitions["country"]!;
        var sections = Sections();
        foreach (var (name, section) in sections)
        {
            definitions[name] = section;
            root["properties"]![name] = ReferenceTo(name);
            country["properties"]![name] = ReferenceTo(name);
        }

        var anySection = string.Join('|', sections.Keys);
        root["patternProperties"] = DottedKeys($"{anySection}|publish|countries");
        country["patternProperties"] = DottedKeys(anySection);
        root["properties"]!["sweep"]!["propertyNames"] = new JsonObject { ["pattern"] = $@"^({anySection})(\.|$)" };
        definitions["indicator"] = OneOf(Catalogue.Names);
        definitions["correction"]!["properties"]!["of"] = OneOf(CorrectionFields.Measures);

        var source = definitions["source"]!["properties"]!;
        var quantities = ValueKind.All.Select(kind => kind.Name).ToList();
        source["values"]!["enum"] = Words(quantities);
        source["columns"]!["propertyNames"] = OneOf(
            Enum.GetValues<Role>().Select(TableMapping.NameOf).Union(quantities).Union(HistoryMapping.Names)
        );
        return root.ToJsonString(Readable) + "\n";
    }

    private static Dictionary<string, JsonObject> Sections()
    {
        var sections = Setting
            .All.GroupBy(setting => setting.Key.Split('.')[0])
            .ToDictionary(
                section => section.Key,
                section => Mapping(section.Select(setting => (setting.Key.Split('.')[1], Of(setting))))
            );
        sections["scenarios"] = new JsonObject
        {
            ["description"] = "Your own paces of postponement, by parity",
            ["type"] = Words(["object", "null"]),
            ["additionalProperties"] = Mapping(Setting.Paces.Select(pace => (pace.Key, Of(pace.Value)))),
        };
        return sections;
    }

    private static JsonObject Of(Setting setting)
    {
        var isWord = char.IsLetter(setting.Default[0]) && !bool.TryParse(setting.Default, out _);
        var schema = Of(setting.Rule);
        schema.Insert(0, "description", setting.Meaning);
        schema.Insert(1, "default", isWord ? setting.Default : JsonNode.Parse(setting.Default));
        return schema;
    }

    private static JsonObject Of(ValueRule rule) =>
        rule switch
        {
            NumberRule number => new()
            {
                ["type"] = "number",
                ["minimum"] = number.Min,
                ["maximum"] = number.Max,
            },
            IntegerRule { IsOpenEnded: true } integer => AnyOf(
                Of(integer with { IsOpenEnded = false }),
                OneOf(
                    Enumerable
                        .Range(integer.Min, integer.Max - integer.Min + 1)
                        .Select(number => $"{Values.Text(number)}+")
                )
            ),
            IntegerRule { IsOdd: true } integer => new()
            {
                ["allOf"] = new JsonArray(Of(integer with { IsOdd = false })),
                ["not"] = new JsonObject { ["multipleOf"] = 2 },
            },
            IntegerRule integer => new()
            {
                ["type"] = "integer",
                ["minimum"] = integer.Min,
                ["maximum"] = integer.Max,
            },
            ChoiceRule choice => choice == ChoiceRule.Boolean ? new() { ["type"] = "boolean" } : OneOf(choice.Words),
            ListRule list => AnyOf(Of(list.Item), new JsonObject { ["type"] = "array", ["items"] = Of(list.Item) }),
            WordOrRule either => AnyOf(Of(either.Other), OneOf(either.Words)),
            _ => throw new ArgumentException($"{rule.GetType().Name} has no schema.", nameof(rule)),
        };

    private static JsonObject Mapping(IEnumerable<(string Key, JsonObject Schema)> keys) =>
        new()
        {
            ["type"] = Words(["object", "null"]),
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(
                keys.Select(key => KeyValuePair.Create<string, JsonNode?>(key.Key, key.Schema))
            ),
        };

    private static JsonObject DottedKeys(string sections) =>
        new()
        {
            [$@"^({sections})\."] = new JsonObject
            {
                ["description"] = "A dotted key, which only fertility itself checks",
            },
        };

    private static JsonObject ReferenceTo(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };

    private static JsonObject AnyOf(params JsonNode[] schemas) => new() { ["anyOf"] = new JsonArray(schemas) };

    private static JsonObject OneOf(IEnumerable<string> words) => new() { ["enum"] = Words(words) };

    private static JsonArray Words(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];
}
