using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>
/// Picks, among single years, groups and wider groups of one order, the finest cells that count nothing twice.
/// </summary>
internal static class AgeCover
{
    /// <summary>Wider groups are sums for the reader's convenience, and say little about the ages within.</summary>
    private const int WidestGroup = 5;

    /// <param name="cells">With values, of stated ages.</param>
    /// <param name="isCount">Whether the values add up over ages.</param>
    /// <param name="overlap">Receives a cell that partly overlaps another.</param>
    public static List<RawCell> Finest(IEnumerable<RawCell> cells, bool isCount, Action<RawCell, RawCell> overlap)
    {
        List<RawCell> chosen = [];
        foreach (var cell in cells.OrderBy(cell => cell.Age.Last - cell.Age.First).ThenBy(cell => cell.Age.First))
        {
            var inner = cell.Age.IsSingle ? [] : chosen.FindAll(other => other.Age.Overlaps(cell.Age));
            if (inner.Count == 0)
            {
                chosen.Add(cell);
                continue;
            }

            var left = cell.Age.FertileAges.Where(age => !inner.Exists(other => other.Age.Covers(age))).ToList();
            if (left.Count == 0)
            {
                continue;
            }

            var rest = Math.Max(0, cell.Value - inner.Sum(other => other.Value));
            if (inner.FindIndex(other => !cell.Age.Contains(other.Age)) is var crossing and >= 0)
            {
                overlap(cell, inner[crossing]);
            }
            else if (isCount && Remainder(cell.Age, inner) is { } band)
            {
                chosen.Add(cell with { Age = band, Value = rest });
            }
            else if (
                cell.Age.FertileAges.Count(age => age is >= Ages.FirstRequired and <= Ages.LastRequired) <= WidestGroup
            )
            {
                chosen.RemoveAll(inner.Contains);
                chosen.Add(cell);
            }
        }

        chosen.Sort((one, other) => one.Age.CompareTo(other.Age));
        return chosen;
    }

    /// <summary>The ages of a group that finer cells leave out, if they are consecutive.</summary>
    private static Band? Remainder(Band group, List<RawCell> inner)
    {
        var left = Enumerable
            .Range(group.First, group.Last - group.First + 1)
            .Where(age => !inner.Exists(other => other.Age.Covers(age)))
            .ToList();
        return left[^1] - left[0] + 1 == left.Count ? new Band(left[0], left[^1]) : null;
    }
}
