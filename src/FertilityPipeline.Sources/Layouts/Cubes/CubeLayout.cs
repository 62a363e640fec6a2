using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Cubes;

/// <summary>A PC-Axis or JSON-stat table of births, rates or population, by what it declares of itself.</summary>
internal sealed class CubeLayout : ILayout
{
    public Recognition? Recognise(Table table)
    {
        if (table is not CubeTable { Cube: { IsEurostats: false } cube })
        {
            return null;
        }

        var subjects = Chosen(cube, table.File.Mapping);
        if (subjects.Count == 0)
        {
            return new Unusable(
                $"a table of {CellText.Quote(cube.Title)}, "
                    + $"whose words do not say that it counts all births or all women"
            )
            {
                MayBeMapped = true,
            };
        }

        var parts = subjects.ConvertAll(subject => new CubeMapping(cube, subject, table.File).Apply(table));
        if (parts[0] is not Readable first)
        {
            return parts[0];
        }

        var others = parts.Skip(1).OfType<Readable>().ToList();
        void Read(Rows rows, FileCells cells)
        {
            first.Read(rows, cells);
            foreach (var other in others)
            {
                using var again = table.AllRows();
                other.Read(again, cells);
            }
        }

        return first with
        {
            Kind = string.Join("; ", others.Prepend(first).Select(part => part.Kind)),
            Read = Read,
        };
    }

    /// <summary>The contents that the source's <c>where</c> leaves.</summary>
    public static IEnumerable<CubeCategory> ContentsOf(Cube cube, TableMapping mapping)
    {
        if (Array.Find(cube.Dimensions, dimension => dimension.Role == CubeRole.Contents) is not { } contents)
        {
            return [cube.Contents];
        }

        var wanted = mapping
            .Where.Where(filter => TableMapping.Key(filter.Key) == TableMapping.Key(contents.Name))
            .SelectMany(filter => filter.Value.Select(label => TableMapping.Key(label)))
            .ToHashSet();
        return contents.Categories.Where(one => wanted.Count == 0 || wanted.Contains(TableMapping.Key(one.Label)));
    }

    /// <summary>What the source names, or else births or rates, and women.</summary>
    private static List<CubeSubject> Chosen(Cube cube, TableMapping mapping)
    {
        var subjects = ContentsOf(cube, mapping).Select(contents => CubeSubject.Of(contents, cube)).ToList();
        if (
            (mapping.Columns.Keys.Select(ValueKind.Named).FirstOrDefault(kind => kind is not null) ?? mapping.Values) is
            { } named
        )
        {
            // Of several contents, 'where' must name one, unless the words leave no doubt.
            var fitting = subjects.FindAll(subject => subjects.Count == 1 || subject.Kind?.Measure == named.Measure);
            return [new(fitting is [var only] ? only.Contents : cube.Contents, named)];
        }

        CubeSubject? Only(Measure measure) =>
            subjects.FindAll(subject => subject.Kind?.Measure == measure) is [var only] ? only : null;
        CubeSubject?[] chosen =
        [
            Only(Measure.Births) ?? Only(Measure.Rate),
            Only(Measure.MidYearPopulation) ?? Only(Measure.Population),
        ];
        return [.. chosen.OfType<CubeSubject>()];
    }
}
