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
