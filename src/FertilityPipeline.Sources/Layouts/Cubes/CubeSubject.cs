using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Cubes;

/// <summary>What one of a cube's contents counts.</summary>
/// <param name="Contents">Its label, unit and period.</param>
/// <param name="Kind">Null unless plain English says so.</param>
internal sealed record CubeSubject(CubeCategory Contents, ValueKind? Kind)
{
    /// <summary>Whether it is a population whose day the file does not give.</summary>
    public bool IsUndated { get; init; }

    /// <summary>
    /// A word of the title that narrows the table, wherever it stands, and that no variable explains.
    /// </summary>
    public static string? NarrowingOf(Cube cube) =>
        TableWords.OtherFertilityIn(TableWords.SubjectOf(cube.Title))
        ?? TableWords.OtherFertilityIn(TableWords.Beyond(cube.Title, cube.Dimensions.Select(one => one.Name)));

    public static CubeSubject Of(CubeCategory contents, Cube cube)
    {
        var title = cube.Title;
        var (own, general) = (TableWords.SubjectOf(contents.Label), TableWords.SubjectOf(title));

        // Contents such as "Number" leave the subject to the title.
        var subject = TableWords.SaysAKind(own) ? own : general;
        var isPlain =
            TableWords.IsPlain(own)
            && TableWords.IsPlain(subject)
            && TableWords.OtherSubjectIn($"{own} {general} {contents.Unit}") is null
            && NarrowingOf(cube) is null
            && !TableWords.NamesCohort(contents.Label);
        var dated = TableWords.PopulationDatedBy(contents.Label)
            ?? TableWords.PopulationDatedBy(contents.Period)
            ?? TableWords.PopulationDatedBy(title);
        return subject switch
        {
            _ when !isPlain => new(contents, null),
            _ when (TableWords.SaysRate(subject) ? $"{subject} {general}" : "").Contains(
                    "fertility rate",
                    StringComparison.Ordinal
                ) => new(contents, ValueKind.Named("rate")),
            _ when TableWords.SaysRate(subject) || TableWords.SaysThousand($"{subject} {contents.Unit}") => new(
                contents,
                null
            ),
            _ when TableWords.SaysBirths(subject) && TableWords.SexIn(own) is null => new(
                contents,
                ValueKind.Named("births")
            ),
            _ when TableWords.SaysPopulation(subject) => new(contents, dated ?? ValueKind.Named("population"))
            {
                IsUndated = dated is null,
            },
            _ => new(contents, null),
        };
    }
}
