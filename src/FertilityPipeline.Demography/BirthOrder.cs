using System.Globalization;

namespace FertilityPipeline.Demography;

/// <summary>
/// The rank of a birth among its mother's births. An open order, such as 5+, includes all higher ones.
/// </summary>
public readonly record struct BirthOrder
{
    /// <summary>Creates an order: 1 for first births.</summary>
    public BirthOrder(int number, bool isOpen = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 1);
        AtRisk = new Parity(number - 1);
        IsOpen = isOpen;
    }

    /// <summary>1 for first births.</summary>
    public int Number => AtRisk.Children + 1;

    /// <summary>Whether all higher orders are included.</summary>
    public bool IsOpen { get; }

    /// <summary>The parity of the women who are at risk of this birth.</summary>
    public Parity AtRisk { get; }

    /// <summary>The order as the tables print it: <c>2</c> or <c>5+</c>.</summary>
    public override string ToString() => Number.ToString(CultureInfo.InvariantCulture) + (IsOpen ? "+" : "");

    /// <summary>
    /// The order at <paramref name="index"/> among <paramref name="count"/> orders, of which the last is open.
    /// </summary>
    internal static BirthOrder At(int index, int count) => new(index + 1, index == count - 1);
}
