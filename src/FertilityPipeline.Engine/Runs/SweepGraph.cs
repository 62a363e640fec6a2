using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Sweeps;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>The jobs of a sweep: ingest, packs of the settings that no stored pack covers, and their merging.</summary>
internal static class SweepGraph
{
    private const int MaxPackSettings = 250;
    private const int MaxPackValues = 250_000;

    public static IEnumerable<Job> Of(
        ReleaseScope scope,
        IReadOnlyList<ReleaseCountry> countries,
        IReadOnlyList<RunNote> notes,
        ArtifactStore store
    )
    {
        var grid = new Grid(scope.Grid);
        var indicators = scope.Indicators!;
        var settingCount = grid.Axes.Aggregate(1L, (count, axis) => count * axis.Values.Count);
        var merge = new MergeStage();
        List<Job> ingests =
        [
            .. countries.Select(country => new IngestStage().Plan(country, new Settings(country.Settings))),
        ];
        List<Job> jobs = [.. ingests];
        List<Job> merges = [];
        var convergence = new Dictionary<string, List<Job>>();
        foreach (var table in SweepLayout.TablesOf(indicators))
        {
            var layout = new SweepLayout(grid, table, indicators);
            var packs = new Dictionary<string, List<Job>>();
            foreach (var country in countries)
            {
                var groups = layout.GroupsOf(country);
                var packSize = (int)
                    Math.Clamp(
                        MaxPackValues / Math.Max(1, table.EstimateRows!(country, indicators)),
                        1,
                        MaxPackSettings
                    );
                packs[country.Code] = [.. groups.SelectMany(group => Packs(country, group, packSize, store))];
                jobs.AddRange([.. groups.Select(group => group.Ingest), .. packs[country.Code]]);
                convergence[country.Code] =
                [
                    .. convergence.GetValueOrDefault(country.Code) ?? [],
                    .. packs[country.Code],
                ];
            }

            merges.AddRange(
                ReleaseParts
                    .ByRows(countries, country => settingCount * table.EstimateRows!(country, indicators))
                    .Select(part => merge.Plan(table, scope, part, part.SelectMany(country => packs[country.Code])))
            );
        }

        return
        [
            .. jobs,
            merge.Plan(ConvergenceTable.Schema, scope, countries, convergence.Values.SelectMany(packs => packs)),
            .. merges,
            new CompareStage().Plan(
                [PopulationsTable.Schema, QualityTable.Schema],
                countries,
                RunFacts.Of(Settings.None, notes, countries),
                [.. ingests, .. merges]
            ),
        ];
    }

    private static IEnumerable<Job> Packs(ReleaseCountry country, PackGroup group, int packSize, ArtifactStore store)
    {
        var stage = new SweepStage();
        var variants = group.Settings.Select(setting => setting.Variant).Distinct().ToList();
        var uncovered = variants.ToHashSet();
        foreach (var stored in store.InGroup(group.Folder).OrderByDescending(pack => pack.Variants.Count))
        {
            if (uncovered.Overlaps(stored.Variants))
            {
                uncovered.ExceptWith(stored.Variants);
                yield return stage.Plan(country, group, stored.Variants);
            }
        }

        // Packs of nearly one size, rather than full ones and a remainder.
        var packs = (uncovered.Count + packSize - 1) / packSize;
        foreach (
            var chunk in variants
                .Where(uncovered.Contains)
                .Chunk(packs == 0 ? 1 : (uncovered.Count + packs - 1) / packs)
        )
        {
            yield return stage.Plan(country, group, chunk);
        }
    }
}
