namespace FertilityPipeline.Demography;

/// <summary>
/// Turns future intensities into incidence rates. The women of one Lexis square are those of the square a year earlier
/// and a year younger, moved on by the mean of the two squares' births. So the rates join the base year's without a
/// jump.
/// </summary>
internal abstract class PeriodProjection(JumpOff start)
{
    /// <summary>Above this, half a year's births would outnumber the women at risk.</summary>
    private const double MaxIntensity = 2;

    /// <summary>By the index of the age in the base year, which is negative for girls under 12.</summary>
    private readonly Dictionary<int, double[]> _diagonals = [];

    protected JumpOff Start => start;

    /// <summary>The rates of one parity's births, or of all, some years after the base year.</summary>
    public IncidenceSchedule RatesAhead(int years, Parity? parity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(years);
        var rates = new double[Ages.Count];
        for (var i = 0; i < rates.Length; i++)
        {
            rates[i] = Rate(Diagonal(i - years), i, parity);
        }

        return new IncidenceSchedule(rates);
    }

    /// <summary>
    /// The births still to come to the cohort that reaches this age in the base year, read as
    /// <see cref="CohortHistory"/> reads the past.
    /// </summary>
    public IncidenceSchedule ToCome(int age, Parity? parity)
    {
        var first = Ages.IndexOf(age);
        var (older, younger, rates) = (Diagonal(first), Diagonal(first - 1), new double[Ages.Count]);
        for (var i = first; i < rates.Length; i++)
        {
            rates[i] = (Rate(older, i, parity) + Rate(younger, i, parity)) / 2;
        }

        return new IncidenceSchedule(rates);
    }

    /// <summary>The same before a birthday and of all orders, without the cost of the later ages.</summary>
    public double ToComeBefore(int age, int birthday)
    {
        Span<double> rates = stackalloc double[Ages.IndexOf(birthday) * start.Parities];
        var total = 0.0;
        for (var first = Ages.IndexOf(age) - 1; first <= Ages.IndexOf(age); first++)
        {
            rates.Clear();
            Follow(first, rates);
            foreach (var rate in rates)
            {
                total += rate / 2;
            }
        }

        return total;
    }

    /// <param name="parity">That of the women at risk.</param>
    /// <param name="index">The age's index.</param>
    /// <param name="yearsAhead">From 1.</param>
    /// <param name="newcomers">
    /// The share of these women who reached the parity in the year before, over that share at the same age in the base
    /// year.
    /// </param>
    protected abstract double Intensity(int parity, int index, int yearsAhead, double newcomers);

    /// <summary>The constants keep the ratio steady at ages with hardly any women or births.</summary>
    private static double NewShare(double arrivals, double women) => (arrivals + 0.001) / (women + 0.01);

    private double Rate(double[] diagonal, int index, Parity? parity)
    {
        var total = 0.0;
        foreach (
            var rate in diagonal.AsSpan(
                (index * start.Parities) + (parity?.Children ?? 0),
                parity is null ? start.Parities : 1
            )
        )
        {
            total += rate;
        }

        return total;
    }

    private double[] Diagonal(int first)
    {
        if (!_diagonals.TryGetValue(first, out var rates))
        {
            Follow(first, _diagonals[first] = rates = new double[Ages.Count * start.Parities]);
        }

        return rates;
    }

    /// <summary>Fills in the rates, by age and then parity, of the ages after <paramref name="first"/>.</summary>
    private void Follow(int first, Span<double> rates)
    {
        var parities = start.Parities;
        Span<double> women = stackalloc double[parities],
            births = stackalloc double[parities];
        women[0] = 1;
        for (var parity = 0; parity < parities && first >= 0; parity++)
        {
            women[parity] = start.Shares[parity][first];
            births[parity] = women[parity] * Math.Min(start.Intensities[parity][first], MaxIntensity);
        }

        for (var i = Math.Max(first + 1, 0); i * parities < rates.Length; i++)
        {
            double arriving = 0,
                arrivedBefore = 0;
            for (var parity = 0; parity < parities; parity++)
            {
                var newcomers =
                    parity == 0 || i == 0
                        ? 1
                        : NewShare(arrivedBefore, women[parity])
                            / NewShare(start.Rate(parity - 1, i - 1), start.Shares[parity][i - 1]);
                var intensity = Math.Min(Intensity(parity, i, i - first, newcomers), MaxIntensity);
                arrivedBefore = births[parity];
                women[parity] =
                    parity == parities - 1
                        ? women[parity] + arriving
                        : (women[parity] + arriving - (births[parity] / 2)) / (1 + (intensity / 2));
                rates[(i * parities) + parity] = births[parity] = women[parity] * intensity;
                arriving = (arrivedBefore + births[parity]) / 2;
            }
        }
    }
}
