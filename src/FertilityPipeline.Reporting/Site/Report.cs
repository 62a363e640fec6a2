using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Releases;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>A static site of some releases, at most one of each kind.</summary>
internal sealed class Report(ReleaseStore store, IReadOnlyList<ReleaseManifest> releases)
{
    public const string Index = "index.html";

    /// <summary>
    /// A page is shown if there is a release of its kind, with rows in its table if it names one. The first one that is
    /// shown is the site's index.
    /// </summary>
    private static readonly (
        string Name,
        string Title,
        string Kind,
        string? Table,
        Action<ReleaseRows, SiteFiles> Write
    )[] Pages =
    [
        ("overview", "Overview", ReleaseStore.RunKind, null, (run, site) => new RunPages(run, site).Write()),
        ("scoreboard", "Scoreboard", ReleaseStore.RunKind, EvaluationTable.Schema.Name, (run, site) =>
            ScorePage.Write(run, "scoreboard", site, EvaluationTable.Schema)
        ),
        ("sweep", "Sweep", ReleaseStore.SweepKind, null, SweepPage.Write),
        ("backtest", "Backtest", ReleaseStore.BacktestKind, null, (backtest, site) =>
            ScorePage.Write(
                backtest,
                "backtest",
                site,
                AccuracyTable.Schema,
                AccuracyTable.ByEra,
                PeriodAccuracyTable.Schema
            )
        ),
        ("revisions", "Revisions", ReleaseStore.DiffKind, null, RevisionsPage.Write),
    ];

    public IReadOnlyList<ReleaseManifest> Releases => releases;

    /// <summary>
    /// The named release, or else the current run. A run has the current releases of the other kinds beside it, but no
    /// diff of two other runs.
    /// </summary>
    public static Report Of(IObjectStore files, string? release)
    {
        var store = new ReleaseStore(files);
        var main = release is null ? store.Current(ReleaseStore.RunKind) : store.Resolve(release);
        List<ReleaseManifest> shown = main is null ? [] : [main];
        if (main is null or { Kind: ReleaseStore.RunKind })
        {
            shown.AddRange(
                ReleaseReference
                    .Kinds.Except([ReleaseStore.RunKind])
                    .Select(store.Current)
                    .OfType<ReleaseManifest>()
                    .Where(other => main is null || other.Compares?.Contains(main.Id) != false)
            );
        }

        return shown.Count > 0
            ? new Report(store, shown)
            : throw new RefusedInputException(
                $"{files.Location} has no release. Build one with 'fertility run SOURCE --out DIR'."
            );
    }

    /// <summary>Replaces an earlier report in that folder, and touches no other file.</summary>
    public void Publish(string folder) => OwnedFolder.Replace(folder, Write);

    /// <summary>Fills an empty folder.</summary>
    public void Write(string folder)
    {
        var site = new SiteFiles(folder);
        site.WriteAssets();
        site.Append("site", "releases", releases.Select(ReleaseNotes.Of));
        foreach (var term in Glossary.Indicators)
        {
            site.Define(term.Table, term.Name);
        }

        var scenarios = releases
            .SelectMany(release => release.Countries)
            .SelectMany(country => new Settings(country.Settings).Options.Scenarios)
            .DistinctBy(scenario => scenario.Name);
        site.Append(
            "site",
            "methods",
            ProjectionMethods.With(scenarios).Select(method => new { method.Name, method.Label })
        );
        site.Append("site", "flags", FlagText.Meanings.Select(flag => new { Name = flag.Key, Meaning = flag.Value }));

        var isFirst = true;
        void Link(string page, string title, string kind)
        {
            var file = isFirst ? Index : $"{page}.html";
            isFirst = false;
            site.WritePage(file, page, title);
            site.Append(
                "site",
                "pages",
                [
                    new
                    {
                        Name = page,
                        Title = title,
                        File = file,
                        Kind = kind,
                    },
                ]
            );
        }

        foreach (var (name, title, kind, table, write) in Pages)
        {
            if (
                releases.FirstOrDefault(release =>
                    release.Kind == kind
                    && (table is null || release.Tables.GetValueOrDefault(table, []).Any(part => part.File.Rows > 0))
                ) is
                { } release
            )
            {
                write(new ReleaseRows(store, release), site);
                Link(name, title, kind);
            }
        }

        Link("notes", "Notes", releases[0].Kind);
    }
}
