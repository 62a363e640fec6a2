using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>The jobs of a run: each country's stages, and then the merging of the tables that those write.</summary>
internal static class RunGraph
{
    public static IEnumerable<Job> Of(
        ReleaseScope scope,
        IReadOnlyList<ReleaseCountry> countries,
        IReadOnlyList<RunNote> notes
    )
    {
        var plans = countries.ToDictionary(country => country.Code, country => PlanOf(country, scope.Indicators));
        IEnumerable<Job> Writing(IEnumerable<TableSchema> tables, IEnumerable<ReleaseCountry> part) =>
            part.SelectMany(country => plans[country.Code].Writing(tables));

        var wanted = ReleaseTables.All.Where(table => table.IsInRun(scope.Indicators)).ToList();
        var (large, small) = (wanted.FindAll(table => table.IsLarge), wanted.FindAll(table => !table.IsLarge));
        var parts = ReleaseParts.ByCode(countries);
        var partsOfLarge =
            from part in parts
            let job = new CompareStage().Plan(large, part, RunFacts.None, Writing(large, part))
            select job with
            {
                Name = $"{job.Name} {ReleaseParts.Label(part.ConvertAll(country => country.Code))}",
            };

        // Where each country is a part of its own, gathering would only copy its rows.
        var sources = small.Select(table => table.Source).Distinct().ToList();
        var gathered =
            parts.Count < countries.Count
                ? parts.ConvertAll(part => new GatherStage().Plan(sources, part, Writing(sources, part)))
                : [];
        var facts = RunFacts.Of(Settings.None.WithOwn(new Settings(scope.Settings), Setting.Nvr), notes, countries);

        // The longest of the merging jobs comes first.
        return
        [
            .. countries.SelectMany(country => plans[country.Code].Jobs),
            .. gathered,
            new CompareStage().Plan(small, countries, facts, gathered is [] ? Writing(sources, countries) : gathered),
            .. partsOfLarge,
        ];
    }

    private static CountryPlan PlanOf(ReleaseCountry country, IReadOnlyList<string>? indicators)
    {
        var plan = new CountryPlan(country, indicators);
        foreach (var stage in AllStages.List.OfType<CountryStage>())
        {
            plan.Add(stage);
        }

        return plan;
    }
}
