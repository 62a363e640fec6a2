namespace FertilityPipeline.Demography;

/// <summary>Period rates under a postponement scenario (Kohler and Ortega 2002, eq. 14–15).</summary>
internal sealed class ScenarioProjection(JumpOff start, IReadOnlyList<Postponement> scenario) : PeriodProjection(start)
{
    /// <summary>
    /// Eq. 15, averaged over the year of age. Time runs from the middle of the base year, where its schedule stands.
    /// </summary>
    protected override double Intensity(int parity, int index, int yearsAhead, double newcomers)
    {
        var future = scenario[parity];
        var (gamma, delta, age) = (future.Pace.Gamma, future.Pace.Delta, Ages.Youngest + index);
        var r = gamma + (delta * (Ages.Midpoint(index) - future.MeanAge - (gamma * yearsAhead)));
        return Math.Max(0, 1 - r)
            * Math.Max(
                0,
                future.Cumulated(future.StandardAge(age + 1, yearsAhead))
                    - future.Cumulated(future.StandardAge(age, yearsAhead))
            );
    }
}
