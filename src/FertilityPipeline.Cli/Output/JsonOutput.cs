using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FertilityPipeline.Cli;

internal static class JsonOutput
{
    public static JsonArray Array(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonObject> toObject) => [.. items.Select(toObject)];

    public static JsonArray Of(IEnumerable<CountryFailure> failures) =>
        Array(failures, failure => new() { ["country"] = failure.Country, ["messages"] = Array(failure.Messages) });

    public static JsonArray Of(IEnumerable<SkippedFile> files) =>
        Array(files, file => new() { ["path"] = file.Path, ["reason"] = file.Reason });

    public static void Print(this Terminal terminal, JsonObject value)
    {
        terminal.Flush();
        using (
            var writer = new Utf8JsonWriter(
                terminal.Data,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            value.WriteTo(writer);
        }

        terminal.Print();
    }
}
