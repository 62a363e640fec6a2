using System.Numerics;

namespace FertilityPipeline.Demography;

/// <summary>
/// Carries women from age to age. All arrays hold one row an age and one column a parity, the last of which is open:
/// nobody leaves it, and its intensity counts repeated births.
/// </summary>
internal static class TableRecursion
{
    /// <summary>Small enough for a table to fit on the stack.</summary>
    public const int MaxParities = 64;

    /// <summary>The length of an array for this many cells, with room to read whole vectors.</summary>
    public static int Padded(int cells) => cells + Vector<double>.Count;

    /// <summary>The chance of a birth within one step of the convention.</summary>
    public static double Probability(TableConvention convention, double intensity) =>
        convention switch
        {
            TableConvention.Hfd => Math.Min(1, intensity / (1 + (intensity / 2))),
            _ => 1 - Math.Exp(-intensity),
        };

    /// <summary>Fills <paramref name="births"/>, and <paramref name="women"/> after its first row.</summary>
    public static void Run(
        TableConvention convention,
        int parities,
        int ages,
        ReadOnlySpan<double> intensities,
        Span<double> women,
        Span<double> births
    )
    {
        if (convention == TableConvention.Hfd)
        {
            ByPersonYears(parities, ages, intensities, women, births);
        }
        else
        {
            ByProbabilities(convention == TableConvention.HalfYear ? 2 : 1, parities, ages, intensities, women, births);
        }
    }

    /// <summary>The person-years of HFD's tables, at one age and parity.</summary>
    public static double HfdPersonYears(ReadOnlySpan<double> women, ReadOnlySpan<double> intensities, int parity)
    {
        var entering = parity > 0 ? women[parity - 1] * Probability(TableConvention.Hfd, intensities[parity - 1]) : 0;
        var leaving =
            parity < women.Length - 1 ? women[parity] * Probability(TableConvention.Hfd, intensities[parity]) : 0;
        return women[parity] + ((entering - leaving) / 2);
    }

    /// <summary>Ortega and Kohler 2002, eq. 6–8.</summary>
    private static void ByProbabilities(
        int stepsPerAge,
        int parities,
        int ages,
        ReadOnlySpan<double> intensities,
        Span<double> women,
        Span<double> births
    )
    {
        // The probabilities wait in the place of the births that they give.
        var length = 1.0 / stepsPerAge;
        for (var cell = 0; cell < ages * parities; cell += Vector<double>.Count)
        {
            (Vector<double>.One - Vector.Exp(-length * new Vector<double>(intensities[cell..]))).CopyTo(births[cell..]);
        }

        var open = parities - 1;
        for (var row = 0; row < ages * parities; row += parities)
        {
            var closedBirths = births.Slice(row, open);
            var before = women.Slice(row, open);
            var after = women.Slice(row + parities, open);

            // Women who arrive from the parity below, in the first and in the second step of the year.
            double arrivals = 0,
                lateArrivals = 0;
            for (var parity = 0; parity < open; parity++)
            {
                var q = closedBirths[parity];
                var born = before[parity] * q;
                var left = before[parity] - born + arrivals;
                arrivals = born;
                if (stepsPerAge == 2)
                {
                    var bornLate = left * q;
                    left += lateArrivals - bornLate;
                    lateArrivals = bornLate;
                    born += bornLate;
                }

                (closedBirths[parity], after[parity]) = (born, left);
            }

            var cell = row + open;
            var (rate, present) = (intensities[cell] * length, women[cell] + arrivals);
            births[cell] = (women[cell] * rate) + (stepsPerAge == 2 ? present * rate : 0);
            women[cell + parities] = present + lateArrivals;
        }
    }

    private static void ByPersonYears(
        int parities,
        int ages,
        ReadOnlySpan<double> intensities,
        Span<double> women,
        Span<double> births
    )
    {
        for (var row = 0; row < ages * parities; row += parities)
        {
            var arrivals = 0.0;
            for (var parity = 0; parity < parities; parity++)
            {
                var cell = row + parity;
                var born =
                    HfdPersonYears(women.Slice(row, parities), intensities.Slice(row, parities), parity)
                    * intensities[cell];
                var present = women[cell] + arrivals;

                // With an intensity over 2, the linear rule would move on more women than there are.
                var isOpen = parity == parities - 1;
                arrivals = births[cell] = isOpen ? born : Math.Min(born, present);
                women[cell + parities] = isOpen ? present : present - arrivals;
            }
        }
    }
}
