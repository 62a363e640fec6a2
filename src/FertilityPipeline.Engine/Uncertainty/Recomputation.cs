namespace FertilityPipeline.Engine;

/// <summary>The chain from prepared years to their measures, in memory: for a draw, or for the data as they once stood.</summary>
internal sealed class Recomputation
{
    private readonly CountryTempo _tempo;
    private readonly TableConvention _convention;

    public Recomputation(CountryData original, IEnumerable<YearData> years, Settings settings, bool adjusts = true)
    {
        var tempo = settings.Tempo;
        Country = new CountryData(original.Code, original.OrderCount, UnbrokenYears.Link(years, tempo.Breaks));
        TempoAdjustment[] adjustments = adjusts ? [.. Country.Surfaces.Select(surface => TempoAdjustment.Estimate(surface, tempo))] : [];
        (_tempo, _convention) = (CountryTempo.Of(Country, adjustments), settings.Convention);
    }

    public CountryData Country { get; }

    public YearMeasures MeasuresOf(YearData year) => new(year, _tempo[year.Year], _convention);
}
