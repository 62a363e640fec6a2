using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// One year's measures of an event. <c>OwnFlags</c> are those of its own intensities, <c>IncidenceFlags</c> of its
/// rates of the second kind, and <c>TempoFlags</c> of all that takes r from the adjacent years. <c>Cohorts</c> is set
/// where the second kind was chained from the first.
/// </summary>
internal sealed record EventYear(
    int Year,
    EventMeasures Measures,
    CohortSurvival? Cohorts,
    Flag OwnFlags,
    Flag IncidenceFlags,
    Flag TempoFlags
)
{
    /// <summary>Whether the input has rates of the first kind, even if too few ages are seen to use them.</summary>
    public bool HasIntensities { get; init; } = Measures.Intensities is not null;

    public Figure OfTable(double? value) =>
        Measures.Intensities is null ? Figure.Missing(OwnFlags) : Figure.Of(value, OwnFlags);

    public Figure OfIncidence(double? value) =>
        Measures.Incidence is null ? Figure.Missing(IncidenceFlags) : Figure.Of(value, IncidenceFlags);

    public Figure OfTempo(double? value) =>
        Measures switch
        {
            { Incidence: null } => Figure.Missing(TempoFlags),
            { Before: null } or { After: null } => Figure.Missing(TempoFlags | Flag.NoAdjacentYear),
            { AdjustedTotal: { } total } => Figure.Of(
                value,
                TempoFlags | TempoSize.Flags(total.IsCapped, total.IsExtreme)
            ),
            _ => Figure.Of(value, TempoFlags),
        };

    /// <summary>First births, from the schedules of order 1.</summary>
    public static EventYear OfFirstBirths(YearData data)
    {
        static EventIncidence? Incidence(YearData? year) =>
            year?.ByOrder[0].Rates is { } rates ? new EventIncidence(Ages.Youngest, rates.Values) : null;
        var (before, after) = (
            data.Series.Find(data.Year - 1, Needs.RatesByOrder),
            data.Series.Find(data.Year + 1, Needs.RatesByOrder)
        );
        var measures = new EventMeasures(
            Incidence(data),
            new EventIntensities(Ages.Youngest, data.ByOrder[0].Intensities!.Values),
            Incidence(before),
            Incidence(after)
        );
        return new(
            data.Year,
            measures,
            null,
            data.ParityFlags,
            data.ParityFlags,
            data.ParityFlags | (before?.ParityFlags ?? default) | (after?.ParityFlags ?? default)
        );
    }
}
