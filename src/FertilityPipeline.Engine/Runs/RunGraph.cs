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
        Job Merge(List<ReleaseTable> tables, IReadOnlyList<ReleaseCountry> part, RunFacts run) =>
            new CompareStage().Plan(
                tables,
                part,
                run,
                part.SelectMany(country => plans[country.Code].Writing(tables.Select(table => table.Source)))
            );

        var wanted = ReleaseTables.All.Where(table => table.IsInRun(scope.Indicators)).ToList();
        var large = wanted.FindAll(table => table.IsLarge);
        var partsOfLarge =
            from part in ReleaseParts.ByCode(countries)
            let job = Merge(large, part, RunFacts.None)
            select job with
            {
                Name = $"{job.Name} {ReleaseParts.Label(part.ConvertAll(country => country.Code))}",
            };
        var facts = RunFacts.Of(Settings.None.WithOwn(new Settings(scope.Settings), Setting.Nvr), notes, countries);
        var small = Merge(wanted.FindAll(table => !table.IsLarge), countries, facts);
        return [.. countries.SelectMany(country => plans[country.Code].Jobs), small, .. partsOfLarge];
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
