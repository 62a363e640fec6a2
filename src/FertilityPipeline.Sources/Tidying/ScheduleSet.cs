using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>The things of which a country has at most one in a year, and for which sources compete.</summary>
internal enum Subject
{
    Fertility,
    FertilityByOrder,
    Women,
    WomenByParity,
    Intensities,
}

/// <summary>
/// One quantity of one year from one file: a single schedule, or one for each order up to the open one.
/// </summary>
/// <param name="File">Where it is from.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="IsByOrder">False for all orders together.</param>
/// <param name="Values">By order, then age.</param>
/// <param name="Lines">Of each value; 0 where the file has no row.</param>
/// <param name="Decimals">The decimals that the file prints.</param>
internal sealed record ScheduleSet(
    InputFile File,
    int Year,
    Quantity Quantity,
    bool IsByOrder,
    double[][] Values,
    int[][] Lines,
    int Decimals
)
{
    /// <summary>How many printed numbers were added up to give each value.</summary>
    public int Terms { get; init; } = 1;

    /// <summary>Values are missing that it cannot do without, so it is never delivered.</summary>
    public bool HasGap { get; init; }

    /// <summary>How far rounding may have moved a value.</summary>
    public double Rounding => Terms * 0.5 * Math.Pow(10, -Decimals);

    public Subject Subject =>
        Quantity switch
        {
            Quantity.Intensity => Subject.Intensities,
            Quantity.Exposure => IsByOrder ? Subject.WomenByParity : Subject.Women,
            _ => IsByOrder ? Subject.FertilityByOrder : Subject.Fertility,
        };

    public string Name =>
        (Quantity, IsByOrder) switch
        {
            (Quantity.Births, _) => IsByOrder ? "births by order" : "births",
            (Quantity.Rate, _) => IsByOrder ? "rates by order" : "rates",
            (Quantity.Exposure, _) => IsByOrder ? "exposures by parity" : "exposures",
            _ => "intensities",
        };

    /// <summary>A cell as messages name it, such as "age 25, order 2".</summary>
    public string Cell(int order, int index) =>
        Invariant($"age {Ages.Youngest + index}")
        + (IsByOrder, Quantity) switch
        {
            (false, _) => "",
            (_, Quantity.Exposure) => Invariant($", parity {order}"),
            _ => $", order {BirthOrder.At(order, Values.Length)}",
        };

    /// <summary>
    /// With all orders from the <paramref name="count"/>th on added up. A sum is NaN only where all its terms are.
    /// </summary>
    public ScheduleSet Pooled(int count)
    {
        if (count == Values.Length)
        {
            return this;
        }

        var (sum, lines) = ((double[])Values[count - 1].Clone(), (int[])Lines[count - 1].Clone());
        for (var order = count; order < Values.Length; order++)
        {
            for (var i = 0; i < Ages.Count; i++)
            {
                var value = Values[order][i];
                lines[i] = lines[i] == 0 || (value > 0 && !(sum[i] > 0)) ? Lines[order][i] : lines[i];
                if (!double.IsNaN(value))
                {
                    sum[i] = double.IsNaN(sum[i]) ? value : sum[i] + value;
                }
            }
        }

        return this with
        {
            Values = [.. Values[..(count - 1)], sum],
            Lines = [.. Lines[..(count - 1)], lines],
            Terms = Terms * (Values.Length - count + 1),
        };
    }

    public ScheduleSet Summed() => Pooled(1) with { IsByOrder = false };
}
