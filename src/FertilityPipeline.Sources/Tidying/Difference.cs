using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>
/// A cell in which two sets differ by more than their rounding, with both values in the first set's unit.
/// </summary>
internal sealed record Difference(string Cell, double First, double Second, int FirstLine, int SecondLine)
{
    /// <summary>For numbers printed in full, which carry the noise of whatever computed them.</summary>
    private const double RelativeNoise = 1e-9;

    public double Size => Math.Abs(First - Second);

    /// <param name="first">Gives the unit.</param>
    /// <param name="second">Of the same year and orders.</param>
    /// <param name="women">Needed if only one of the two is births: the exposures that the other divides by.</param>
    /// <param name="onlyWhereBothHaveRows">Whether to pass over the ages that a file does not cover.</param>
    public static Difference? Largest(
        ScheduleSet first,
        ScheduleSet second,
        ScheduleSet? women = null,
        bool onlyWhereBothHaveRows = false
    )
    {
        var converts = first.Quantity != second.Quantity;
        var orders = Math.Min(first.Values.Length, second.Values.Length);
        if (converts && women is null)
        {
            return null;
        }

        if (first.Quantity != Quantity.Intensity)
        {
            (first, second) = (first.Pooled(orders), second.Pooled(orders));
        }
        else
        {
            // Intensities do not add up, so open parities that start at different places cannot be compared.
            var counts = new[] { first.Values.Length, second.Values.Length, converts ? women!.Values.Length : orders };
            orders = counts.Min() == counts.Max() ? orders : counts.Min() - 1;
        }

        // Whole births are counted, not rounded.
        var isExact =
            first is { Quantity: Quantity.Births, Decimals: 0 } && second is { Quantity: Quantity.Births, Decimals: 0 };
        var (firstRounding, secondRounding, womenRounding) = isExact
            ? (0, 0, 0)
            : (first.Rounding, second.Rounding, women?.Rounding ?? 0);
        Difference? largest = null;
        for (var order = 0; order < orders; order++)
        {
            for (var i = 0; i < Ages.Count; i++)
            {
                var (value, rounding) = (second.Values[order][i], secondRounding);
                if (converts)
                {
                    var exposure = women!.Values[women.IsByOrder ? order : 0][i];
                    (value, rounding) =
                        second.Quantity == Quantity.Births
                            ? (
                                value / exposure,
                                (rounding + (value / exposure * womenRounding)) / Math.Max(0, exposure - womenRounding)
                            )
                            : (value * exposure, (rounding * (exposure + womenRounding)) + (value * womenRounding));
                }

                var size = Math.Abs(first.Values[order][i] - value);
                if (
                    size > firstRounding + rounding + (RelativeNoise * value)
                    && !(size <= largest?.Size)
                    && !(onlyWhereBothHaveRows && (first.Lines[order][i] == 0 || second.Lines[order][i] == 0))
                )
                {
                    largest = new Difference(
                        first.Cell(order, i),
                        first.Values[order][i],
                        value,
                        first.Lines[order][i],
                        second.Lines[order][i]
                    );
                }
            }
        }

        return largest;
    }
}
