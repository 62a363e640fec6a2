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

    /// <summary>Each round of scaling to a total gains about one digit.</summary>
    private const int MaxRounds = 50;

    /// <summary>Counted down from the oldest age in the base year, and on through the girls yet to be born.</summary>
    private double[]?[] _diagonals = new double[2 * Ages.Count][];

    public bool HasOrders => start.Parities > 1;

    /// <summary>
    /// The rates of all orders, by the years ahead, if another method has set them. At each age, all intensities are
    /// then scaled alike until their births add up to that rate. So no woman has a birth that her parity rules out.
    /// </summary>
    public Func<int, IncidenceSchedule>? Totals { get; init; }

    protected JumpOff Start => start;

    /// <summary>The rates of one parity's births, or of all, some years after the base year.</summary>
    public IncidenceSchedule RatesAhead(int years, Parity? parity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(years);
        var rates = new double[Ages.Count];
        for (var i = 0; i < rates.Length; i++)
        {
            // With one parity, a rate owes nothing to the births before it, so no cohort need be followed.
            rates[i] = HasOrders ? Rate(Diagonal(i - years), i, parity) : RateOfAll(i, years);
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

    private static double Capped(double intensity) => intensity > MaxIntensity ? MaxIntensity : intensity;

    /// <summary>The constants keep the ratio steady at ages with hardly any women or births.</summary>
    private static double NewShare(double arrivals, double women) => (arrivals + 0.001) / (women + 0.01);

    private double Rate(double[] diagonal, int index, Parity? parity)
    {
        if (parity is { } one)
        {
            return diagonal[(index * start.Parities) + one.Children];
        }

        var total = 0.0;
        foreach (var rate in diagonal.AsSpan(index * start.Parities, start.Parities))
        {
            total += rate;
        }

        return total;
    }

    private double RateOfAll(int index, int yearsAhead) =>
        Totals?.Invoke(yearsAhead).Values[index] ?? Capped(Intensity(0, index, yearsAhead, newcomers: 1));

    private double[] Diagonal(int first)
    {
        var place = Ages.Count - 1 - first;
        if (place >= _diagonals.Length)
        {
            Array.Resize(ref _diagonals, 2 * place);
        }

        if (_diagonals[place] is not { } rates)
        {
            Follow(first, _diagonals[place] = rates = new double[Ages.Count * start.Parities]);
        }

        return rates;
    }

    /// <summary>Fills in the rates, by age and then parity, of the ages after <paramref name="first"/>.</summary>
    private void Follow(int first, Span<double> rates)
    {
        var parities = start.Parities;
        if (!HasOrders)
        {
            for (var i = Math.Max(first + 1, 0); i < rates.Length; i++)
            {
                rates[i] = RateOfAll(i, i - first);
            }

            return;
        }

        Span<double> women = stackalloc double[parities],
            births = stackalloc double[parities],
            intensities = stackalloc double[parities],
            womenAfter = stackalloc double[parities];
        women[0] = 1;
        for (var parity = 0; parity < parities && first >= 0; parity++)
        {
            women[parity] = start.Shares[parity][first];
            births[parity] = women[parity] * Capped(start.Intensities[parity][first]);
        }

        for (var i = Math.Max(first + 1, 0); i * parities < rates.Length; i++)
        {
            for (var parity = 0; parity < parities; parity++)
            {
                var newcomers =
                    parity == 0 || i == 0
                        ? 1
                        : NewShare(births[parity - 1], women[parity])
                            / NewShare(start.Rate(parity - 1, i - 1), start.Shares[parity][i - 1]);
                intensities[parity] = Intensity(parity, i, i - first, newcomers);
            }

            var birthsAfter = rates.Slice(i * parities, parities);
            var total = Advance(women, births, intensities, womenAfter, birthsAfter);
            var wanted = Totals?.Invoke(i - first).Values[i] ?? total;
            for (var round = 0; round < MaxRounds && total > 0 && Math.Abs(wanted - total) > 1e-13 * total; round++)
            {
                foreach (ref var intensity in intensities)
                {
                    intensity = Capped(intensity * wanted / total);
                }

                total = Advance(women, births, intensities, womenAfter, birthsAfter);
            }

            womenAfter.CopyTo(women);
            birthsAfter.CopyTo(births);
        }
    }

    /// <summary>From the women and births of one square by parity, to those of the next.</summary>
    /// <returns>The next one's births of all orders.</returns>
    private static double Advance(
        ReadOnlySpan<double> women,
        ReadOnlySpan<double> births,
        ReadOnlySpan<double> intensities,
        Span<double> womenAfter,
        Span<double> birthsAfter
    )
    {
        double arriving = 0,
            total = 0;
        for (var parity = 0; parity < women.Length; parity++)
        {
            var intensity = Capped(intensities[parity]);
            womenAfter[parity] =
                parity == women.Length - 1
                    ? women[parity] + arriving
                    : (women[parity] + arriving - (births[parity] / 2)) / (1 + (intensity / 2));
            birthsAfter[parity] = womenAfter[parity] * intensity;
            arriving = (births[parity] + birthsAfter[parity]) / 2;
            total += birthsAfter[parity];
        }

        return total;
    }
}
