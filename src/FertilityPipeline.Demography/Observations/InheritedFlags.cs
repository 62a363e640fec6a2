using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Observations;

/// <summary>The flags that one year of a sum of populations takes over from them.</summary>
/// <param name="Year">The calendar year.</param>
/// <param name="OfAll">For every figure.</param>
/// <param name="OfOrders">For those that rest on births by order.</param>
/// <param name="OfParities">For those that rest on women by parity.</param>
internal sealed record InheritedFlags(int Year, Flag OfAll, Flag OfOrders, Flag OfParities);
