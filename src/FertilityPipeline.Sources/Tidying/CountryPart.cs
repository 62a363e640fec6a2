using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>One file's events and durations of a country.</summary>
internal sealed record LifeCoursePart(InputFile File, LifeCourseObservations Observations);

/// <summary>One file's monthly births of a country.</summary>
internal sealed record MonthsPart(InputFile File, IReadOnlyList<MonthlyBirths> Counts);

/// <summary>One file's tidied part of a country.</summary>
internal sealed record CountryPart(
    string Country,
    IReadOnlyList<ScheduleSet> Sets,
    IReadOnlyList<QualityNote> Notes,
    IReadOnlyList<InputProblem> Problems
)
{
    public LifeCoursePart? LifeCourse { get; init; }

    public MonthsPart? Months { get; init; }

    public RawPart? Raw { get; init; }

    public static CountryPart From(CountryCells cells)
    {
        var raw = cells.Problems.Count > 0 ? null : RawPart.From(cells);
        return new(
            cells.Country,
            cells.Problems.Count > 0 ? [] : [.. SetBuilder.Build(cells), .. raw!.Plain],
            cells.Notes,
            cells.Problems
        )
        {
            LifeCourse = new(cells.File, cells.LifeCourse),
            Months = new(cells.File, [.. cells.Months.Counts]),
            Raw = raw,
        };
    }
}
