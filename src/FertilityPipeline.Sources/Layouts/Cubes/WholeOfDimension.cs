using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Cubes;

/// <summary>Finds the categories of a dimension that stand for all births, or for all women.</summary>
internal static class WholeOfDimension
{
    private static readonly string[][] MaritalStatuses =
    [
        ["single", "unmarried", "never married"],
        ["married"],
        ["widow"],
        ["divorced"],
    ];

    public static CubeCategory? TotalOf(CubeDimension dimension) =>
        Array.Find(dimension.Categories, category => category.IsTotal)
        ?? Array.Find(dimension.Categories, category => BreakdownWords.IsTotal(category.Label))
        ?? (Array.FindAll(dimension.Categories, IsLikeTotal) is [var only] ? only : null);

    /// <summary>
    /// The one of three or more categories that is as large as the others together, whatever its label.
    /// </summary>
    public static CubeCategory? SumOfTheOthers(Cube cube, CubeDimension dimension)
    {
        var sums = cube.SumsAlong(dimension);
        var (largest, half) = (sums.Max(), sums.Sum() / 2);
        return sums.Count(sum => sum > 0) > 2 && Math.Abs(largest - half) < 1e-3 * half
            ? dimension.Categories[Array.IndexOf(sums, largest)]
            : null;
    }

    public static bool IsSex(CubeDimension dimension) =>
        BreakdownWords.NamesSex(dimension.Name)
        || (dimension.Categories.Length <= 4 && dimension.Labels.Any(label => TableWords.SexIn(label) is not null));

    /// <param name="dimension">One that is neither the age, the year, the order nor the place.</param>
    /// <param name="kind">What is counted.</param>
    /// <param name="sexIsChilds">Whether a sex beside births can only be the child's.</param>
    /// <returns>The labels whose values are to be added up; none if the table has only parts.</returns>
    public static string[] LabelsOf(CubeDimension dimension, ValueKind kind, bool sexIsChilds)
    {
        string[] total = TotalOf(dimension) is { } category ? [category.Label] : [];
        if (IsSex(dimension))
        {
            string[] Of(Sex sex) => [.. dimension.Labels.Where(label => TableWords.SexIn(label) == sex)];
            var (female, male) = (Of(Sex.Female), Of(Sex.Male));
            var areApart = dimension.Labels.Except([.. female, .. male]).All(TableWords.SaysUnknown);
            return (kind.Measure, female, male) switch
            {
                (Measure.Births, [_], [_]) when total is [] && sexIsChilds && areApart => [.. dimension.Labels],
                (Measure.Births, _, _) => total,
                (_, [_], _) when kind.CountsWomen || !BreakdownWords.NamesSexOfChild(dimension.Name) => female,
                _ => kind.CountsWomen ? [] : total,
            };
        }

        var isCount = kind.Measure is not (Measure.Rate or Measure.Intensity);
        return total is [] && isCount && AreAllParts(dimension) ? [.. dimension.Labels] : total;
    }

    public static bool HasEveryMaritalStatus(CubeDimension dimension) =>
        StatusesIn(dimension) == MaritalStatuses.Length;

    private static bool IsLikeTotal(CubeCategory category) =>
        BreakdownWords.StartsLikeTotal(category.Label)
        || category.Label.EndsWith("- total", StringComparison.OrdinalIgnoreCase)
        || (
            TableWords.SaysTotal(category.Label)
            && TableWords.OtherSubjectIn(category.Label) is null
            && category.Label.Split(' ').Length <= 3
            && !category.Label.Contains(',')
        );

    /// <summary>
    /// An extract may keep the declaration of its whole table, so it is not believed where the labels show better.
    /// </summary>
    private static bool AreAllParts(CubeDimension dimension)
    {
        var codes = dimension.Categories.Select(category => category.Code).Order(StringComparer.Ordinal).ToList();
        var areNested = codes
            .Zip(codes.Skip(1))
            .Any(pair => pair.Second.StartsWith(pair.First, StringComparison.Ordinal));
        return StatusesIn(dimension) > 0
            ? HasEveryMaritalStatus(dimension)
            : dimension.AddsUp
                && codes.Count > 1
                && !areNested
                && !dimension.Labels.Any(TableWords.SaysTotal)
                && !dimension.Labels.Any(label => TableMapping.Key(label) is "father" or "fathers");
    }

    private static int StatusesIn(CubeDimension dimension) =>
        MaritalStatuses.Count(names =>
            dimension.Labels.Any(label => names.Any(name => label.StartsWith(name, StringComparison.OrdinalIgnoreCase)))
        );
}
