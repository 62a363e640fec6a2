using System.Globalization;

namespace FertilityPipeline.Demography;

/// <summary>
/// The number of children that a woman has had. Women of parity j are at risk of a birth of order j + 1.
/// </summary>
public readonly record struct Parity
{
    /// <summary>Creates the parity of women with this many children.</summary>
    public Parity(int children)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(children);
        Children = children;
    }

    /// <summary>The number of children: 0 for childless women.</summary>
    public int Children { get; }

    /// <summary>The number of children, as text.</summary>
    public override string ToString() => Children.ToString(CultureInfo.InvariantCulture);
}
