using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// The adjusted intensities keep their level, and move on at a steady pace (Kohler and Ortega 2002, Result 6).
/// </summary>
internal sealed class ScenarioMethod(
    string name,
    string label,
    string pace,
    Step steps,
    Func<YearMeasures, int, Pace> paceOf
) : ProjectionMethod(name, label, steps)
{
    public const Step StepsOfUsers = Adjusted | Step.Scenario;

    private const Step Adjusted = Step.Orders | Step.Intensities | Step.Tempo | Step.Table;

    public static ScenarioMethod Stops { get; } =
        new("stops", "Postponement stops", "births are put off no further", Adjusted, (_, _) => default);

    public static ScenarioMethod Continues { get; } =
        new(
            "continues",
            "Postponement continues",
            "births go on being put off at its pace",
            Adjusted,
            (baseYear, parity) => baseYear.PaceOf(parity)
        );

    public override string Definition =>
        $"The rates by parity keep the base year's level without its tempo effect, and {pace} "
        + "(Kohler and Ortega 2002, Result 6). It shows what that would imply, and is no forecast";

    public static ScenarioMethod Of(Scenario scenario) =>
        new(
            scenario.Name,
            $"Scenario {scenario.Name}",
            "births are put off at the pace that the settings give",
            StepsOfUsers,
            (_, parity) => scenario.PaceOf(parity)
        );

    public override PeriodForecast? Forecast(YearMeasures baseYear)
    {
        if (baseYear.Data.JumpOffByParity() is not { } start)
        {
            return null;
        }

        var futures = Futures(baseYear);
        var flags = CohortProjection.OfSyntheticCohort(futures).IsImplausible ? Flag.ImplausibleScenario : Flag.None;
        return PeriodForecast.Of(new ScenarioProjection(start, futures), baseYear.Country.OrdersAndAll, order =>
            flags | baseYear.TableFlags(order)
        );
    }

    public override CohortCompletion? Complete(YearMeasures baseYear) =>
        baseYear.Data.Has(Needs.Intensities | Needs.ParityExposures, null)
            ? CohortCompletion.OfTables(baseYear, Futures(baseYear), baseYear.TableFlags)
            : null;

    private Postponement[] Futures(YearMeasures baseYear) => baseYear.Scenario(parity => paceOf(baseYear, parity));
}
