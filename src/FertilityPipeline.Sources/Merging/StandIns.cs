using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>
/// A later source replaces only what it can stand in for: not a year of which it lacks ages that an earlier one has.
/// </summary>
internal static class StandIns
{
    /// <summary>The share of an earlier source's births that a later one may lack.</summary>
    private const double Slack = 0.01;

    /// <summary>A revision may move so few births to other ages.</summary>
    private const double FewBirths = 10;

    /// <param name="parts">In the order of their files.</param>
    /// <returns>
    /// The same, without the years that fall short of an earlier source's, and with a warning of each.
    /// </returns>
    public static IReadOnlyList<CountryPart> WithoutPartial(IReadOnlyList<CountryPart> parts)
    {
        var offers = parts.SelectMany(OffersOf).ToLookup(offer => offer.Year);
        return offers.All(year => year.All(offer => offer.File.Rank == year.First().File.Rank))
            ? parts
            : [.. parts.Select(part => Checked(part, offers))];
    }

    /// <summary>Those of all orders together.</summary>
    private static IEnumerable<Offer> OffersOf(CountryPart part) =>
        part
            .Sets.Where(set => !set.HasGap)
            .Select(Offer.Of)
            .Concat(part.Raw is null ? [] : Offer.Of(part.Raw))
            .Where(offer => !offer.IsByOrder && offer.Measure != Measure.Census);

    private static bool IsOfBirths(Offer offer) => offer.Subject == Subject.Fertility;

    private static CountryPart Checked(CountryPart part, ILookup<int, Offer> all)
    {
        Dictionary<int, QualityNote> partial = [];
        foreach (var year in OffersOf(part).GroupBy(offer => offer.Year))
        {
            // A file's women go with its own births, whatever ages those have.
            var own = year.FirstOrDefault(IsOfBirths) ?? year.First();
            var earlier = all[year.Key]
                .Where(other => other.File.Rank < own.File.Rank && IsOfBirths(other) == IsOfBirths(own));
            if (earlier.LastOrDefault(other => FallsShort(own, other)) is { } whole)
            {
                partial[year.Key] = new(
                    year.Key,
                    "partial_source",
                    Severity.Warning,
                    $"The {own.Name} in {own.File.ShortName} lack ages that those in {whole.File.ShortName} have, "
                        + $"so that file's year is not used. Add those ages."
                );
            }
        }

        // The warning that its births are too few would mislead, once none of them is used.
        var isUnused = OffersOf(part).All(offer => partial.ContainsKey(offer.Year));
        return partial.Count == 0
            ? part
            : part with
            {
                Sets = [.. part.Sets.Where(set => !partial.ContainsKey(set.Year))],
                Raw = part.Raw! with
                {
                    Sets = part.Raw.Sets.FindAll(set =>
                        !partial.ContainsKey(set.Table.Year) || set.Table.Measure == Measure.Census
                    ),
                },
                Notes = [.. part.Notes.Where(note => !isUnused || note.Check != AbsentAges.Check), .. partial.Values],
            };
    }

    private static bool FallsShort(Offer later, Offer earlier)
    {
        var (own, other) = (later.ByAge(), earlier.ByAge());
        var (first, last) = (Array.FindIndex(own, value => value > 0), Array.FindLastIndex(own, value => value > 0));
        var lacking = other
            .Where((_, index) => (index < first || index > last) && Band.RequiredAges.Covers(Ages.Youngest + index))
            .Sum();
        return earlier.Measure switch
        {
            Measure.Births => lacking > Math.Max(FewBirths, Slack * other.Sum()),
            Measure.Rate => lacking > Slack * other.Sum(),
            _ => lacking > 0,
        };
    }
}
