namespace FertilityPipeline.Demography.Preparation;

/// <summary>Turns one event's observations into its years' measures.</summary>
internal static class EventYears
{
    /// <summary>With more of a year's events than this in cohorts whose past is unknown, its rates of the second kind are null.</summary>
    private const double MostUnseen = 0.1;
    private const double NegligibleUnseen = 0.001;

    public static List<EventYear> Prepare(IReadOnlyList<ObservedEvents> observed, LifeCourseObservations all, IAnalysisOptions options, List<QualityNote> notes)
    {
        var isDeath = observed[0].Event == ObservedEvents.Death;
        var years = OfChosenSex(observed, isDeath, options, notes).GroupBy(values => values.Year).ToDictionary(year => year.Key, year => year.ToList());
        var windows = new PoolingWindows(years.Where(year => year.Value.TrueForAll(values => values.IsFromHistories)).Select(year => year.Key), options);
        var rates = years
            .Select(year => (year.Key, Value: isDeath ? EventRates.OfDeaths(year.Value, notes)
                : windows.Around(year.Key).Contains(year.Key) ? OfHistories(year.Key, years, windows, all)
                : EventRates.Of(year.Value)))
            .Where(year => year.Value is not { Incidence: null, Intensities: null })
            .ToDictionary();
        if (years.Where(year => !rates.ContainsKey(year.Key) && year.Value.TrueForAll(values => values.Quantity == EventQuantity.Events)).Select(year => year.Key).ToList() is { Count: > 0 } unrated)
        {
            notes.Add(new(null, "missing_years", Severity.Warning, $"There are no rates of {observed[0].Event} for {YearRanges.Of(unrated)}: that needs exposures."));
        }

        var tables = rates.Where(year => year.Value is { Intensities: not null, IsTruncated: false }).ToDictionary(year => year.Key, year => year.Value.Intensities!);
        var cohorts = CohortSurvival.Chain(isDeath ? tables.ToDictionary(year => year.Key, year => year.Value.From(Mortality.AdultAge)) : tables);
        (EventIncidence? Rates, Flag Flags) SecondKind(int year) =>
            !rates.TryGetValue(year, out var own) ? default
            : own.IsTruncated || own.Incidence is not null ? (own.IsTruncated ? null : own.Incidence, own.Flags)
            : (cohorts[year].UnseenShare > MostUnseen ? null : cohorts[year].Incidence, own.Flags | (cohorts[year].UnseenShare > NegligibleUnseen ? Flag.PartialHistory : Flag.None));

        return [.. rates.OrderBy(year => year.Key).Select(pair =>
        {
            var (year, own) = pair;
            var now = SecondKind(year);
            var (before, after) = windows.AreUnbroken(year - 1, year + 1) ? (SecondKind(year - 1), SecondKind(year + 1)) : default;
            var measures = new EventMeasures(now.Rates, own.IsTruncated ? null : own.Intensities, before.Rates, after.Rates);
            return new EventYear(year, measures, cohorts.GetValueOrDefault(year), own.Flags, now.Flags, before.Flags | now.Flags | after.Flags) { HasIntensities = own.Intensities is not null };
        })];
    }

    /// <summary>Deaths follow <c>mortality.sex</c>. Other events are women's where the source has them.</summary>
    private static IEnumerable<ObservedEvents> OfChosenSex(IReadOnlyList<ObservedEvents> observed, bool isDeath, IAnalysisOptions options, List<QualityNote> notes)
    {
        var present = observed.Select(values => values.Sex).ToHashSet();
        var wanted = isDeath ? options.MortalitySex : new[] { Sex.Female, Sex.Any, Sex.Total, Sex.Male }.First(present.Contains);
        if (!present.Contains(wanted) && !present.Contains(Sex.Any))
        {
            notes.Add(new(null, "sex", Severity.Warning,
                $"{OptionKeys.MortalitySex} is {wanted.ToString().ToLowerInvariant()}, and the deaths are only for: {string.Join(", ", present.Order()).ToLowerInvariant()}."));
        }

        return observed.Where(values => values.Sex == wanted || values.Sex == Sex.Any).GroupBy(values => (values.Year, values.Quantity), (_, rivals) => rivals.MaxBy(values => values.Sex)!);
    }

    /// <summary>Marriages under 15 are common enough for the youngest ages to matter.</summary>
    private static EventRates OfHistories(int year, Dictionary<int, List<ObservedEvents>> years, PoolingWindows windows, LifeCourseObservations all)
    {
        var window = windows.Around(year);
        var pooled = years[year].ConvertAll(values => values with { Values = PoolingWindows.Mean(window.ConvertAll(other => EventRates.Find(years[other], values.Quantity)!.Values)) });
        var seen = SeenAges.Of(EventRates.Find(pooled, EventQuantity.Exposure)!.Values);
        var isPartial = all.HistoryYears.Exists(other => !other.IsWhole && window.Contains(other.Year));
        return EventRates.Of(pooled) with { Flags = seen.FlagsFrom(Ages.Youngest) | windows.FlagsOf(year) | (isPartial ? Flag.PartialYear : Flag.None), IsTruncated = !seen.AreEnough };
    }
}
