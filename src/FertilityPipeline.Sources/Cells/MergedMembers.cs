namespace FertilityPipeline.Sources.Cells;

/// <summary>A cell that is a sum of parts, and the label that it lacks.</summary>
internal readonly record struct AbsentMember(CellPlace Place, string Label);

/// <summary>
/// Finds the sums that lack one of their members. Labels that never meet in a cell are two names of one member.
/// </summary>
internal static class MergedMembers
{
    /// <summary>A sparse file leaves out a cell that would hold fewer.</summary>
    private const double Few = 10;

    /// <summary>Births per woman aged 15 to 49.</summary>
    private const double TypicalRate = 0.06;

    public static IEnumerable<AbsentMember> Absent(List<(CellPlace Place, Part Part, double Value)> parts)
    {
        // Nothing says how many are unknown.
        var known = parts.FindAll(part => part.Place.Age != Band.Unknown && part.Place.Order != Band.Unknown);
        return
        [
            .. Along(known, _ => Band.All, part => part.Member),
            .. Along(known, place => place.Age, part => part.Age),
            .. Along(known, place => place.Order, part => part.Order),
        ];
    }

    /// <summary>
    /// A member whose births per woman are so far from the others' that one of its counts is in another unit.
    /// </summary>
    public static string? InOtherUnit(List<(CellPlace Place, Part Part, double Value)> parts)
    {
        const double LargestRatio = 10;
        var counts = parts
            .Where(part => part.Value > 0 && part.Place.Age.Overlaps(Band.RequiredAges))
            .ToLookup(part => part.Place.Measure == Measure.Births);
        Dictionary<string, double> Totals(bool ofBirths) =>
            counts[ofBirths]
                .GroupBy(part => part.Part.Member ?? "")
                .ToDictionary(member => member.Key, member => member.Sum(part => part.Value));
        var (births, women) = (Totals(ofBirths: true), Totals(ofBirths: false));
        var rates = births
            .Keys.Where(women.ContainsKey)
            .ToDictionary(member => member, member => births[member] / women[member]);
        return
            rates.Count > 1
            && rates.Values.Max() > LargestRatio * rates.Values.Min()
            && rates.Values.Max() * women[rates.MinBy(rate => rate.Value).Key] >= 10 * Few
            ? rates.MaxBy(rate => Math.Abs(Math.Log(rate.Value / TypicalRate))).Key
            : null;
    }

    private static IEnumerable<AbsentMember> Along(
        List<(CellPlace Place, Part Part, double Value)> parts,
        Func<CellPlace, Band> scopeOf,
        Func<Part, string?> labelOf
    ) =>
        parts
            .GroupBy(
                part => (part.Place.Measure, scopeOf(part.Place)),
                part => new Term(part.Place, labelOf(part.Part) ?? "", part.Value > 0 ? part.Value : 0)
            )
            .SelectMany(scope => Among([.. scope]));

    private static IEnumerable<AbsentMember> Among(List<Term> terms)
    {
        var cells = terms
            .GroupBy(term => term.Place)
            .Select(cell => new Sum(cell.Key, [.. cell.Select(term => term.Label)], cell.Sum(term => term.Value)))
            .ToList();
        var fullest = cells
            .Select(cell => cell.Labels)
            .Distinct(HashSet<string>.CreateSetComparer())
            .OrderByDescending(labels => labels.Count)
            .ToList();
        var lacking =
            from cell in cells
            let whole = fullest.Find(labels => labels.IsProperSupersetOf(cell.Labels))
            where whole is not null
            from label in whole.Except(cell.Labels)
            group cell by label;
        foreach (var sums in lacking)
        {
            var own = terms.FindAll(term => term.Label == sums.Key);
            var ownTotal = own.Sum(term => term.Value);
            var overOthers =
                ownTotal / (cells.Where(cell => cell.Labels.Contains(sums.Key)).Sum(cell => cell.Value) - ownTotal);
            var years = own.Select(term => term.Place.Year).ToHashSet();
            foreach (var year in sums.GroupBy(cell => cell.Place.Year))
            {
                var lacksTheYear = !years.Contains(year.Key) && overOthers * year.Sum(cell => cell.Value) >= Few;
                foreach (var cell in year.Where(cell => lacksTheYear || overOthers * cell.Value >= Few))
                {
                    yield return new(cell.Place, sums.Key);
                }
            }
        }
    }

    private readonly record struct Term(CellPlace Place, string Label, double Value);

    private sealed record Sum(CellPlace Place, HashSet<string> Labels, double Value);
}
