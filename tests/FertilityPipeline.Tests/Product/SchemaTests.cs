using System.Text.Json.Nodes;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Sources;
using Json.Schema;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace FertilityPipeline.Tests.Product;

/// <summary>Holds <c>pipelines/pipeline.schema.json</c> to the reader of pipeline files.</summary>
public sealed class SchemaTests
{
    private static readonly string Text = Manual.Text("pipelines/pipeline.schema.json");
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    private readonly JsonNode _root = JsonNode.Parse(Text)!;

    private JsonNode Definitions => _root["definitions"]!;

    [Fact]
    public void It_is_a_valid_schema() => Assert.True(MetaSchemas.Draft7.Evaluate(_root).IsValid);

    [Fact]
    public void Its_frame_has_every_key_that_is_no_setting()
    {
        var sections = Setting.All.Select(setting => setting.Key.Split('.')[0]).Distinct();
        Manual.AssertSame(
            [.. sections, .. PipelineFile.OtherKeys.Except([Declarations.CorrectionsKey])],
            [
                .. Keys(_root).Except(["publish"]),
                .. Keys(_root["properties"]!["publish"]!).Select(key => $"publish.{key}"),
            ]
        );
        var source = Definitions["source"]!;
        Manual.AssertSame(SourceEntry.Keys, Keys(source));
        Manual.AssertSame(Simulation.Keys, Keys(source["properties"]!["simulate"]!));
        Manual.AssertSame(CorrectionFields.Keys, Keys(Definitions["correction"]!));
    }

    [Fact]
    public void It_and_the_reader_agree_on_each_settings_values()
    {
        string[] probes =
        [
            "-1",
            "0",
            "0.4",
            "0.5",
            "0.99",
            "1",
            "2",
            "11",
            "12",
            "19",
            "20",
            "55",
            "56",
            "99",
            "100",
            "101",
            "5000",
            "5001",
            "9999",
            "10000",
            "10001",
            "0.0000001",
            "1000000000",
            "1000000001",
            "1000000000000",
            "1000000000001",
            "true",
            "false",
            "auto",
            "nvr",
            "data",
            "4+",
            "all",
            "last",
            "[15,18]",
            "plain",
            "anderson",
            "papers",
            "half-year",
            "hfd",
            "stop",
            "drop",
            "female",
            "male",
            "total",
            "other",
        ];
        Assert.All(Setting.All.SelectMany(setting => probes.Select(value => (setting.Key, Value: value))), probe =>
        {
            var isRead = Record.Exception(() => Setting.Find(probe.Key)!.Canonical(probe.Value)) is null;
            var key = probe.Key.Split('.');
            Assert.Equal(isRead, Accepts($"sources: [a]\n{key[0]}: {{{key[1]}: {probe.Value}}}"));
        });
    }

    [Fact]
    public void It_accepts_the_example_pipelines_and_the_starter()
    {
        var examples = Directory.GetFiles(Manual.PathOf("pipelines"), "*.yaml");
        Assert.NotEmpty(examples);
        Assert.All(examples.Select(File.ReadAllText).Append(Fertility.Call("init").WithStatus(0).Out), yaml =>
            Assert.True(Accepts(yaml))
        );
    }

    [Fact]
    public void It_accepts_the_manuals_examples()
    {
        // An example may be a list of sources, or any part of a file. One that is indented continues a source.
        var examples = Manual
            .Pages.SelectMany(Manual.Blocks)
            .Where(block => block.Language == "yaml")
            .Select(block =>
                block.Code switch
                {
                    var code when code.TrimStart().StartsWith('-') => $"sources:\n{code}",
                    [' ', ..] and var code => $"sources:\n- path: a\n{code}",
                    var code => code.Contains("sources:", StringComparison.Ordinal) ? code : $"sources: [a]\n{code}",
                }
            )
            .ToList();
        Assert.NotEmpty(examples);
        Assert.All(examples, yaml => Assert.True(Accepts(yaml), yaml));
    }

    [Theory]
    [InlineData("out: database")]
    [InlineData("sources: [a]\nsmoothin: {nvr: 30}")]
    [InlineData("sources: [a]\ncountries: {NO: {smoothing: {nrv: 30}}}")]
    [InlineData("sources: [a]\ncountries: {NO: {breaks: [{year: 1986}]}}")]
    [InlineData("sources: [a]\nindicators: [tfrr]")]
    [InlineData("sources: [a]\nscenarios: {fast: {gamma: [1.5]}}")]
    [InlineData("sources: [{country: NO}]")]
    [InlineData("sources: [{path: a, columns: {birth: B}}]")]
    public void It_refuses_what_the_reader_refuses(string yaml)
    {
        using var folder = new TempFolder();
        Assert.Throws<RefusedInputException>(() => PipelineFile.Read(folder.Write("pipeline.yaml", yaml)));
        Assert.False(Accepts(yaml));
    }

    private static IEnumerable<string> Keys(JsonNode schema) => schema["properties"]!.AsObject().Select(key => key.Key);

    private static bool Accepts(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return Schema.Evaluate(AsJson(stream.Documents[0].RootNode)).IsValid;
    }

    /// <summary>With YAML 1.2's types, as an editor reads it.</summary>
    private static JsonNode? AsJson(YamlNode node) =>
        node switch
        {
            YamlMappingNode mapping => new JsonObject(
                mapping.Children.Select(pair => KeyValuePair.Create(pair.Key.ToString(), AsJson(pair.Value)))
            ),
            YamlSequenceNode list => new JsonArray([.. list.Select(AsJson)]),
            YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" } => null,
            YamlScalarNode { Style: ScalarStyle.Plain, Value: "true" or "false" } flag => flag.Value == "true",
            YamlScalarNode { Style: ScalarStyle.Plain, Value: { } text } when Values.IsNumber(text, out var number) =>
                (decimal)number,
            _ => node.ToString(),
        };
}
