using System.Runtime.CompilerServices;
using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Cells;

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

    /// <summary>Taken as single years, five-year groups that are labelled by their first age would give a fifth of the true fertility.</summary>
    public static string? GroupsInDisguise(List<int> ages) => ages.Count >= 3 && Enumerable.Range(1, ages.Count - 1).All(i => ages[i] - ages[i - 1] > 1)
        ? Invariant($"the ages {ages[0]}, {ages[1]}, {ages[2]} look like age groups. Write them as {ages[0]}-{ages[1] - 1} and so on, in the file or under 'labels' in a pipeline file.")
        : null;

    /// <summary>Gives the order of the birth, also for a parity; 0 for a total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryReadOrder(ReadOnlySpan<char> text, bool isParity, out int order, out bool isOpen)
    {
        isOpen = text is [.., '+' or 'p'];
        if (!PrintedNumber.TryParseWhole(isOpen ? text[..^1].TrimEnd() : text, out order))
        {
            return CellWords.IsTotal(text);
        }

        order += isParity ? 1 : 0;
        return order is >= 1 and <= InputLimits.HighestOrder;
    }
}
