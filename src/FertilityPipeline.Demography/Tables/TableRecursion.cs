using System.Numerics;

namespace FertilityPipeline.Demography;

/// <summary>
/// Carries women from age to age. Its arrays hold each parity in turn, with a cell for each age and one for the
/// birthday after the last. The last parity is open: nobody leaves it, and its intensity counts repeated births.
/// </summary>
internal readonly record struct TableRecursion(TableConvention Convention, int Parities, int Ages)
{
    /// <summary>Far more than any population has.</summary>
    public const int MaxParities = 64;

    /// <summary>That of each array, with room to read whole vectors.</summary>
    public int Length => Cell(Parities, 0) + Vector<double>.Count;

    /// <param name="parity">From 0.</param>
    /// <param name="row">The years since the table's first age.</param>
    public int Cell(int parity, int row) => (parity * (Ages + 1)) + row;

    /// <summary>The chance of a birth within one step of the convention.</summary>
    public double Probability(double intensity) =>
        Convention switch
        {
            TableConvention.Hfd => Math.Min(1, intensity / (1 + (intensity / 2))),
            _ => 1 - Math.Exp(-intensity),
        };

    /// <summary>Fills <paramref name="births"/>, and <paramref name="women"/> after the first birthday.</summary>
    public void Run(ReadOnlySpan<double> intensities, Span<double> women, Span<double> births)
    {
        if (Convention == TableConvention.Hfd)
        {
            ByPersonYears(intensities, women, births);
        }
        else
        {
            ByProbabilities(Convention == TableConvention.HalfYear, intensities, women, births);
        }
    }

    /// <summary>The person-years of HFD's tables, at one age and parity.</summary>
    public double HfdPersonYears(ReadOnlySpan<double> women, ReadOnlySpan<double> intensities, int parity, int row)
    {
        var (cell, below) = (Cell(parity, row), Cell(parity - 1, row));
        var entering = parity > 0 ? women[below] * Probability(intensities[below]) : 0;
        var leaving = parity < Parities - 1 ? women[cell] * Probability(intensities[cell]) : 0;
        return women[cell] + ((entering - leaving) / 2);
    }

    /// <summary>Ortega and Kohler 2002, eq. 6–8.</summary>
    private void ByProbabilities(
        bool inHalves,
        ReadOnlySpan<double> intensities,
        Span<double> women,
        Span<double> births
    )
    {
        // The probabilities wait in the place of the births that they give.
        var (length, ages, open) = (inHalves ? 0.5 : 1, Ages, Cell(Parities - 1, 0));
        for (var cell = 0; cell < open; cell += Vector<double>.Count)
        {
            (Vector<double>.One - Vector.Exp(-length * new Vector<double>(intensities[cell..]))).CopyTo(births[cell..]);
        }

        // The parities of one age do not wait for each other, as the ages of one parity would.
        for (var row = 0; row < ages; row++)
        {
            // Women who arrive from the parity below, in the first and in the second step of the year.
            double arrivals = 0,
                lateArrivals = 0;
            var cell = row;
            for (; cell < open; cell += ages + 1)
            {
                var (left, q) = (women[cell], births[cell]);
                var born = left * q;
                left = left - born + arrivals;
                arrivals = born;
                if (inHalves)
                {
                    var bornLate = left * q;
                    left += lateArrivals - bornLate;
                    lateArrivals = bornLate;
                    born += bornLate;
                }

                (births[cell], women[cell + 1]) = (born, left);
            }

            var (rate, present) = (intensities[cell] * length, women[cell] + arrivals);
            births[cell] = (women[cell] * rate) + (inHalves ? present * rate : 0);
            women[cell + 1] = present + lateArrivals;
        }
    }

    private void ByPersonYears(ReadOnlySpan<double> intensities, Span<double> women, Span<double> births)
    {
        for (var parity = 0; parity < Parities; parity++)
        {
            for (var row = 0; row < Ages; row++)
            {
                var cell = Cell(parity, row);
                var born = HfdPersonYears(women, intensities, parity, row) * intensities[cell];
                var present = women[cell] + (parity > 0 ? births[Cell(parity - 1, row)] : 0);

                // With an intensity over 2, the linear rule would move on more women than there are.
                var isOpen = parity == Parities - 1;
                births[cell] = isOpen ? born : Math.Min(born, present);
                women[cell + 1] = isOpen ? present : present - births[cell];
            }
        }
    }
}
