using System.Text.Json.Nodes;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Cli;

/// <summary>The options of the commands that work on an existing output.</summary>
internal sealed class StoreOptions
{
    public const string ReleaseHelp =
        "A release's ID or name, a kind (run, sweep, backtest, diff) for its current release, candidate or previous.";

    private readonly Option<string> _out = new("--out")
    {
        Description = "The database's folder, or s3://bucket/prefix.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object instead of text." };

    public StoreOptions(Command command, bool takesJson = true)
    {
        command.Options.Add(_out);
        if (takesJson)
        {
            command.Options.Add(_json);
        }
    }

    public static Option<string> ThreadsOption() =>
        new("--threads") { Description = "Threads to use. By default, all cores.", HelpName = "N" };

    public static int Threads(ParseResult call, Option<string> option) =>
        Integer(call, option, 1, 1024) ?? Environment.ProcessorCount;

    /// <summary>Parsed here, because the parser's own conversion follows the locale.</summary>
    public static int? Integer(ParseResult call, Option<string> option, int min, int max) =>
        call.GetValue(option) is { } text
            ? new Origin(option.Name).Parse(option.Name[2..], text, value => Values.Integer(value, min, max))
            : null;

    public int Print(ParseResult call, Terminal terminal, Func<JsonObject> asJson, Action asText)
    {
        if (call.GetValue(_json))
        {
            terminal.Print(asJson());
        }
        else
        {
            asText();
        }

        return ExitStatus.Done;
    }

    /// <summary>
    /// Refuses a folder that is not ours, so that a slip in the path neither writes nor removes anything.
    /// </summary>
    public ArtifactStore Open(ParseResult call, bool spendsReserve = false) =>
        call.GetRequiredValue(_out) is { Length: > 0 } location
        && ObjectStores.Open(location, spendsReserve) is var files
        && StoreFormat.IsMarked(files)
            ? new ArtifactStore(files)
            : throw new RefusedInputException(
                $"'{call.GetValue(_out)}' is not an output of fertility: it has no store.json. "
                    + "Check the path, or build one with 'fertility run SOURCE --out DIR'."
            );
}
