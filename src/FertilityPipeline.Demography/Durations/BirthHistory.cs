namespace FertilityPipeline.Demography;

/// <summary>What is possible in a birth history, but more often a wrong date.</summary>
[Flags]
internal enum HistoryDoubts
{
    /// <summary>Nothing is unlikely.</summary>
    None = 0,

    /// <summary>A birth before the mother's 12th birthday.</summary>
    YoungMother = 1,

    /// <summary>A birth at age 56 or later.</summary>
    OldMother = 2,

    /// <summary>Two births, not of one delivery, under seven months apart.</summary>
    ShortInterval = 4,

    /// <summary>Five or more births on one date.</summary>
    LargeDelivery = 8,
}

/// <summary>
/// One woman's births, from her own birth to her interview or the end of a register. Twins are two births on one date.
/// </summary>
public sealed class BirthHistory
{
    internal const int MostBirths = 40;
    internal const double LargestWeight = 1e9;

    private readonly HistoryDate[] _births;

    /// <summary>Creates a history. The births may come in any order.</summary>
    /// <param name="born">The woman's own birth.</param>
    /// <param name="observedUntil">
    /// The last day observed. A month without a day was seen only in part, and is left out with its events.
    /// </param>
    /// <param name="births">Her live births.</param>
    /// <param name="weight">How many women she stands for.</param>
    /// <param name="firstUnion">Her first marriage or union, if she had one.</param>
    /// <exception cref="ArgumentException">The history is impossible.</exception>
    public BirthHistory(
        HistoryDate born,
        HistoryDate observedUntil,
        ReadOnlySpan<HistoryDate> births,
        double weight = 1,
        HistoryDate? firstUnion = null
    )
    {
        if (weight is not (>= 0 and <= LargestWeight))
        {
            throw new ArgumentOutOfRangeException(nameof(weight), weight, "A weight must be from 0 to 1e9.");
        }

        if (Impossibility(born, observedUntil, births, firstUnion) is { } fault)
        {
            throw new ArgumentException($"The history is impossible: {fault.Cause}.");
        }

        (Born, ObservedUntil, Weight, FirstUnion, _births) = (
            born,
            observedUntil,
            weight,
            firstUnion,
            births.ToArray()
        );
        _births.AsSpan().Sort(static (one, other) => one.Middle.CompareTo(other.Middle));
    }

    /// <summary>The woman's own birth.</summary>
    public HistoryDate Born { get; }

    /// <summary>Her interview, or the end of the register.</summary>
    public HistoryDate ObservedUntil { get; }

    /// <summary>In order of time.</summary>
    public ReadOnlySpan<HistoryDate> Births => _births;

    /// <summary>How many women she stands for.</summary>
    public double Weight { get; }

    /// <summary>Null if she had none.</summary>
    public HistoryDate? FirstUnion { get; }

    /// <summary>What is unlikely about the history.</summary>
    internal HistoryDoubts Doubts
    {
        get
        {
            var doubts = HistoryDoubts.None;
            for (var i = 0; i < _births.Length; i++)
            {
                var age = (_births[i].Middle - Born.Start) / HistoryDate.TicksPerYear;
                doubts |=
                    age < Ages.Youngest ? HistoryDoubts.YoungMother
                    : age > Ages.Oldest ? HistoryDoubts.OldMother
                    : HistoryDoubts.None;

                // Twins may be born on either side of midnight.
                var isApart = i > 0 && _births[i].Start >= _births[i - 1].End + (_births[i].Day is null ? 0 : 2);
                doubts |=
                    isApart && _births[i].Middle - _births[i - 1].Middle < 7 * HistoryDate.TicksPerMonth
                        ? HistoryDoubts.ShortInterval
                        : HistoryDoubts.None;
                doubts |= i >= 4 && _births[i] == _births[i - 4] ? HistoryDoubts.LargeDelivery : HistoryDoubts.None;
            }

            return doubts;
        }
    }

    /// <summary>The first tick that is not observed.</summary>
    internal int End => ObservedUntil.Day is null ? ObservedUntil.Start : ObservedUntil.End;

    /// <summary>The cause, which holds no date, and the index of the birth that it concerns.</summary>
    internal static (string Cause, int? Birth)? Impossibility(
        HistoryDate born,
        HistoryDate until,
        ReadOnlySpan<HistoryDate> births,
        HistoryDate? union
    )
    {
        if (until.End <= born.Start)
        {
            return ("the observation ends before the woman's birth", null);
        }

        for (var i = 0; i < births.Length; i++)
        {
            if (births[i].Start < born.End || births[i].Start >= until.End)
            {
                return (
                    births[i].Start < born.End
                        ? "a birth before the mother's own"
                        : "a birth after the interview or the end of observation",
                    i
                );
            }
        }

        return births.Length > MostBirths ? ("more than 40 births", null)
            : union?.Start < born.End ? ("a first union before the woman's birth", null)
            : union?.Start >= until.End ? ("a first union after the interview or the end of observation", null)
            : null;
    }

    /// <summary>The women whom a sample of the ever married leaves out for her.</summary>
    internal BirthHistory NeverMarried(double allWomen) => new(Born, ObservedUntil, [], Weight * (allWomen - 1));

    /// <summary>When an event counts as having happened; <see cref="End"/> if it is not observed.</summary>
    internal int TimeOf(HistoryDate date) => date.Start < End ? Math.Min(date.Middle, End - 1) : End;
}
