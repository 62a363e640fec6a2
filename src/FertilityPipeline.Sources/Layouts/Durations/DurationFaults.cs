using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Layouts.Durations;

/// <summary>
/// Counts by duration whose rows are each valid, but which together would give wrong indices that look right.
/// </summary>
internal static class DurationFaults
{
    /// <summary>The first fault of one year's cells, and the cell that shows it, if there is one.</summary>
    public static (DurationCell? Cell, string Message)? Find(
        int year,
        IReadOnlyList<DurationCell> cells,
        int openParity
    ) => AbsentAge(year, cells) ?? MiscountedArrivals(cells, openParity);

    /// <summary>The table's women would pass such an age without a first birth.</summary>
    private static (DurationCell?, string)? AbsentAge(int year, IReadOnlyList<DurationCell> cells)
    {
        var (first, last) = (cells.Min(cell => cell.Age), cells.Max(cell => cell.Age));
        return
            Enumerable
                .Range(first, last - first + 1)
                .Except(cells.Where(cell => cell.Parity.Children == 0).Select(cell => cell.Age))
                .ToList()
                is [var age, ..]
            ? (
                null,
                Invariant(
                    $"{year} has ages {first} to {last}, but no row for parity 0 at age {age}. "
                        + $"Give every single age, with 0 women where there are none."
                )
            )
            : null;
    }

    /// <summary>
    /// Durations in completed years also start at 0, but those women are mothers on 1 January and would be lost from
    /// every denominator.
    /// </summary>
    private static (DurationCell?, string)? MiscountedArrivals(IReadOnlyList<DurationCell> cells, int openParity)
    {
        const double Rounding = 2,
            Slack = 0.02;
        var births = cells.ToLookup(cell => (cell.Age, cell.Parity.Children), cell => cell.Births);
        foreach (var cell in cells.Where(cell => cell is { Duration: 0, Parity.Children: > 0, Women: > 0 }))
        {
            var fromBelow = births[(cell.Age, cell.Parity.Children - 1)].Sum();
            var most = fromBelow + (cell.Parity.Children == openParity ? births[(cell.Age, openParity)].Sum() : 0);
            if (cell.Women < ((1 - Slack) * fromBelow) - Rounding || cell.Women > ((1 + Slack) * most) + Rounding)
            {
                return (
                    cell,
                    Invariant(
                        $"duration 0 has {cell.Women:G10} women, "
                            + $"but {fromBelow:G10} of that age reach the parity in the year. "
                    )
                        + "A duration is the year minus the year of the last birth, "
                        + "so the mothers of 1 January start at 1. If yours are completed years on 1 January, add 1."
                );
            }
        }

        return null;
    }
}
