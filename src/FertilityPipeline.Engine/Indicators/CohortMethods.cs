namespace FertilityPipeline.Engine;

/// <summary>The values of the <c>cohort</c> table's <c>method</c> column.</summary>
internal static class CohortMethods
{
    public const string Observed = "observed";
    public const string Freeze = "freeze";
    public const string Stops = "stops";
    public const string Continues = "continues";
    public const string Extrapolate = "extrapolate";
    public const string Recuperation = "recuperation";
    public const string StopsSobotka = "stops_sobotka";
    public const string Best = "best";

    /// <summary>Names that a user's scenario may not take.</summary>
    public static IReadOnlyList<string> Reserved { get; } = [Observed, Freeze, Stops, Continues, Extrapolate, Recuperation, StopsSobotka, Best];

    public static IReadOnlyList<string> Projections(Settings settings) => [Freeze, Stops, Continues, Extrapolate, Recuperation, StopsSobotka, Best, .. settings.ScenarioNames];

    /// <summary>The steps whose settings can change a method's figures.</summary>
    public static Step StepsOf(string method) => method switch
    {
        Observed or Freeze or Extrapolate or Recuperation => Step.Orders,
        Best => Step.Orders | Step.Intensities,
        StopsSobotka => Step.Orders | Step.Intensities | Step.Table,
        Stops or Continues => Step.Orders | Step.Intensities | Step.Tempo | Step.Table,
        _ => StepsOf(Stops) | Step.Scenario,
    };
}
