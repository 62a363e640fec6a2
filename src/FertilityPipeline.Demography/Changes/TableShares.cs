using MathNet.Numerics.Integration;

namespace FertilityPipeline.Demography.Changes;

/// <summary>
/// Shares the change in a fertility table's total out among its intensities, by the line integral of Horiuchi, Wilmoth
/// and Pletcher (2008). So first births that do not happen are charged with the later births that would have followed.
/// </summary>
internal sealed class TableShares
{
    /// <summary>The part of a cell's change to either side of which the table's slope is taken.</summary>
    private const double Nudge = 1e-3;

    /// <summary>From the middle of the way, so that the way back meets the very same points.</summary>
    private static readonly GaussLegendreRule Line = new(-0.5, 0.5, 5);

    private readonly TableRecursion _whole;
    private readonly TableRecursion _oneAge;
    private readonly int _parities;
    private readonly int _counted;

    // Those of one age.
    private readonly double[] _intensities;
    private readonly double[] _women;
    private readonly double[] _births;

    private TableShares(TableRecursion whole, int counted)
    {
        (_whole, _oneAge, _parities, _counted) = (whole, whole with { Ages = 1 }, whole.Parities, counted);
        _intensities = new double[_oneAge.Length];
        _births = new double[_oneAge.Length];
        _women = new double[_oneAge.Length];
    }

    /// <summary>By parity, then age. They add up to the change, but for the error of the integration.</summary>
    /// <param name="before">
    /// One schedule for each parity. If it has fewer than the other, its last serves for more.
    /// </param>
    /// <param name="after">Likewise.</param>
    /// <param name="convention">Of both tables.</param>
    /// <param name="counted">How many orders the total holds.</param>
    public static double[][] Between(
        IReadOnlyList<IntensitySchedule> before,
        IReadOnlyList<IntensitySchedule> after,
        TableConvention convention,
        int counted = int.MaxValue
    )
    {
        var parities = Math.Max(before.Count, after.Count);
        var layout = new TableRecursion(convention, parities, Ages.Count);
        var cells = layout.Length;
        var (changes, middle) = (new double[cells], new double[cells]);
        for (var parity = 0; parity < parities; parity++)
        {
            var start = before[Math.Min(parity, before.Count - 1)].Values;
            var end = after[Math.Min(parity, after.Count - 1)].Values;
            for (int age = 0, cell = layout.Cell(parity, 0); age < Ages.Count; age++, cell++)
            {
                (changes[cell], middle[cell]) = (end[age] - start[age], (end[age] + start[age]) / 2);
            }
        }

        var table = new TableShares(layout, Math.Min(counted, parities));
        double[][] shares = [.. Enumerable.Range(0, parities).Select(_ => new double[Ages.Count])];
        for (var point = 0; point < Line.Order; point++)
        {
            var (way, intensities) = (Line.GetAbscissa(point), new double[cells]);
            for (var cell = 0; cell < cells; cell++)
            {
                intensities[cell] = middle[cell] + (way * changes[cell]);
            }

            table.AddSlopes(intensities, changes, Line.GetWeight(point), shares);
        }

        return shares;
    }

    /// <summary>
    /// A cell moves the total only through its age's births, and through the births to come of the women whom it
    /// moves on. Going from the oldest age down, those are known, so no slope needs a whole table.
    /// </summary>
    private void AddSlopes(double[] intensities, double[] changes, double weight, double[][] shares)
    {
        var women = new double[_whole.Length];
        women[0] = 1;
        _whole.Run(intensities, women, new double[_whole.Length]);

        var (toCome, fromThisAge) = (new double[_parities], new double[_parities]);
        var (present, oneWoman) = (new double[_parities], new double[_parities]);
        for (var age = Ages.Count - 1; age >= 0; age--)
        {
            for (var parity = 0; parity < _parities; parity++)
            {
                present[parity] = women[_whole.Cell(parity, age)];
                _intensities[_oneAge.Cell(parity, 0)] = intensities[_whole.Cell(parity, age)];
            }

            for (var parity = 0; parity < _parities; parity++)
            {
                var cell = _oneAge.Cell(parity, 0);
                var (intensity, nudge) = (_intensities[cell], Nudge * changes[_whole.Cell(parity, age)]);
                _intensities[cell] = intensity + nudge;
                var above = BirthsFromHere(present, toCome);
                _intensities[cell] = intensity - nudge;
                var below = BirthsFromHere(present, toCome);
                _intensities[cell] = intensity;
                shares[parity][age] += weight * (above - below) / (2 * Nudge);

                Array.Clear(oneWoman);
                oneWoman[parity] = 1;
                fromThisAge[parity] = BirthsFromHere(oneWoman, toCome);
            }

            (toCome, fromThisAge) = (fromThisAge, toCome);
        }
    }

    /// <param name="women">By parity, at the start of the age.</param>
    /// <param name="toCome">The births per woman of each parity from the next birthday on.</param>
    private double BirthsFromHere(ReadOnlySpan<double> women, double[] toCome)
    {
        for (var parity = 0; parity < _parities; parity++)
        {
            _women[_oneAge.Cell(parity, 0)] = women[parity];
        }

        _oneAge.Run(_intensities, _women, _births);
        var births = 0.0;
        for (var parity = 0; parity < _parities; parity++)
        {
            var cell = _oneAge.Cell(parity, 0);
            births += (parity < _counted ? _births[cell] : 0) + (_women[cell + 1] * toCome[parity]);
        }

        return births;
    }
}
