namespace FertilityPipeline.Demography;

/// <summary>
/// The births of a synthetic cohort, by order. A null order is all orders together; an open one includes all higher
/// ones.
/// </summary>
public sealed class ParityIndex
{
    /// <summary>Orders are followed this far, so that an open parity needs no case of its own.</summary>
    internal const int Orders = BirthHistory.MostBirths + 1;

    private readonly double[] _births;
    private readonly double[]? _ageTotals;

    internal ParityIndex(double[] births, double[]? ageTotals, double estimatedShare) =>
        (_births, _ageTotals, EstimatedShare) = (births, ageTotals, estimatedShare);

    /// <summary>
    /// The share of the cohort's births that come from cells without women, whose probabilities were borrowed from
    /// others.
    /// </summary>
    public double EstimatedShare { get; }

    /// <summary>Births per woman (Rallu and Toulemon 1994, eq. 4–5, 12–13 and 19).</summary>
    public double Births(BirthOrder? order = null) => Sum(_births, order);

    /// <summary>
    /// Of the women who reach the parity before this birth, those who have it (eq. 6 and 14). Null if none reach it.
    /// </summary>
    public double? ProgressionRatio(BirthOrder order)
    {
        if (order.IsOpen)
        {
            throw new ArgumentException("An open order has no progression ratio.", nameof(order));
        }

        return order.Number == 1 ? Births(order)
            : Births(new BirthOrder(order.Number - 1)) is > 0 and var before ? Births(order) / before
            : null;
    }

    /// <summary>
    /// The mean age reached in the year of the birth (eq. 22–23). Null without births, and for an index that does not
    /// follow age.
    /// </summary>
    public double? MeanAge(BirthOrder? order = null) =>
        _ageTotals is not null && Births(order) is > 0 and var births ? Sum(_ageTotals, order) / births : null;

    private static double Sum(double[] values, BirthOrder? order) =>
        values.Skip(order?.Number - 1 ?? 0).Take(order is { IsOpen: false } ? 1 : Orders).Sum();
}
