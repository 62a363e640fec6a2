using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>Settles which file gives each subject in one country and year.</summary>
internal sealed class YearOverlap
{
    private readonly List<ScheduleSet> _usable;
    private readonly ScheduleSet?[] _winners = new ScheduleSet?[(int)Subject.Intensities + 1];
    private readonly ScheduleSet? _replacedIntensities;

    /// <param name="sets">In the order of their files.</param>
    public YearOverlap(List<ScheduleSet> sets)
    {
        Sets = sets;
        _usable = sets.FindAll(s => !s.HasGap);
        foreach (var set in _usable)
        {
            if (
                this[set.Subject] is not { } held
                || set.File.Rank > held.File.Rank
                || set.Quantity != Quantity.Rate
                || held.Quantity == Quantity.Rate
            )
            {
                _winners[(int)set.Subject] = set;
            }
        }

        // Parity exposures often stop short of the oldest mothers, and then their sum cannot replace a count of all
        // women.
        if (
            this[Subject.Women] is { Terms: > 1 } sum
            && this[Subject.Fertility] is { } births
            && BirthsWithoutWomen.LacksAnAge(sum, births)
        )
        {
            _winners[(int)Subject.Women] = _usable.FindLast(s => s.Subject == Subject.Women && s.Terms == 1) ?? sum;
        }

        if (
            this[Subject.Intensities] is { } intensities
            && this[Subject.FertilityByOrder] is { Quantity: Quantity.Births } byOrder
            && byOrder.File.Rank > intensities.File.Rank
            && this[Subject.WomenByParity]?.File.Rank > intensities.File.Rank
        )
        {
            _replacedIntensities = intensities;
            _winners[(int)Subject.Intensities] = null;
        }
    }

    /// <summary>Also those with a gap.</summary>
    public List<ScheduleSet> Sets { get; }

    /// <summary>By quantity, with all orders together first.</summary>
    public IEnumerable<ScheduleSet> Winners =>
        _winners.OfType<ScheduleSet>().OrderBy(s => (2 * (int)s.Quantity) + (s.IsByOrder ? 1 : 0));

    public ScheduleSet? this[Subject subject] => _winners[(int)subject];

    /// <summary>Within one source nothing says which of two counts is right.</summary>
    public IEnumerable<InputProblem> ConflictingCounts(string country)
    {
        for (var later = 1; later < _usable.Count; later++)
        {
            var set = _usable[later];
            var earlier = set.Quantity is Quantity.Births or Quantity.Exposure
                ? _usable
                    .Take(later)
                    .LastOrDefault(s =>
                        s.File.Rank == set.File.Rank && s.Quantity == set.Quantity && s.IsByOrder == set.IsByOrder
                    )
                : null;
            if (earlier is not null && Difference.Largest(set, earlier, onlyWhereBothHaveRows: true) is { } gap)
            {
                yield return new InputProblem(
                    set.File.Path,
                    gap.FirstLine,
                    Invariant(
                        $"two counts for one cell: "
                            + $"the {set.Name} of {country} {set.Year} at {gap.Cell} are {gap.First:G10} "
                            + $"here and {gap.Second:G10} in {earlier.File.Path}, line {gap.SecondLine}. "
                            + $"Remove one file, or name the two as separate sources so that the later wins."
                    )
                );
            }
        }
    }

    public IEnumerable<QualityNote> Disagreements()
    {
        foreach (var winner in _winners.OfType<ScheduleSet>().Where(s => s.Subject != Subject.Intensities))
        {
            if (Disagreement(winner, this[Subject.Women], _usable.Where(s => s.Subject == winner.Subject)) is { } note)
            {
                yield return note;
            }
        }

        if ((this[Subject.Intensities] ?? _replacedIntensities) is { } intensities)
        {
            var rivals = _usable.Where(s =>
                s.Subject == Subject.Intensities
                || (s.Quantity == Quantity.Births && ReferenceEquals(s, this[Subject.FertilityByOrder]))
            );
            if (
                Disagreement(
                    intensities,
                    this[Subject.WomenByParity],
                    _replacedIntensities is null ? rivals : [this[Subject.FertilityByOrder]!]
                ) is
                { } note
            )
            {
                yield return note;
            }
        }
    }

    private QualityNote? Disagreement(ScheduleSet set, ScheduleSet? women, IEnumerable<ScheduleSet> rivals)
    {
        (ScheduleSet Rival, Difference Gap)? largest = null;
        foreach (var other in rivals)
        {
            if (
                !ReferenceEquals(other, set)
                && Difference.Largest(set, other, women) is { } found
                && !(found.Size <= largest?.Gap.Size)
            )
            {
                largest = (other, found);
            }
        }

        if (largest is not var (rival, gap))
        {
            return null;
        }

        var source =
            rival.Quantity == set.Quantity
                ? $"those in {rival.File.ShortName}"
                : $"what the {rival.Name} in {rival.File.ShortName} and the {women!.Name} "
                    + $"in {women.File.ShortName} give";
        var used = ReferenceEquals(set, _replacedIntensities) ? "which are not used" : "which are used";
        return new QualityNote(
            set.Year,
            "sources_disagree",
            Severity.Warning,
            Invariant(
                $"The {set.Name} in {set.File.ShortName}, {used}, differ from {source}. "
                    + $"The largest gap is {gap.Size:G6}, at {gap.Cell}: {gap.First:G8} against {gap.Second:G8}."
            )
        );
    }
}
