using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// What a column's numbers count. Those of one sort are rounded and grouped alike, so they explain each other.
/// </summary>
/// <param name="Index">Tells the sorts apart, from 0 to under <see cref="Count"/>.</param>
/// <param name="Noun">For messages.</param>
internal sealed record ValueSort(int Index, string Noun)
{
    private static readonly ValueSort[] OfMeasures =
    [
        .. Enum.GetValues<Measure>()
            .Select(measure => new ValueSort(
                (int)measure,
                measure <= Measure.Intensity ? measure.ToString().ToLowerInvariant() : "number of women"
            )),
    ];

    private static readonly ValueSort[] OfEvents =
    [
        .. Enum.GetValues<EventQuantity>()
            .Select(quantity => new ValueSort(OfMeasures.Length + (int)quantity, "number")),
    ];

    /// <summary>A woman's weight in a survey. It is about a person, so no message shows it.</summary>
    public static ValueSort Weight { get; } =
        new(OfMeasures.Length + OfEvents.Length, "weight") { Largest = BirthHistory.LargestWeight, IsWeight = true };

    public static int Count => Weight.Index + 1;

    public double Largest { get; private init; } = InputLimits.LargestValue;

    public bool IsWeight { get; private init; }

    public static ValueSort Of(Measure measure) => OfMeasures[(int)measure];

    public static ValueSort Of(EventQuantity quantity) => OfEvents[(int)quantity];
}
