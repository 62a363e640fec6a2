using System.Text.Json;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>What a merging job makes: a part of one table, from these countries.</summary>
internal sealed record MergeDetail(
    string Table,
    IReadOnlyList<GridAxis> Grid,
    IReadOnlyList<string> Indicators,
    IReadOnlyList<ReleaseCountry> Countries
);

/// <summary>
/// A stored pack, and the settings of this grid that are read from it: each by label, and by position in the pack.
/// </summary>
internal sealed record PackUse(Artifact Pack, IReadOnlyList<(string Label, int Position)> Settings);

/// <summary>
/// Turns packs into a sweep's tables. <c>sensitivity</c> comes with <c>period</c>, and <c>settings</c> with
/// <c>convergence</c>.
/// </summary>
internal sealed class MergeStage : Stage
{
    public override string Name => "merge";

    public override int Version => 5;

    public override IReadOnlyList<TableSchema> Tables =>
        [
            PeriodTable.Schema,
            CohortTable.Schema,
            SensitivityTable.Schema,
            ConvergenceTable.Schema,
            SettingsTable.Schema,
            QualityTable.HandedOn,
        ];

    public Job Plan(
        TableSchema table,
        ReleaseScope scope,
        IReadOnlyList<ReleaseCountry> countries,
        IEnumerable<Job> packs
    )
    {
        var detail = JsonSerializer.Serialize(
            new MergeDetail(table.Name, scope.Grid, scope.Indicators!, countries),
            SweepJson.Default.MergeDetail
        );
        var settings = Settings.None.With(Setting.Nvr.Key, scope.Settings[Setting.Nvr.Key]);
        List<string> inputs = [.. packs.Select(pack => pack.Address).Distinct()];

        // The key names the packs' groups and not the packs, since how the settings were packed changes nothing.
        var groups = inputs.Select(FolderOf).Distinct();
        return new Job(
            Address(Name, settings, [detail, .. groups]),
            $"merge {table.Name}",
            null,
            null,
            settings.All,
            [],
            inputs,
            detail
        );
    }

    protected override void Compute(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, SweepJson.Default.MergeDetail)!;
        var grid = new Grid(detail.Grid);
        var folders = job.Job.Inputs.ToLookup(FolderOf);
        List<PackUse> Uses(IEnumerable<PackGroup> groups) =>
            [.. groups.SelectMany(group => UsesOf(group, folders[group.Folder].Select(job.Store.Get)))];

        if (detail.Table == ConvergenceTable.Schema.Name)
        {
            var layouts = Array.ConvertAll(SweepLayout.TablesOf(detail.Indicators), figures => new SweepLayout(
                grid,
                figures,
                detail.Indicators
            ));
            job.Save(SettingsTable.Of(job.Settings, grid));
            job.Save(ConvergenceTable.Schema, writer =>
            {
                foreach (var country in detail.Countries)
                {
                    writer.Write(
                        Convergence(job.Store, Uses(Adjusting(layouts.Select(layout => layout.GroupsOf(country)))))
                    );
                }
            });
            return;
        }

        var table = ReleaseTables.Named(detail.Table);
        var layout = new SweepLayout(grid, table, detail.Indicators);
        var sensitivity = new Frame(SensitivityTable.Schema);
        var notes = new Frame(QualityTable.HandedOn);
        job.Save(table, writer =>
        {
            var rows = new SweepRows(table, writer, table == PeriodTable.Schema ? sensitivity : null);
            foreach (var country in detail.Countries)
            {
                using var matrix = new SettingMatrix(job.Store, Uses(layout.GroupsOf(country)), job.Cancellation);
                var outside = new RangeNotes(table == PeriodTable.Schema ? Catalogue.Period : Catalogue.Cohort);
                rows.Write(country.Code, matrix, outside);
                outside.Notes.ToList().ForEach(note => notes.AddNote(country.Code, note));
            }
        });
        job.Save(notes);
        if (table == PeriodTable.Schema)
        {
            job.Save(sensitivity);
        }
    }

    private static string FolderOf(string pack) => pack[..pack.LastIndexOf('/')];

    private static IEnumerable<PackUse> UsesOf(PackGroup group, IEnumerable<Artifact> packs)
    {
        var labels = group
            .Settings.GroupBy(setting => setting.Variant, setting => setting.Label)
            .ToDictionary(same => same.Key);
        foreach (var pack in packs)
        {
            yield return new PackUse(
                pack,
                [
                    .. pack.Variants.SelectMany(
                        (variant, position) =>
                            labels.Remove(variant, out var same) ? same.Select(label => (label, position)) : []
                    ),
                ]
            );
        }

        if (labels.Count > 0)
        {
            throw new InvalidOperationException($"No pack holds the setting {labels.Keys.First()}.");
        }
    }

    /// <summary>
    /// Several groups may have made the same adjustment. Those of one table that vary along the grid are preferred.
    /// </summary>
    private static IEnumerable<PackGroup> Adjusting(IEnumerable<List<PackGroup>> tables) =>
        tables
            .SelectMany(groups =>
                groups.Where(group => group.Adjusts).GroupBy(group => group.Settings[0].Label == SettingLabel.Every)
            )
            .OrderBy(groups => groups.Key)
            .FirstOrDefault()
        ?? Enumerable.Empty<PackGroup>();

    private static Frame Convergence(ArtifactStore store, List<PackUse> uses)
    {
        var all = new Frame(ConvergenceTable.Schema);
        foreach (var (pack, settings) in uses)
        {
            var rows = store.Read(pack, ConvergenceTable.Schema);
            var variants = rows.Text("setting");
            var rowsOf = Enumerable.Range(0, rows.RowCount).ToLookup(row => variants[row]);
            var picks = settings
                .SelectMany(setting => rowsOf[pack.Variants[setting.Position]].Select(row => (Row: row, setting.Label)))
                .ToList();
            var picked = rows.Take([.. picks.Select(pick => pick.Row)]);
            var labels = picked.Text("setting");
            for (var row = 0; row < picks.Count; row++)
            {
                labels[row] = picks[row].Label;
            }

            all.Append(picked);
        }

        return all.Sorted();
    }
}
