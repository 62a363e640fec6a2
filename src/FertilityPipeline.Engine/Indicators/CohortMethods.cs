namespace FertilityPipeline.Engine;

/// <summary>The values of the <c>cohort</c> table's <c>method</c> column.</summary>
internal static class CohortMethods
{
    public const string Observed = "observed";
    public const string Freeze = "freeze";
    public const string Stops = "stops";
    public const string Continues = "continues";

    /// <summary>Names that a user's scenario may not take.</summary>
    public static IReadOnlyList<string> Reserved { get; } = [Observed, Freeze, Stops, Continues, "extrapolate", "recuperation", "best"];

    public static IReadOnlyList<string> Projections(Settings settings) => [Freeze, Stops, Continues, .. settings.ScenarioNames];

    /// <summary>The steps whose settings can change a method's figures.</summary>
    public static Step StepsOf(string method) => method switch
    {
        Observed or Freeze => Step.Orders,
        Stops or Continues => Step.Orders | Step.Intensities | Step.Tempo | Step.Table,
        _ => StepsOf(Stops) | Step.Scenario,
    };
}
