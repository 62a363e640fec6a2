namespace FertilityPipeline.Demography.Observations;

/// <summary>The ages or the birth orders that a cell covers, both ends included.</summary>
internal readonly record struct Band(int First, int Last) : IComparable<Band>
{
    private const int NoEnd = 999;

    /// <summary>
    /// A total over all ages or orders, the unknown included. Also the order of a table that has none.
    /// </summary>
    public static Band All { get; } = new(0, NoEnd);

    /// <summary>Not stated.</summary>
    public static Band Unknown { get; } = new(-1, -1);

    /// <summary>The ages from 15 to 49, without which a year has no TFR.</summary>
    public static Band RequiredAges { get; } = new(Ages.FirstRequired, Ages.LastRequired);

    /// <summary>Whether it has no upper end.</summary>
    public bool IsOpen => Last == NoEnd;

    public bool IsSingle => First == Last && this != Unknown;

    /// <summary>Its ages from 12 to 55.</summary>
    public IEnumerable<int> FertileAges => Within(Ages.Youngest, Ages.Oldest);

    /// <summary>
    /// How often a rate of these ages counts towards the TFR. That of an open group is taken to be per woman of its
    /// ages from 15 to 49, or of one age if it has none of those.
    /// </summary>
    public int YearsOfRate =>
        IsOpen || First == 0 ? Math.Max(1, Within(Ages.FirstRequired, Ages.LastRequired).Count()) : Last - First + 1;

    public static Band Of(int value) => new(value, value);

    /// <summary>"50 and over", "5+".</summary>
    public static Band From(int first) => new(first, NoEnd);

    /// <summary>"Under 15" and "14-" are both <c>UpTo(14)</c>.</summary>
    public static Band UpTo(int last) => new(0, last);

    public bool Contains(Band other) => First <= other.First && other.Last <= Last;

    public bool Covers(int value) => First <= value && value <= Last;

    public bool Overlaps(Band other) => First <= other.Last && other.First <= Last;

    public int CompareTo(Band other) => (First, Last).CompareTo((other.First, other.Last));

    public override string ToString() =>
        this switch
        {
            _ when this == All => "all",
            _ when this == Unknown => "unknown",
            { IsSingle: true } => Invariant($"{First}"),
            { IsOpen: true } => Invariant($"{First}+"),
            _ => Invariant($"{First}-{Last}"),
        };

    private IEnumerable<int> Within(int first, int last) =>
        Enumerable.Range(Math.Max(First, first), Math.Max(0, Math.Min(Last, last) - Math.Max(First, first) + 1));
}
