using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Cubes;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>The series of a cube that is not read as it is. Its layout supplies all that the cube declares.</summary>
internal static class CubeSeries
{
    public static IEnumerable<Series> Of(Cube cube)
    {
        var candidates = cube.Dimensions.Where(dimension =>
            dimension.Role == CubeRole.Other && TableSketch.AreAges(dimension.Labels)
        );
        if (candidates.OrderBy(dimension => !TableWords.NamesAge(dimension.Name)).FirstOrDefault() is not { } age)
        {
            return [];
        }

        var meanings = new LabelMeanings();
        meanings.Add(
            Role.Age,
            [.. age.Categories.Where(category => !category.IsTotal).Select(category => category.Label)]
        );
        if (CubeSubject.NarrowingOf(cube) is { } word)
        {
            meanings.Choices.Add($"the title's {CellText.Quote(word)} suggests that it is not of all births or women");
        }

        var contents = Array.Find(cube.Dimensions, dimension => dimension.Role == CubeRole.Contents);
        TableMapping MappingOf(CubeCategory category, ValueKind kind) =>
            new()
            {
                Columns = new Dictionary<string, string> { ["age"] = age.Name, [kind.Name] = CubeTable.ValueColumn },
                Where = contents is null
                    ? []
                    : new Dictionary<string, IReadOnlyList<string>> { [contents.Name] = [category.Label] },
                Labels = meanings.Labels,
            };
        return CubeLayout
            .ContentsOf(cube, TableMapping.None)
            .Select(category => new Series(
                $"{category.Label} {category.Unit} {category.Period}".Trim(),
                cube.Title,
                kind => MappingOf(category, kind)
            )
            {
                Choices = meanings.Choices,
                Checks = meanings.Checks,
                AgeHeading = age.Name,
                AgesAreEvident = TableWords.NamesAge(age.Name),
                IsBySex = cube.Dimensions.Any(WholeOfDimension.IsSex),
            });
    }
}
