using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;

namespace FertilityPipeline.Cli;

/// <summary>
/// The sources and options that <c>run</c>, <c>sweep</c>, <c>backtest</c> and <c>check</c> share. Numbers are taken as
/// text and parsed by the engine, because the parser's own conversion follows the locale.
/// </summary>
internal sealed class PipelineOptions
{
    private readonly string _kind;
    private readonly Option<string> _nvr;
    private readonly Option<string[]> _set;

    private readonly Argument<string[]> _sources = new("SOURCE")
    {
        Description = "A pipeline YAML file, or data files, zips and folders. Where they overlap, the later one wins.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _countries = new("--countries")
    {
        Description = "Only these countries, by code or name.",
        HelpName = "A,B",
    };
    private readonly Option<string> _years = new("--years")
    {
        Description = "Cut the input, as if other years were unknown.",
        HelpName = "1970-1998",
    };
    private readonly Option<string> _indicators = new("--indicators")
    {
        Description = "Compute only these indicators.",
        HelpName = "a,b",
    };
    private readonly Option<string> _threads = new("--threads")
    {
        Description = "Threads to use. By default, all cores.",
        HelpName = "N",
    };
    private readonly Option<bool> _offline = new("--offline")
    {
        Description = "Download nothing: use the snapshots that the output holds.",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object instead of text." };

    public PipelineOptions(Command command, string kind = ReleaseStore.RunKind)
    {
        _kind = kind;
        var takesAxes = kind != ReleaseStore.RunKind;
        _nvr = new("--nvr")
        {
            Description = takesAxes
                ? "The smoother's noise variance ratios: 1,10,100, or 3:3000:log50 for 50 log-spaced values."
                : "The smoother's noise variance ratio: larger is smoother. Default 30; auto estimates it.",
            HelpName = takesAxes ? "LIST" : "X",
        };
        _set = SetOption(takesAxes ? "Change a setting; key=a,b adds an axis to the grid." : "Change a setting.");
        command.Arguments.Add(_sources);
        foreach (var option in new Option[] { _nvr, _countries, _years, _indicators, _set, _threads, _offline, _json })
        {
            command.Options.Add(option);
        }
    }

    public static Option<string[]> SetOption(string description) =>
        new("--set")
        {
            Description =
                $"{description} May be repeated; a list value takes brackets. The settings and their defaults:\n"
                + string.Join('\n', Setting.All.Select(setting => $"  {setting.Key}={setting.Default}")),
            HelpName = "key=value",
        };

    public static string[] ListOf(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static (string Key, string Value) Assignment(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value]
            ? (key, value)
            : throw new Origin("--set").Refuse($"'{text}' has no value. Write key=value.");

    public bool WantsJson(ParseResult call) => call.GetValue(_json);

    public int Threads(ParseResult call) =>
        call.GetValue(_threads) is { } text
            ? new Origin("--threads").Parse("threads", text, value => Values.Integer(value, 1, 1024))
            : Environment.ProcessorCount;

    public Pipeline Read(ParseResult call)
    {
        var sources = call.GetRequiredValue(_sources);
        if (
            sources.FirstOrDefault(source => source.Length == 0 || (source.StartsWith('-') && !Path.Exists(source))) is
            { } stray
        )
        {
            throw new RefusedInputException(
                $"There is no option or source '{stray}'."
                    + $"{Suggestion.For(stray, call.CommandResult.Command.Options.Select(option => option.Name))}"
            );
        }

        var pipeline = Pipeline.From(sources);
        pipeline.IsOffline = call.GetValue(_offline);
        foreach (var (key, value) in (call.GetValue(_set) ?? []).Select(Assignment))
        {
            Assign(pipeline, key, value, new Origin("--set"), IsList(value));
        }

        if (call.GetValue(_nvr) is { } nvr)
        {
            Assign(
                pipeline,
                Setting.Nvr.Key,
                nvr,
                new Origin("--nvr"),
                isAxis: _kind == ReleaseStore.SweepKind || IsList(nvr)
            );
        }

        if (call.GetValue(_countries) is { } countries)
        {
            pipeline.Countries = ListOf(countries);
        }

        if (call.GetValue(_years) is { } years)
        {
            pipeline.Years = new Origin("--years").Parse("years", years, Values.YearRange);
        }

        if (call.GetValue(_indicators) is { } indicators)
        {
            pipeline.SelectIndicators(ListOf(indicators), new Origin("--indicators"));
        }

        return _kind != ReleaseStore.SweepKind || pipeline.Grid.Axes.Count > 0
            ? pipeline
            : throw new RefusedInputException(
                "A sweep needs an axis. Give --nvr LIST, --set key=a,b, or a 'sweep' section in the pipeline file."
            );
    }

    private static bool IsList(string value) =>
        Grid.Split(value).Count > 1 || value.Contains(':', StringComparison.Ordinal);

    private void Assign(Pipeline pipeline, string key, string value, Origin origin, bool isAxis)
    {
        if (_kind != ReleaseStore.RunKind && isAxis)
        {
            pipeline.AddAxis(key, Grid.Split(value), origin);
        }
        else
        {
            pipeline.DropAxis(key);
            pipeline.Set(key, value, origin);
        }
    }
}
