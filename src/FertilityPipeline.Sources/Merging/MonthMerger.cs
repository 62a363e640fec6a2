using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>Settles overlaps month by month, so that a file of the latest counts can follow a long series.</summary>
internal static class MonthMerger
{
    /// <param name="parts">In the order of their files. The later source wins.</param>
    /// <param name="problems">Receives counts that contradict each other within a source.</param>
    public static List<MonthlyBirths> Merge(IReadOnlyList<CountryPart> parts, List<InputProblem> problems) =>
        [
            .. from part in parts.Select(part => part.Months).OfType<MonthsPart>()
            from count in part.Counts
            group (part.File, count) by (count.Year, count.Month) into rivals
            orderby rivals.Key
            select LifeCourseMerger
                .Last(
                    [.. rivals],
                    (one, other) => one.Births == other.Births,
                    Invariant($"births of {MonthCells.NameOf(rivals.Key.Month)} {rivals.Key.Year}"),
                    problems
                )
                .Values,
        ];
}
