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
        cell.Order == Band.All ? $"age {cell.Age}" : $"age {cell.Age}, {OfOrder(measure, cell.Order)}";

    /// <summary>Women are named by their parity, and births by their order.</summary>
    public static string OfOrder(Measure measure, Band order) =>
        measure is Measure.Exposure or Measure.Census && order != Band.Unknown
            ? Invariant($"parity {order.First - 1}")
            : $"order {order}";
}
