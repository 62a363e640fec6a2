namespace FertilityPipeline.Demography.Preparation;

/// <summary>One year's rates of an event, of either kind or both. <c>IsTruncated</c> marks histories that see too few ages.</summary>
internal sealed record EventRates(EventIncidence? Incidence, EventIntensities? Intensities, Flag Flags = Flag.None, bool IsTruncated = false)
{
    /// <summary>A table that is closed earlier has too few of the deaths at known ages.</summary>
    private const int YoungestOpenAge = 80;

    public static EventRates OfDeaths(IReadOnlyList<ObservedEvents> year, List<QualityNote> notes)
    {
        var (supplied, deaths, exposure) = (Find(year, EventQuantity.Intensity), Find(year, EventQuantity.Events), Find(year, EventQuantity.AtRisk));
        if ((supplied ?? (exposure is null ? null : deaths)) is not { } given)
        {
            return new(null, null);
        }

        var lived = Find(year, EventQuantity.Lived)?.Values.SkipLast(1).ToArray() ?? [];
        var rates = supplied is not null
            ? supplied.Values[^1] > 0 && Array.TrueForAll(lived, part => part <= 1) ? Mortality.FromRates(supplied.FirstAge, supplied.Values, lived) : null
            : (exposure!.FirstAge, exposure.Values.Length) == (given.FirstAge, given.Values.Length) ? Mortality.FromCounts(given.FirstAge, given.Values, exposure.Values) : null;
        if (rates is { FirstAge: <= Mortality.AdultAge, LastAge: > Mortality.AdultAge } && given.FirstAge + given.Values.Length > YoungestOpenAge)
        {
            return new(null, rates, rates.LastAge < YoungestOpenAge ? Flag.SparseData : Flag.None);
        }

        notes.Add(new(given.Year, "life_table", Severity.Warning, Invariant(
            $"The deaths give no life table. That needs deaths and exposures at the same ages, from {Mortality.AdultAge} or less to {YoungestOpenAge} or more, and a rate above zero at the last.")));
        return new(null, null);
    }

    public static EventRates Of(IReadOnlyList<ObservedEvents> year)
    {
        (int FirstAge, double[] Values)? Kind(EventQuantity supplied, EventQuantity divisor) => Find(year, supplied) is { } rates ? (rates.FirstAge, rates.Values)
            : Find(year, EventQuantity.Events) is { } events && Find(year, divisor) is { } persons ? (events.FirstAge, Ratios(events, persons))
            : null;
        return new(
            Kind(EventQuantity.Rate, EventQuantity.Exposure) is var (age, values) ? new EventIncidence(age, values) : null,
            Kind(EventQuantity.Intensity, EventQuantity.AtRisk) is var (firstAge, intensities) ? new EventIntensities(firstAge, intensities) : null);
    }

    public static ObservedEvents? Find(IEnumerable<ObservedEvents> year, EventQuantity quantity) => year.FirstOrDefault(values => values.Quantity == quantity);

    private static double[] Ratios(ObservedEvents events, ObservedEvents persons) => [.. events.Values.Select((count, index) =>
        count == 0 ? 0
        : persons.Values.ElementAtOrDefault(events.FirstAge + index - persons.FirstAge) is > 0 and var years ? count / years
        : throw new BadCountryException(Invariant(
            $"The event {events.Event} happens at age {events.FirstAge + index} in {events.Year}, where there are no persons. Give the exposure, or correct the events.")))];
}
