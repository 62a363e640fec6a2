using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>
/// A later source replaces only what it can stand in for: not a year of which it lacks ages that an earlier one has,
/// nor a total with the sum of some of the orders.
/// </summary>
internal static class StandIns
{
    private const string Check = "partial_source";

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
            : [.. parts.Select(part => WithoutPartialSums(Checked(part, offers), offers))];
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
                .Where(other => other.File.Rank < own.File.Rank)
                .Where(other => IsOfBirths(other) == IsOfBirths(own) || other.Measure == Measure.Rate);
            if (earlier.LastOrDefault(other => FallsShort(own, other)) is { } whole)
            {
                var lack = own.ByAge().Sum() == 0 ? "are all 0 at the ages" : "lack ages";
                partial[year.Key] = new(
                    year.Key,
                    Check,
                    Severity.Warning,
                    $"The {own.Name} in {own.File.ShortName} {lack} that {whole.File.ShortName} has, "
                        + $"so that file's year is not used. Give the values of those ages."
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

    /// <summary>The orders stay, and are then flagged for missing the earlier total.</summary>
    private static CountryPart WithoutPartialSums(CountryPart part, ILookup<int, Offer> all)
    {
        var withOrders = part
            .Sets.Select(Offer.Of)
            .Concat(part.Raw is null ? [] : Offer.Of(part.Raw))
            .Where(offer => offer.Subject == Subject.FertilityByOrder)
            .Select(offer => offer.Year)
            .ToHashSet();
        var sums = OffersOf(part)
            .Where(own => IsOfBirths(own) && withOrders.Contains(own.Year))
            .Where(own => all[own.Year].Any(other => other.File.Rank < own.File.Rank && LacksOrders(own, other)))
            .ToList();
        var warnings = sums.Select(sum => new QualityNote(
            sum.Year,
            Check,
            Severity.Warning,
            $"The {sum.Name} in {sum.File.ShortName} lack those of older mothers, as if the highest orders were "
                + $"missing, so an earlier file's total stays. Add those orders, or leave the earlier year out."
        ));
        return sums.Count == 0
            ? part
            : part with
            {
                Sets = [.. part.Sets.Except(sums.Select(sum => sum.Plain).OfType<ScheduleSet>())],
                Raw = part.Raw! with { Sets = [.. part.Raw.Sets.Except(sums.SelectMany(sum => sum.Raw))] },
                Notes = [.. part.Notes, .. warnings],
            };
    }

    /// <summary>A revision moves all ages alike, but young mothers have no births of high orders.</summary>
    private static bool LacksOrders(Offer later, Offer earlier)
    {
        var (own, other) = (later.ByAge(), earlier.ByAge());
        double Lacking(Range ages) => 1 - (own[ages].Sum() / other[ages].Sum());
        var least = Math.Max(Slack * other.Sum(), earlier.Measure == Measure.Births ? 10 * FewBirths : 0);
        return later.Measure == earlier.Measure
            && other.Sum() - own.Sum() > least
            && Lacking(Ages.IndexOf(30)..) > 3 * Math.Abs(Lacking(..Ages.IndexOf(25)));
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
