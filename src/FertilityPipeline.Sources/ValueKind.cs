namespace FertilityPipeline.Sources;

/// <summary>The day on which a population was counted.</summary>
internal enum Moment
{
    Unstated,
    Start,
    Middle,
    End,
}

/// <summary>A measure by the name that users give it.</summary>
internal sealed record ValueKind(string Name, Measure Measure, Moment Moment = Moment.Unstated)
{
    public static IReadOnlyList<ValueKind> All { get; } =
    [
        new("births", Measure.Births),
        new("rate", Measure.Rate),
        new("exposure", Measure.Exposure),
        new("intensity", Measure.Intensity),
        new("population", Measure.Population),
        new("mid_year_population", Measure.MidYearPopulation),
        new("year_end_population", Measure.Population, Moment.End),
        new("women", Measure.Census),
    ];

    public bool CountsWomen => Measure is not (Measure.Births or Measure.Rate or Measure.Intensity);

    public static ValueKind? Named(string name) => All.FirstOrDefault(kind => kind.Name == name);
}
