using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>One file's tidied part of a country.</summary>
internal sealed record CountryPart(string Country, IReadOnlyList<ScheduleSet> Sets, IReadOnlyList<QualityNote> Notes, IReadOnlyList<InputProblem> Problems)
{
    public static CountryPart From(CountryCells cells) => new(cells.Country, cells.Problems.Count > 0 ? [] : SetBuilder.Build(cells), cells.Notes, cells.Problems);
}
