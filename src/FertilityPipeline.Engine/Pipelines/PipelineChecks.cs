using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>What is refused about a pipeline as a whole, by <c>run</c>, <c>sweep</c> and <c>check</c> alike.</summary>
internal static class PipelineChecks
{
    public static void Settings(Pipeline pipeline, Grid grid)
    {
        var windows = new Grid([
            .. grid.Axes.Where(axis => axis.Key == Setting.MinAges.Key || axis.Key == Setting.MaxAge.Key),
        ]).Points();
        foreach (
            var settings in pipeline
                .NamedCountries.Select(country => pipeline.SettingsOf(country.Code))
                .Append(pipeline.Settings)
        )
        {
            windows.ForEach(window => settings.With(window.Values).CheckTogether());
        }
    }

    public static void SomethingToCompute(SourceReading reading, bool hasLastGood)
    {
        if (
            !hasLastGood
            && !reading.Countries.Any(country => country.LifeCourse.Years.Any() || country.FertilityYears.Any())
        )
        {
            throw new RefusedInputException(
                reading.Failed.Count > 0
                    ? string.Join(
                        '\n',
                        reading.Failed.SelectMany(country =>
                            country.Problems.Select(problem => $"{country.Country}: {problem}")
                        )
                    )
                    : "The sources have no births, rates or intensities for the chosen countries and years."
                        + reading.FirstWarning
            );
        }
    }
}
