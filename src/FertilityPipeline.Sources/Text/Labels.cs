using System.Runtime.CompilerServices;
using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Text;

/// <summary>The labels of a schedule's own cells, which nearly every row has. <see cref="BandLabels"/> reads the others.</summary>
internal static class Labels
{
    /// <summary>A single year, or one that is open from 12 down or from 55 up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryReadAge(ReadOnlySpan<char> text, out int age, out bool isOpen)
    {
        isOpen = text is [.., '+' or '-'];
        return PrintedNumber.TryParseWhole(isOpen ? text[..^1].TrimEnd() : text, out age) && age <= InputLimits.OldestAge
            && (!isOpen || (text[^1] == '+' ? age >= Ages.Oldest : age <= Ages.Youngest));
    }

    /// <summary>Gives the order of the birth, also for a parity; 0 for a total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryReadOrder(ReadOnlySpan<char> text, bool isParity, out int order, out bool isOpen)
    {
        isOpen = text is [.., '+' or 'p'];
        if (!PrintedNumber.TryParseWhole(isOpen ? text[..^1].TrimEnd() : text, out order))
        {
            return CellText.IsTotal(text);
        }

        order += isParity ? 1 : 0;
        return order is >= 1 and <= InputLimits.HighestOrder;
    }
}
