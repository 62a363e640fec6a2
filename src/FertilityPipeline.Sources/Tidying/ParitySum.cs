using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>
/// All women, as the sum over parities. A blank cell mostly stands for next to no women; where the ages around it
/// show that it hides many, the sum would inflate the rates and is a gap instead.
/// </summary>
internal static class ParitySum
{
    /// <summary>The share by which total fertility may be off.</summary>
    private const double LargestError = 0.001;

    /// <summary>HFD's threshold, under which files leave cells blank.</summary>
    private const double FewWomen = 5;

    public static ScheduleSet Of(CountryCells cells, ScheduleSet parities, ScheduleSet? births)
    {
        var sum = parities.Summed();
        double weights = 0,
            error = 0;
        (double Error, int Order, int Index) worst = default;
        for (var i = 0; i < Ages.Count; i++)
        {
            var weight = births?.Values[0][i]
                ?? (Ages.Youngest + i is >= Ages.FirstRequired and <= Ages.LastRequired ? 1 : 0);
            weights += weight;
            for (var order = 0; order < parities.Values.Length && !double.IsNaN(sum.Values[0][i]); order++)
            {
                if (
                    double.IsNaN(parities.Values[order][i])
                    && Hidden(parities.Values[order], i, order) is var hidden and >= FewWomen
                )
                {
                    var share = weight * hidden / (hidden + sum.Values[0][i]);
                    error += share;
                    worst = share > worst.Error ? (share, order, i) : worst;
                }
            }
        }

        var hasGap = error > LargestError * weights;
        if (error > 0)
        {
            var effect = hasGap ? "do not give all women" : "add up to slightly too few women";
            cells.Warn(
                sum.Year,
                MissingValues.Check,
                $"The exposures by parity in {sum.File.ShortName} {effect}: "
                    + $"the value at {parities.Cell(worst.Order, worst.Index)} is missing."
            );
        }

        return sum with
        {
            HasGap = hasGap,
        };
    }

    /// <summary>
    /// The smaller of the nearest values on each side. Only the childless exist before a parity's first value.
    /// </summary>
    private static double Hidden(double[] women, int index, int parity)
    {
        var younger = Array.FindLastIndex(women, index, v => !double.IsNaN(v));
        var older = Array.FindIndex(women, index, v => !double.IsNaN(v));
        return (younger, older) switch
        {
            (>= 0, >= 0) => Math.Min(women[younger], women[older]),
            (>= 0, _) => women[younger],
            (_, >= 0) when parity == 0 => women[older],
            _ => 0,
        };
    }
}
