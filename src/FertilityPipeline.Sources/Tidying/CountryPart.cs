using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.LifeCourse;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>One file's tidied part of a country.</summary>
internal sealed record CountryPart(string Country, IReadOnlyList<ScheduleSet> Sets, IReadOnlyList<QualityNote> Notes, IReadOnlyList<InputProblem> Problems)
{
    public LifeCoursePart? LifeCourse { get; init; }

    public static CountryPart From(CountryCells cells) =>
        new(cells.Country, cells.Problems.Count > 0 ? [] : SetBuilder.Build(cells), cells.Notes, cells.Problems) { LifeCourse = new(cells.File, cells.LifeCourse) };
}
