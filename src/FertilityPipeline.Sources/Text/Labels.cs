using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Text;

/// <summary>Reads the labels of ages and orders. Each method gives the fault, or null if there is none.</summary>
internal static class Labels
{
    public static string? ReadAge(ReadOnlySpan<char> text, out int age, out bool isOpen)
    {
        isOpen = text is [.., '+' or '-'];
        if (PrintedNumber.TryParseWhole(isOpen ? text[..^1].TrimEnd() : text, out age) && (!isOpen || (text[^1] == '+' ? age >= Ages.Oldest : age <= Ages.Youngest)))
        {
            return age <= InputLimits.OldestAge ? null : TooOld(age);
        }

        return NoAge(text);
    }

    /// <summary>Gives the order of the birth, also for a parity; 0 for a total.</summary>
    public static string? ReadOrder(ReadOnlySpan<char> text, bool isParity, out int order, out bool isOpen)
    {
        isOpen = text is [.., '+' or 'p'];
        var name = isParity ? "parity" : "order";
        if (!PrintedNumber.TryParseWhole(isOpen ? text[..^1].TrimEnd() : text, out order))
        {
            return CellText.IsTotal(text) ? null
                : $"the {name} {CellText.Quote(text)} is not a whole number. Write 2, or 4+ for the highest, or total; spread an unknown {name} over the known ones first.";
        }

        var highest = isParity ? InputLimits.HighestOrder - 1 : InputLimits.HighestOrder;
        if (order > highest)
        {
            return Invariant($"{name} {order} is above the limit of {highest}. Pool the highest ones.");
        }

        order += isParity ? 1 : 0;
        return order == 0 ? "order 0 does not exist: first births have order 1. If the column counts earlier children, name it parity." : null;
    }

    private static string TooOld(int age) => Invariant($"age {age} is above the limit of {InputLimits.OldestAge}. If it stands for an unknown age, spread those births over the known ages first.");

    private static string NoAge(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('0', '9') && !PrintedNumber.TryParse(text, out _) && (text.ToString().Any("-–—+<>≤≥".Contains) || text.Contains(" to ", StringComparison.Ordinal) || text.Contains(" and ", StringComparison.Ordinal))
            ? $"the age {CellText.Quote(text)} is an age group, and groups are not read yet. Give single years of age; only 12- and 55+ may be open."
            : $"the age {CellText.Quote(text)} is not a whole number of years. Give the age in completed years.";
}
