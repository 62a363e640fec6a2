using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>A static site of some releases, at most one of each kind.</summary>
internal sealed class Report
{
    public const string Index = "index.html";

    /// <summary>The first one that is shown is the site's index.</summary>
    private static readonly Page[] Pages =
    [
        new("overview", "Overview", ReleaseStore.RunKind, (run, site) => new RunPages(run, site).Write()),
        new("scoreboard", "Scoreboard", ReleaseStore.RunKind, ScorePages.WriteScoreboard)
        {
            Table = EvaluationTable.Schema.Name,
        },
        new("sweep", "Sweep", ReleaseStore.SweepKind, SweepPage.Write),
        new("backtest", "Backtest", ReleaseStore.BacktestKind, ScorePages.WriteBacktest),
        new("revisions", "Revisions", ReleaseStore.DiffKind, RevisionsPage.Write),
    ];

    private readonly IObjectStore _files;
    private readonly List<ReleaseLabel> _labels;

    private Report(IObjectStore files, ReleaseStore store, IReadOnlyList<ReleaseManifest> releases)
    {
        (_files, Releases) = (files, releases);
        _labels = ReleaseLabel.Of(store, releases);
        Edition = SiteFiles.DigestOf(_labels);
    }

    public IReadOnlyList<ReleaseManifest> Releases { get; }

    /// <summary>Differs between two sites that show other releases, or call them otherwise.</summary>
    public string Edition { get; }

    /// <summary>Of the named release, or else of the current run.</summary>
    public static Report Of(IObjectStore files, string? release)
    {
        var store = new ReleaseStore(files);
        return ShownReleases.Of(store, release) is { Count: > 0 } shown
            ? new Report(files, store, shown)
            : throw new RefusedInputException(
                $"{files.Location} has no release. Build one with 'fertility run SOURCE --out DIR'."
            );
    }

    /// <summary>Replaces an earlier report in that folder, and touches no other file.</summary>
    public void Publish(string folder) => OwnedFolder.Replace(folder, Write);

    /// <summary>Fills an empty folder.</summary>
    public void Write(string folder)
    {
        var site = new SiteFiles(folder, Edition);
        site.WriteAssets();
        site.Append("site", "releases", _labels);
        NotesPage.WriteDefinitions(Releases, site);

        Page notes = new("notes", "Notes", Releases[0].Kind, (_, _) => NotesPage.WriteSettings(Releases, site));
        List<PageLink> links = [];
        foreach (var page in Pages.Append(notes))
        {
            if (Releases.FirstOrDefault(page.Shows) is { } release)
            {
                links.Add(new(page.Name, page.Title, links.Count == 0 ? Index : $"{page.Name}.html", page.Kind));
                page.Write(new ReleaseRows(_files, release), site);
                site.WritePage(links[^1].File, page.Name, page.Title);
            }
        }

        site.Append("site", "pages", links);
    }

    private sealed record PageLink(string Name, string Title, string File, string Kind);

    private sealed record Page(string Name, string Title, string Kind, Action<ReleaseRows, SiteFiles> Write)
    {
        /// <summary>One that must have rows.</summary>
        public string? Table { get; init; }

        public bool Shows(ReleaseManifest release) =>
            release.Kind == Kind
            && (Table is null || release.Tables.GetValueOrDefault(Table, []).Any(part => part.File.Rows > 0));
    }
}
