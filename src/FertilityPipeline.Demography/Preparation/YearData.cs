using System.Runtime.CompilerServices;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// One year's schedules of one order, or of all. Null is what the input cannot give; an exposure may hold NaN.
/// </summary>
internal sealed record OrderData(
    double[]? Births,
    double[]? Exposure,
    IncidenceSchedule? Rates,
    IntensitySchedule? Intensities
)
{
    public static OrderData Empty { get; } = new(null, null, null, null);

    public double? TotalBirths { get; } = Births?.Sum();

    public double? Tfr { get; } = Rates?.Total;

    public bool HasNoIntensity { get; } = Intensities?.Total == 0;
}

/// <summary>One prepared year. <c>ParityFlags</c> go on every figure that rests on its orders or parities.</summary>
internal sealed record YearData(int Year, OrderData All, OrderData[] ByOrder, Flag AllFlags, Flag ParityFlags)
{
    /// <summary>The years that a measure of this one may look at.</summary>
    internal UnbrokenYears Series
    {
        get => field ?? throw new InvalidOperationException("This job was planned without the breaks.");
        init;
    }

    /// <summary>A year that has only deaths, other events or counts by duration.</summary>
    public bool IsEmpty => All == OrderData.Empty && Array.TrueForAll(ByOrder, order => order == OrderData.Empty);

    /// <summary>A year of birth histories that see too few ages to give period rates.</summary>
    public bool IsTruncated => AllFlags.HasFlag(Flag.UnseenAges) && All.Rates is null;

    /// <summary>A year whose women by parity are too few to give intensities.</summary>
    public bool IsTooThin =>
        HasParityExposures && ByOrder[0].Intensities is null && ParityFlags.HasFlag(Flag.SparseData);

    /// <summary>
    /// Those of the <c>ParityFlags</c> that came with rebuilt parity exposures, and so spare the births and rates by
    /// order.
    /// </summary>
    public Flag IntensityOnlyFlags { get; init; }

    public bool HasParityExposures => ByOrder is [{ Exposure: not null }, ..];

    public OrderData this[BirthOrder? order] => order is { } one ? ByOrder[one.Number - 1] : All;

    public Flag FlagsOf(BirthOrder? order) => order is null ? AllFlags : ParityFlags & ~IntensityOnlyFlags;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(Needs needs, BirthOrder? order) =>
        (needs & Needs.LifeCourse) == 0
        && ((needs & Needs.Births) == 0 || this[order].Births is not null)
        && ((needs & Needs.Rates) == 0 || this[order].Rates is not null)
        && ((needs & Needs.RatesByOrder) == 0 || ByOrder is [{ Rates: not null }, ..])
        && ((needs & Needs.ParityExposures) == 0 || HasParityExposures)
        && ((needs & Needs.Intensities) == 0 || ByOrder is [{ Intensities: not null }, ..]);

    /// <summary>
    /// Whether an order, or one below it, has births but no cell with enough women to give an intensity.
    /// </summary>
    public bool LacksCellsFor(BirthOrder? order)
    {
        // Without the higher orders a total is nearly whole, and is flagged if it is not.
        for (var parity = 0; parity < (order?.Number ?? 1); parity++)
        {
            if (ByOrder[parity] is { TotalBirths: > 0, HasNoIntensity: true })
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>False at an age that birth histories cannot see.</summary>
    public bool Sees(int age) => !AllFlags.HasFlag(Flag.UnseenAges) || SeenAges.Of(All.Exposure!).Contains(age);

    /// <summary>Null unless the parities that are known hold all the women of that age, to within 1%.</summary>
    public ParityDistribution? ParityDistributionAt(int age)
    {
        var index = Ages.IndexOf(age);
        if (!HasParityExposures)
        {
            return null;
        }

        Span<double> women = stackalloc double[ByOrder.Length];
        var (total, hasBlank) = (0.0, false);
        for (var parity = 0; parity < women.Length; parity++)
        {
            var count = ByOrder[parity].Exposure![index];
            total += women[parity] = count > 0 ? count : 0;
            hasBlank |= double.IsNaN(count);
        }

        var needed = hasBlank && All.Exposure?[index] is > 0 and var all ? 0.99 * all : 0;
        return total > needed ? new ParityDistribution(women) : null;
    }

    /// <summary>
    /// Where a projection by parity starts. Null unless the year has intensities, and the parities of the women from 15
    /// to 44.
    /// </summary>
    public JumpOff? JumpOffByParity()
    {
        const int LastAgeNeeded = 44;
        if (!Has(Needs.Intensities | Needs.ParityExposures, null))
        {
            return null;
        }

        var women = Enumerable.Range(Ages.Youngest, Ages.Count).Select(ParityDistributionAt).ToArray();
        var needed = women.AsSpan(Ages.IndexOf(Ages.FirstRequired)..(Ages.IndexOf(LastAgeNeeded) + 1));
        return needed.Contains(null)
            ? null
            : JumpOff.Of([.. ByOrder.Select(order => order.Intensities!)], age => women[Ages.IndexOf(age)]);
    }
}
