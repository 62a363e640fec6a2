using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>
/// Settles the overlaps in which a raw table takes part. The plain sets that it does not displace go on to
/// <see cref="YearOverlap"/>.
/// </summary>
internal sealed class RawOverlap
{
    private readonly string _country;
    private readonly List<InputProblem> _problems;
    private readonly Dictionary<int, Offer> _january = [];
    private readonly HashSet<int> _januaryYears = [];
    private readonly HashSet<ScheduleSet> _displaced = new(ReferenceEqualityComparer.Instance);

    /// <param name="country">Its code.</param>
    /// <param name="parts">In the order of their files.</param>
    /// <param name="problems">Receives counts that contradict each other within a source.</param>
    public RawOverlap(string country, IReadOnlyList<CountryPart> parts, List<InputProblem> problems)
    {
        (_country, _problems) = (country, problems);
        var raw = parts.Select(part => part.Raw).OfType<RawPart>().SelectMany(Offer.Of).ToList();
        foreach (
            var rivals in raw.Where(offer => offer.Subject is null)
                .GroupBy(offer => (offer.Measure, offer.Year, offer.IsByOrder, offer.Raw[0].Table.Date))
        )
        {
            var best = Best([.. rivals]);
            Kept.Add(best);
            if (best is { Measure: Measure.Population, IsByOrder: false })
            {
                _january[best.Year] = best;
            }
        }

        var sets = parts.SelectMany(part => part.Sets).Where(set => !set.HasGap).ToList();

        // Plain counts alone leave nothing to settle here.
        var plain = raw.Count > 0 || sets.Exists(set => set.Quantity == Quantity.Rate) ? sets.Select(Offer.Of) : [];
        foreach (var year in plain.Concat(raw.Where(offer => offer.Subject is not null)).GroupBy(offer => offer.Year))
        {
            Settle(year.Key, year.ToLookup(offer => offer.Subject!.Value));
        }
    }

    /// <summary>The raw tables that are used, and the births and rates that stay beside each other.</summary>
    public List<Offer> Kept { get; } = [];

    public List<QualityNote> Notes { get; } = [];

    public bool Displaces(ScheduleSet set) => _displaced.Contains(set);

    /// <summary>Whether raw tables count all women of the year, so that a sum over parities need not.</summary>
    public bool GivesAllWomen(int year) =>
        Kept.Exists(offer => offer.Year == year && offer.Subject == Subject.Women) || _januaryYears.Contains(year);

    private int JanuaryRank(int year) =>
        Math.Min(
            _january.GetValueOrDefault(year)?.File.Rank ?? -1,
            _january.GetValueOrDefault(year + 1)?.File.Rank ?? -1
        );

    private void Settle(int year, ILookup<Subject, Offer> offers)
    {
        int Rank(Subject subject) => offers[subject].Max(offer => (int?)offer.File.Rank) ?? -1;
        if (JanuaryRank(year) > Rank(Subject.Women))
        {
            _januaryYears.Add(year);
        }

        foreach (var rivals in offers)
        {
            var best = Best([.. rivals]);
            var isReplaced = rivals.Key switch
            {
                Subject.Women => JanuaryRank(year) > best.File.Rank
                    || (JanuaryRank(year) == best.File.Rank && best.Measure == Measure.MidYearPopulation),
                Subject.Intensities => Math.Min(Rank(Subject.FertilityByOrder), Rank(Subject.WomenByParity))
                    > best.File.Rank
                    && offers.SelectMany(others => others).Any(offer => offer is { Plain: null, IsByOrder: true }),
                _ => false,
            };
            if (isReplaced || best.Plain is null)
            {
                _displaced.UnionWith(rivals.Select(offer => offer.Plain).OfType<ScheduleSet>());
            }

            if (isReplaced)
            {
                continue;
            }

            // Cohorts are read from a source's finest shape, also where its squares serve the years.
            var triangles = rivals
                .Where(offer =>
                    (offer.File.Rank, offer.Measure, offer.Shape) == (best.File.Rank, best.Measure, Shape.LowerTriangle)
                )
                .TakeLast(1);
            Kept.AddRange(triangles.Prepend(best).Distinct().Where(offer => offer.Plain is null));

            // Where nothing counts all women, neither births nor rates can stand in for the other.
            var hasWomen = JanuaryRank(year) >= 0 || offers.Contains(Subject.Women);
            if (!hasWomen && best.Measure is Measure.Births or Measure.Rate)
            {
                Kept.AddRange(
                    rivals.Where(offer => offer.Measure != best.Measure).OrderBy(offer => offer.Merit).TakeLast(1)
                );
            }
        }
    }

    private Offer Best(List<Offer> rivals)
    {
        var best = rivals.OrderBy(offer => offer.Merit).Last();
        foreach (
            var other in rivals.Where(offer =>
                offer != best
                && (offer.Measure, offer.Shape) == (best.Measure, best.Shape)
                && (offer.Plain is null || best.Plain is null)
            )
        )
        {
            Compare(best, other);
        }

        return best;
    }

    private void Compare(Offer best, Offer other)
    {
        var isCount = best.Measure is not (Measure.Rate or Measure.Intensity);

        // Whole births are counted, not rounded.
        var areWholeBirths = best.Measure == Measure.Births && best.Rounding + other.Rounding == 1;
        var rounding = areWholeBirths ? 0 : best.Rounding + other.Rounding;
        var pairs = best
            .Cells.Join(other.Cells, Place, Place, (ours, theirs) =>
                (Ours: ours, Theirs: theirs, Gap: Math.Abs(ours.Cell.Value - theirs.Cell.Value))
            )
            .Where(pair => pair.Ours.Cell.Age.FertileAges.Any() && pair.Gap > rounding + (1e-9 * pair.Ours.Cell.Value))
            .ToList();
        if (pairs.Count == 0)
        {
            return;
        }

        var (first, second, gap) = pairs.MaxBy(pair => pair.Gap);
        var cell = MeasureNames.OfCell(best.Measure, first.Cell);
        if (isCount && best.File.Rank == other.File.Rank)
        {
            _problems.Add(
                new InputProblem(
                    best.File.Path,
                    first.Line > 0 ? first.Line : null,
                    Invariant(
                        $"two counts for one cell: "
                            + $"the {best.Name} of {_country} {best.Year} at {cell} are {first.Cell.Value:G10} "
                            + $"here and {second.Cell.Value:G10} in {other.File.Path}, line {second.Line}. "
                            + $"Remove one file, or name the two as separate sources so that the later wins."
                    )
                )
            );
        }
        else
        {
            Notes.Add(
                new QualityNote(
                    best.Year,
                    "sources_disagree",
                    Severity.Warning,
                    Invariant(
                        $"The {best.Name} in {best.File.ShortName}, which are used, "
                            + $"differ from those in {other.File.ShortName}. The largest gap is {gap:G6}, at {cell}: "
                            + $"{first.Cell.Value:G8} against {second.Cell.Value:G8}."
                    )
                )
            );
        }

        static (Band, Band, Shape) Place((RawCell Cell, Shape Shape, int Line) entry) =>
            (entry.Cell.Age, entry.Cell.Order, entry.Shape);
    }
}
