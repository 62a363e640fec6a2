using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography;

public sealed partial class FertilityAnalysis
{
    /// <summary>
    /// Splits the change between two years into quantum, tempo and parity, as the sum of its yearly steps.
    /// </summary>
    /// <param name="fromYear">The year that the change is from.</param>
    /// <param name="toYear">The year that it is to. Swapping the two changes only the signs.</param>
    /// <param name="measure">
    /// An adjusted indicator, such as <c>pf</c> or <c>tfr_bf</c>; null for the best that both years have.
    /// </param>
    /// <param name="ofBirths">Whether to split the change in births, and not that in the TFR.</param>
    /// <returns>Parts that add up to the change.</returns>
    /// <exception cref="ArgumentException">
    /// The years are the same, one lacks the figure or the measure, or a break lies between them.
    /// </exception>
    public Decomposition Decompose(int fromYear, int toYear, string? measure = null, bool ofBirths = false) =>
        SplitOrRefuse(() => Span(fromYear, toYear, ofBirths), measure);

    /// <summary>Splits this population's figure minus another's, in one year.</summary>
    /// <param name="other">
    /// The population whose figure is subtracted. The higher orders are pooled to those that both have.
    /// </param>
    /// <param name="year">The calendar year.</param>
    /// <param name="measure">
    /// An adjusted indicator, such as <c>pf</c> or <c>tfr_bf</c>; null for the best that both have.
    /// </param>
    /// <param name="ofBirths">Whether to split the gap in births, and not that in the TFR.</param>
    /// <returns>Parts that add up to the gap.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// One lacks the figure or the measure in that year, or their table conventions differ.
    /// </exception>
    public Decomposition DecomposeVersus(
        FertilityAnalysis other,
        int year,
        string? measure = null,
        bool ofBirths = false
    )
    {
        ArgumentNullException.ThrowIfNull(other);
        return SplitOrRefuse(() => Versus(other, year, ofBirths), measure);
    }

    internal ChangePath Span(int fromYear, int toYear, bool ofBirths) =>
        ChangePath.Span([.. AllYears], fromYear, toYear, Options.Breaks, ofBirths);

    internal ChangePath Versus(FertilityAnalysis other, int year, bool ofBirths) =>
        ChangePath.Between([.. other.AllYears], [.. AllYears], year, ofBirths);

    private static Decomposition SplitOrRefuse(Func<ChangePath> path, string? measure)
    {
        try
        {
            return new(path().Split(measure));
        }
        catch (BadCountryException fault)
        {
            throw new ArgumentException(fault.Message, fault);
        }
    }
}
