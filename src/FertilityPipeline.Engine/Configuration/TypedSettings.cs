using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>Where text ends: each option is parsed when it is first read. One that the settings lack throws.</summary>
internal sealed class TypedSettings(Settings settings) : IAnalysisOptions
{
    private TableConvention? _convention;

    public IReadOnlyList<Correction> Corrections => field ??= [.. Declarations.Corrections(settings)];

    public IReadOnlyDictionary<int, string> ProvisionalYears => field ??= Declarations.ProvisionalYears(settings);

    public IReadOnlyList<int> Breaks => field ??= settings.Integers(Settings.BreaksKey);

    public double MinExposure => Values.Number(settings[Setting.MinExposure]);

    public int? OpenParity =>
        settings[Setting.OpenParity] == Setting.OpenParity.Default ? null : settings.Integer(Setting.OpenParity);

    public bool AssumeStart => bool.Parse(settings[Setting.AssumeStart]);

    public bool IsPart => settings.All.ContainsKey(PopulationKeys.Parent);

    public int PoolYears => settings.Integer(Setting.PoolYears);

    public Sex MortalitySex => Enum.Parse<Sex>(settings[Setting.MortalitySex], ignoreCase: true);

    public TempoSettings Tempo =>
        field ??= new()
        {
            Nvr = Nvr(Setting.Nvr),
            VarianceNvr = Nvr(
                settings[Setting.VarianceNvr] == Setting.VarianceNvr.Default ? Setting.Nvr : Setting.VarianceNvr
            ),
            VarianceEffects = bool.Parse(settings[Setting.Variance]),
            Solver = Enum.Parse<TempoSolver>(settings[Setting.Solver], ignoreCase: true),
            MinAges = settings.Integers(Setting.MinAges.Key),
            MaxAge = settings.Integer(Setting.MaxAge),
            Breaks = Breaks,
        };

    public TableConvention Convention =>
        _convention ??= Enum.Parse<TableConvention>(
            settings[Setting.Convention].Replace("-", "", StringComparison.Ordinal),
            ignoreCase: true
        );

    public IReadOnlyList<Scenario> Scenarios =>
        field ??= [
            .. settings
                .All.Keys.Where(key => key.StartsWith(Setting.ScenarioPrefix, StringComparison.Ordinal))
                .Select(key => key.Split('.')[1])
                .Distinct()
                .Select(name => new Scenario(name, Paces(name, "gamma"), Paces(name, "delta"))),
        ];

    public double IntervalLevel => Values.Number(settings[Setting.Level]);

    private double? Nvr(Setting setting) => settings[setting] == Setting.Auto ? null : Values.Number(settings[setting]);

    private double[] Paces(string scenario, string pace) =>
        [
            .. Values
                .Items(settings.All.GetValueOrDefault($"{Setting.ScenarioPrefix}{scenario}.{pace}", "0"))
                .Select(item => Values.Number(item)),
        ];
}
