using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The values of the <c>method</c> column: <c>observed</c>, our methods, and the user's scenarios.</summary>
internal static class ProjectionMethods
{
    public const string Observed = "observed";

    private const int InFirstRelease = 7;

    public static IReadOnlyList<ProjectionMethod> BuiltIn { get; } = Under(ForecastModel.BuiltIn);

    /// <summary>
    /// Names that a user's scenario may not take. One with the name of a later method takes that method's place.
    /// </summary>
    public static IReadOnlyList<string> Reserved { get; } =
    [Observed, .. BuiltIn.Take(InFirstRelease).Select(method => method.Name)];

    /// <summary>Methods are never removed, so this tells the results of an earlier list from today's.</summary>
    public static int Additions => BuiltIn.Count - InFirstRelease;

    /// <param name="scenarios">The user's.</param>
    /// <param name="model">Null for the built-in constants.</param>
    public static IReadOnlyList<ProjectionMethod> With(IEnumerable<Scenario> scenarios, ForecastModel? model = null)
    {
        var own = scenarios.Select(ScenarioMethod.Of).ToList();
        var ours = model is null ? BuiltIn : Under(model);
        return [.. ours.ExceptBy(own.Select(method => method.Name), method => method.Name), .. own];
    }

    /// <summary>
    /// Those that complete cohorts from a base year. Where parity data end before the births do, both ends count as
    /// last.
    /// </summary>
    public static IEnumerable<ProjectionMethod> From(
        this IEnumerable<ProjectionMethod> methods,
        YearMeasures baseYear,
        bool rivalsInEveryYear
    )
    {
        var (country, year) = (baseYear.Country, baseYear.Data.Year);
        var isLast =
            year == country.RatesByYear(null).Keys.LastOrDefault() || country.ParityYears.TakeLast(1).Contains(year);
        return methods.Where(method => isLast || rivalsInEveryYear || !method.IsForComparison);
    }

    /// <summary>The steps whose settings can change the rows of a method, or of a scenario, with this name.</summary>
    public static Step StepsOf(string name, IEnumerable<Scenario> scenarios) =>
        name == Observed
            ? Step.Orders
            : With(scenarios).FirstOrDefault(method => method.Name == name)?.Steps ?? ScenarioMethod.StepsOfUsers;

    private static IReadOnlyList<ProjectionMethod> Under(ForecastModel model) =>
        [
            new FrozenRates(),
            ScenarioMethod.Stops,
            ScenarioMethod.Continues,
            new ExtrapolatedRates(),
            new Recuperation(),
            new SobotkaStops(),
            new BestEstimate(model),
            new DampedTrend(model),
            new DeBeer(),
            new Schmertmann(),
        ];
}
