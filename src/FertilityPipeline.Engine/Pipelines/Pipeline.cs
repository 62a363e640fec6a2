using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Revisions;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>A cron expression and its time zone, with where they were written.</summary>
internal sealed record Schedule(string Cron, string TimeZone, Origin Origin);

/// <summary>
/// What to read, how to compute it, and where it goes: a pipeline file, or the defaults, with the command's options on
/// top.
/// </summary>
internal sealed class Pipeline
{
    private readonly SortedDictionary<string, (Settings Changes, Origin Origin)> _byCountry = new(
        StringComparer.Ordinal
    );

    /// <summary>The full path of the pipeline file, if there is one.</summary>
    public string? File { get; init; }

    public string? Out { get; set; }

    public List<Source> Sources { get; } = [];

    public Settings Settings { get; private set; } = Settings.Default;

    public Grid Grid { get; private set; } = Grid.Empty;

    /// <summary>Each with its members, and where it was declared.</summary>
    public Dictionary<string, (IReadOnlyList<string> Members, Origin Origin)> Aggregates { get; } = [];

    /// <summary>Codes or names, split at every comma.</summary>
    public IReadOnlyList<string>? Countries
    {
        get;
        set => field = value?.Select(CellText.Composed).ToList();
    }

    public IReadOnlyList<string>? Indicators { get; private set; }

    public (int? From, int? To) Years { get; set; }

    public Schedule? Schedule { get; set; }

    /// <summary>Whether downloads come from their snapshots alone.</summary>
    public bool IsOffline { get; set; }

    public bool PublishesToPostgres { get; set; }

    public Review Review { get; set; } = Review.None;

    /// <summary>The countries that have settings of their own.</summary>
    public IEnumerable<(string Code, Origin Origin)> NamedCountries =>
        _byCountry.Select(pair => (pair.Key, pair.Value.Origin));

    /// <summary>Which codes are groups shows only after reading, so here a slash stands for one.</summary>
    public SourceFilter Filter =>
        new(Countries is null ? null : CodesToRead(new CountryChoice(Countries)), Years.From, Years.To)
        {
            HistoryRules = code => HistorySource.RulesOf(SettingsOfGroup(code, code.Split('/')[0])),
        };

    /// <summary>Reads the SOURCE arguments: at most one pipeline file, and data files, zips and folders.</summary>
    public static Pipeline From(IReadOnlyList<string> arguments)
    {
        var files = arguments.Where(PipelineFile.IsOne).ToList();
        if (files.Count > 1)
        {
            throw new RefusedInputException($"Give one pipeline file, not {files.Count}: {string.Join(", ", files)}.");
        }

        var pipeline = files.Count == 1 ? PipelineFile.Read(files[0]) : new Pipeline();
        pipeline.Sources.InsertRange(
            0,
            arguments.TakeWhile(argument => !PipelineFile.IsOne(argument)).Select(SourceEntry.Of)
        );
        pipeline.Sources.AddRange(
            arguments.SkipWhile(argument => !PipelineFile.IsOne(argument)).Skip(1).Select(SourceEntry.Of)
        );
        return pipeline;
    }

    public Settings SettingsOf(string country) =>
        _byCountry.TryGetValue(CellText.Composed(country), out var own) ? Settings.With(own.Changes.All) : Settings;

    /// <summary>A group has its country's settings under its own, but not its name or its corrections.</summary>
    public Settings SettingsOfGroup(string code, string country) =>
        Settings
            .With(
                SettingsOf(country)
                    .All.Where(pair =>
                        !PopulationKeys.IsOne(pair.Key)
                        && !pair.Key.StartsWith(Declarations.CorrectionsKey, StringComparison.Ordinal)
                    )
            )
            .With(_byCountry.GetValueOrDefault(code).Changes?.All ?? Settings.None.All);

    /// <summary>Sets a dotted key, for all countries or, as <c>countries.CODE.key</c>, for one.</summary>
    public void Set(string key, string value, Origin origin)
    {
        if (key.Split('.', 3) is ["countries", var country, var rest])
        {
            Set(country, rest, value, origin);
        }
        else if (Review.IsKey(key))
        {
            Review = Review.With(key, value, origin);
        }
        else if (key == "publish.postgres")
        {
            PublishesToPostgres = origin.Parse(key, value, text => Values.Choice(text, "true", "false")) == "true";
        }
        else
        {
            Settings = Settings.With(key, origin.Parse(key, value, Known(key, origin).Canonical));
        }
    }

    public void Set(string country, string key, string value, Origin origin)
    {
        Func<string, string> canonical = key is PopulationKeys.Name or PopulationKeys.Parent
            ? Name
            : Known(key, origin).Canonical;
        Change(country, key, origin.Parse(key, value, canonical), origin);
    }

    /// <summary>Checks a name or a code.</summary>
    /// <exception cref="FormatException">It says what was expected.</exception>
    public static string Name(string text) =>
        CellWords.IsCountry(text.Trim())
            ? CellText.Composed(text.Trim())
            : throw new FormatException(Invariant($"1 to {InputLimits.CountryLength} printable characters"));

    /// <summary>For one country or, with null, for all.</summary>
    public void AddBreak(string? country, int year, string reason, Origin origin)
    {
        List<string?> codes = country is null
            ?
            [
                .. _byCountry
                    .Where(own => own.Value.Changes.All.ContainsKey(Settings.BreaksKey))
                    .Select(own => own.Key),
                null,
            ]
            : [country];
        foreach (var code in codes)
        {
            var years = (code is null ? Settings : SettingsOf(code))
                .Integers(Settings.BreaksKey)
                .Append(year)
                .Distinct()
                .Order();
            Declare(code, Settings.BreaksKey, Values.List(years.Select(Values.Text)), origin);
        }

        Declare(country, Settings.BreakReasonPrefix + Values.Text(year), reason, origin);
    }

    /// <summary>Keeps a key of <see cref="Declarations"/>, for one country or, with null, for all.</summary>
    public void Declare(string? country, string key, string value, Origin origin)
    {
        if (country is null)
        {
            Settings = Settings.With(key, value);
        }
        else
        {
            Change(country, key, value, origin);
        }
    }

    public void AddAxis(string key, IEnumerable<string> values, Origin origin) =>
        Grid = Grid.With(Known(key, origin), values, origin);

    public void DropAxis(string key) => Grid = new Grid([.. Grid.Axes.Where(axis => axis.Key != key)]);

    public void SelectIndicators(IEnumerable<string> names, Origin origin)
    {
        Indicators = [.. names.Distinct().Order(StringComparer.Ordinal)];
        if (Indicators.FirstOrDefault(name => !Catalogue.Names.Contains(name)) is { } unknown)
        {
            throw origin.Refuse($"There is no indicator '{unknown}'.{Suggestion.For(unknown, Catalogue.Names)}");
        }

        if (Indicators.Count == 0)
        {
            throw origin.Refuse("Name at least one indicator.");
        }
    }

    private static Setting Known(string key, Origin origin) =>
        Setting.Find(key)
        ?? throw origin.Refuse(
            PipelineFile.OtherKeys.Contains(key)
                ? $"'{key}' is no setting. Write it in the pipeline file."
                : $"There is no setting '{key}'."
                    + Suggestion.For(
                        key,
                        key.Split('.') is ["scenarios", var name, ..]
                            ? Setting.Paces.Keys.Select(pace => $"{Setting.ScenarioPrefix}{name}.{pace}")
                            : Setting.All.Select(setting => setting.Key).Concat(PipelineFile.OtherKeys)
                    )
        );

    /// <summary>Which codes the sources have is not known yet, so these are all that the choice may need.</summary>
    private HashSet<string> CodesToRead(CountryChoice choice)
    {
        var codes = choice.Readings.ToHashSet();
        var keys = codes.Select(PopulationList.KeyOf).ToHashSet();
        var own = _byCountry
            .Where(country => country.Value.Changes.All.ContainsKey(PopulationKeys.Name))
            .Select(country => (Code: country.Key, Name: country.Value.Changes[PopulationKeys.Name]));
        var named = BuiltInNames.All.Concat(own);
        codes.UnionWith(named.Where(each => keys.Contains(PopulationList.KeyOf(each.Name))).Select(each => each.Code));
        for (var known = 0; known < codes.Count; )
        {
            known = codes.Count;
            codes.UnionWith([.. Aggregates.Where(sum => codes.Contains(sum.Key)).SelectMany(sum => sum.Value.Members)]);
        }

        return codes;
    }

    private void Change(string written, string key, string value, Origin origin)
    {
        var country = CellText.Composed(written);
        var (changes, firstNamed) = _byCountry.GetValueOrDefault(country, (Settings.None, origin));
        _byCountry[country] = (changes.With(key, value), firstNamed);
    }
}
