namespace FertilityPipeline.Demography;

/// <summary>
/// The base year from which period rates are projected, by parity and then by age. The last parity is open. Incidence
/// rates of all orders are the special case of one parity, which holds all women.
/// </summary>
/// <param name="Shares">The share of the women of an age who are at that parity.</param>
/// <param name="Intensities">The base year's observed intensities.</param>
internal sealed record JumpOff(double[][] Shares, double[][] Intensities)
{
    public int Parities => Shares.Length;

    public static JumpOff Of(IncidenceSchedule rates) =>
        new(
            [
                [.. Enumerable.Repeat(1.0, Ages.Count)],
            ],
            [rates.Values.ToArray()]
        );

    /// <summary>An age without a distribution takes that of the age below, and the youngest are childless.</summary>
    public static JumpOff Of(IReadOnlyList<IntensitySchedule> intensities, Func<int, ParityDistribution?> womenAt)
    {
        double[][] shares = [.. intensities.Select(_ => new double[Ages.Count])];
        ParityDistribution? women = null;
        for (var i = 0; i < Ages.Count; i++)
        {
            women = womenAt(Ages.Youngest + i) ?? women;
            for (var parity = 0; parity < shares.Length; parity++)
            {
                shares[parity][i] =
                    women is not null ? women.Shares[parity]
                    : parity == 0 ? 1
                    : 0;
            }
        }

        return new JumpOff(shares, [.. intensities.Select(schedule => schedule.Values.ToArray())]);
    }

    /// <summary>The incidence rate of the births to one parity, at an age's index.</summary>
    public double Rate(int parity, int index) => Shares[parity][index] * Intensities[parity][index];

    public IncidenceSchedule RatesOfAllOrders() =>
        new([
            .. Enumerable
                .Range(0, Ages.Count)
                .Select(i => Enumerable.Range(0, Parities).Sum(parity => Rate(parity, i))),
        ]);
}
