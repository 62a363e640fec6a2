using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Turns one event's observations into its years' measures.</summary>
internal static class EventYears
{
    /// <summary>
    /// With more of a year's events than this in cohorts whose past is unknown, its rates of the second kind are null.
    /// </summary>
    private const double MostUnseen = 0.1;
    private const double NegligibleUnseen = 0.001;

    public static List<EventYear> Prepare(
        IReadOnlyList<ObservedEvents> observed,
        LifeCourseObservations all,
        IAnalysisOptions options,
        Flag ofHistories,
        List<QualityNote> notes
    )
    {
        var isDeath = observed[0].Event == ObservedEvents.Death;
        var years = OfChosenSex(observed, isDeath, options, notes)
            .GroupBy(values => values.Year)
            .ToDictionary(year => year.Key, year => year.ToList());
        var fromHistories = years
            .Keys.Where(year => years[year].TrueForAll(values => values.IsFromHistories))
            .ToHashSet();
        var windows = new PoolingWindows(fromHistories, options);
        EventRates RatesOf(int year) =>
            year switch
            {
                _ when isDeath => EventRates.OfDeaths(years[year], notes),
                _ when fromHistories.Contains(year) => OfHistories(year, years, windows, all, ofHistories),
                _ => EventRates.Checked(years[year], notes),
            };

        var rates = years
            .Keys.Select(year => (Year: year, Rates: RatesOf(year)))
            .Where(year => year.Rates is not { Incidence: null, Intensities: null })
            .ToDictionary();
        var unrated = years
            .Keys.Except(rates.Keys)
            .Where(year => years[year].TrueForAll(values => values.Quantity == EventQuantity.Events))
            .ToList();
        if (unrated.Count > 0)
        {
            notes.Add(
                new(
                    null,
                    "missing_years",
                    Severity.Warning,
                    $"There are no rates of {observed[0].Event} for {YearRanges.Of(unrated)}: that needs exposures."
                )
            );
        }

        var cohorts = CohortSurvival.Chain(
            rates
                .Where(year => year.Value is { Intensities: not null, IsTruncated: false })
                .ToDictionary(
                    year => year.Key,
                    year => isDeath ? year.Value.Intensities!.From(Mortality.AdultAge) : year.Value.Intensities!
                )
        );
        var firstDoubted = rates.Where(year => year.Value.Flags.HasFlag(Flag.Implausible)).Min(year => (int?)year.Key);
        return [.. rates.Keys.Order().Select(year => Measure(year, rates, cohorts, windows, firstDoubted))];
    }

    private static EventYear Measure(
        int year,
        Dictionary<int, EventRates> rates,
        IReadOnlyDictionary<int, CohortSurvival> cohorts,
        PoolingWindows windows,
        int? firstDoubted
    )
    {
        (EventIncidence? Rates, Flag Flags) In(int other) =>
            rates.TryGetValue(other, out var known)
                ? SecondKind(known, cohorts.GetValueOrDefault(other), other > firstDoubted)
                : default;
        var (own, now) = (rates[year], In(year));
        var (before, after) = windows.AreUnbroken(year - 1, year + 1) ? (In(year - 1), In(year + 1)) : default;
        var measures = new EventMeasures(
            now.Rates,
            own.IsTruncated ? null : own.Intensities,
            before.Rates,
            after.Rates
        );
        return new EventYear(
            year,
            measures,
            cohorts.GetValueOrDefault(year),
            own.Flags,
            now.Flags,
            before.Flags | now.Flags | after.Flags
        )
        {
            HasIntensities = own.Intensities is not null,
        };
    }

    /// <summary>The year's own rates of the second kind, or else those that its cohorts' intensities give.</summary>
    private static (EventIncidence? Rates, Flag Flags) SecondKind(
        EventRates own,
        CohortSurvival? cohorts,
        bool hasDoubtfulPast
    )
    {
        if (own.IsTruncated)
        {
            return (null, own.Flags);
        }

        if (own.Incidence is not null)
        {
            return (own.Incidence, own.Flags);
        }

        var flags = own.Flags | (cohorts!.UnseenShare > NegligibleUnseen ? Flag.PartialHistory : Flag.None);
        flags |= hasDoubtfulPast ? Flag.Implausible : Flag.None;
        return (cohorts.UnseenShare > MostUnseen ? null : cohorts.Incidence, flags);
    }

    /// <summary>Deaths follow <c>mortality.sex</c>. Other events are women's where the source has them.</summary>
    private static IEnumerable<ObservedEvents> OfChosenSex(
        IReadOnlyList<ObservedEvents> observed,
        bool isDeath,
        IAnalysisOptions options,
        List<QualityNote> notes
    )
    {
        var present = observed.Select(values => values.Sex).ToHashSet();
        var wanted = isDeath
            ? options.MortalitySex
            : new[] { Sex.Female, Sex.Any, Sex.Total, Sex.Male }.First(present.Contains);
        if (!present.Contains(wanted) && !present.Contains(Sex.Any))
        {
            notes.Add(
                new(
                    null,
                    "sex",
                    Severity.Warning,
                    $"{OptionKeys.MortalitySex} is {wanted.ToString().ToLowerInvariant()}, "
                        + $"and the deaths are only for: {string.Join(", ", present.Order()).ToLowerInvariant()}."
                )
            );
        }

        return observed
            .Where(values => values.Sex == wanted || values.Sex == Sex.Any)
            .GroupBy(values => (values.Year, values.Quantity), (_, rivals) => rivals.MaxBy(values => values.Sex)!);
    }

    /// <summary>Marriages under 15 are common enough for the youngest ages to matter.</summary>
    private static EventRates OfHistories(
        int year,
        Dictionary<int, List<ObservedEvents>> years,
        PoolingWindows windows,
        LifeCourseObservations all,
        Flag doubts
    )
    {
        var window = windows.Around(year);
        var pooled = years[year]
            .ConvertAll(values =>
                values with
                {
                    Values = PoolingWindows.Mean(
                        window.ConvertAll(other => EventRates.Find(years[other], values.Quantity)!.Values)
                    ),
                }
            );
        var seen = SeenAges.Of(EventRates.Find(pooled, EventQuantity.Exposure)!.Values);
        var isPartial = all.HistoryYears.Exists(other => !other.IsWhole && window.Contains(other.Year));
        return EventRates.Of(pooled) with
        {
            Flags =
                doubts
                | seen.FlagsFrom(Ages.Youngest)
                | windows.FlagsOf(year)
                | (isPartial ? Flag.PartialYear : Flag.None),
            IsTruncated = !seen.AreEnough,
        };
    }
}
