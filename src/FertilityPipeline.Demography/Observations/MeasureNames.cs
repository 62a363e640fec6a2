namespace FertilityPipeline.Demography.Observations;

/// <summary>What messages call a measure, and one of its cells.</summary>
internal static class MeasureNames
{
    public static string Of(Measure measure, bool isByOrder) =>
        measure switch
        {
            Measure.Births => isByOrder ? "births by order" : "births",
            Measure.Rate => isByOrder ? "rates by order" : "rates",
            Measure.Exposure => isByOrder ? "exposures by parity" : "exposures",
            Measure.Intensity => "intensities",
            Measure.Census => "census counts",
            _ => "women",
        };

    /// <summary>A cell as messages name it, such as "age 20-24, order 2".</summary>
    public static string OfCell(Measure measure, RawCell cell) =>
        measure switch
        {
            _ when cell.Order == Band.All => $"age {cell.Age}",
            Measure.Exposure or Measure.Census when cell.Order != Band.Unknown => Invariant(
                $"age {cell.Age}, parity {cell.Order.First - 1}"
            ),
            _ => $"age {cell.Age}, order {cell.Order}",
        };
}
