using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// One year's rates of an event, of either kind or both. <c>IsTruncated</c> marks histories that see too few ages.
/// </summary>
internal sealed record EventRates(
    EventIncidence? Incidence,
    EventIntensities? Intensities,
    Flag Flags = Flag.None,
    bool IsTruncated = false
)
{
    /// <summary>A table that is closed earlier has too few of the deaths at known ages.</summary>
    private const int YoungestOpenAge = 80;

    public static EventRates OfDeaths(IReadOnlyList<ObservedEvents> year, List<QualityNote> notes)
    {
        var (supplied, deaths, exposure) = (
            Find(year, EventQuantity.Intensity),
            Find(year, EventQuantity.Events),
            Find(year, EventQuantity.AtRisk)
        );
        if ((supplied ?? (exposure is null ? null : deaths)) is not { } given)
        {
            return new(null, null);
        }

        var byAge = supplied
            ?? given with
            {
                Values =
                [
                    .. given.Values.Select(
                        (count, index) =>
                            exposure!.At(given.FirstAge + index) is > 0 and var persons ? count / persons : 0
                    ),
                ],
            };
        EventChecks.RefuseWrongUnit(byAge, supplied is null ? deaths : null);
        var rates = supplied is not null
            ? FromRates(supplied, Find(year, EventQuantity.Lived))
            : FromCounts(given, exposure!);
        if (
            rates is { FirstAge: <= Mortality.AdultAge, LastAge: > Mortality.AdultAge }
            && given.FirstAge + given.Values.Length > YoungestOpenAge
        )
        {
            var table = new EventRates(null, rates, rates.LastAge < YoungestOpenAge ? Flag.SparseData : Flag.None);
            return table.Doubted(
                EventChecks.OfDeaths(rates, byAge, supplied is null ? deaths : null),
                given.Year,
                notes
            );
        }

        notes.Add(
            new(
                given.Year,
                "life_table",
                Severity.Warning,
                Invariant(
                    $"The deaths give no life table. That needs deaths and exposures at the same ages, "
                        + $"from {Mortality.AdultAge} or less to {YoungestOpenAge} or more, "
                        + $"and a rate above zero at the last."
                )
            )
        );
        return new(null, null);
    }

    /// <summary>Of registered events, which unlike a survey's are many enough to be checked.</summary>
    public static EventRates Checked(IReadOnlyList<ObservedEvents> year, List<QualityNote> notes)
    {
        var (secondKind, firstKind) = (SecondKind(year), FirstKind(year));
        var events = Find(year, EventQuantity.Events);
        EventChecks.RefuseWrongUnit(secondKind, Find(year, EventQuantity.Rate) is null ? events : null);
        EventChecks.RefuseWrongUnit(firstKind, Find(year, EventQuantity.Intensity) is null ? events : null);
        var rates = Of(secondKind, firstKind);
        string? Fault(ObservedEvents? given, EventQuantity persons) =>
            given is null ? null : EventChecks.OfOthers(rates, given, Find(year, persons));
        return rates.Doubted(
            Fault(secondKind, EventQuantity.Exposure) ?? Fault(firstKind, EventQuantity.AtRisk),
            year[0].Year,
            notes
        );
    }

    public static EventRates Of(IReadOnlyList<ObservedEvents> year) => Of(SecondKind(year), FirstKind(year));

    public static ObservedEvents? Find(IEnumerable<ObservedEvents> year, EventQuantity quantity) =>
        year.FirstOrDefault(values => values.Quantity == quantity);

    private static EventRates Of(ObservedEvents? secondKind, ObservedEvents? firstKind) =>
        new(
            secondKind is null ? null : new EventIncidence(secondKind.FirstAge, secondKind.Values),
            firstKind is null ? null : new EventIntensities(firstKind.FirstAge, firstKind.Values)
        );

    private static ObservedEvents? SecondKind(IReadOnlyList<ObservedEvents> year) =>
        Find(year, EventQuantity.Rate) ?? Ratios(Find(year, EventQuantity.Events), Find(year, EventQuantity.Exposure));

    private static ObservedEvents? FirstKind(IReadOnlyList<ObservedEvents> year) =>
        Find(year, EventQuantity.Intensity)
        ?? Ratios(Find(year, EventQuantity.Events), Find(year, EventQuantity.AtRisk));

    private static EventIntensities? FromRates(ObservedEvents rates, ObservedEvents? livedByAge)
    {
        var lived = livedByAge?.Values.SkipLast(1).ToArray() ?? [];
        return rates.Values[^1] > 0 && Array.TrueForAll(lived, part => part <= 1)
            ? Mortality.FromRates(rates.FirstAge, rates.Values, lived)
            : null;
    }

    private static EventIntensities? FromCounts(ObservedEvents deaths, ObservedEvents exposure)
    {
        var haveSameAges = exposure.FirstAge == deaths.FirstAge && exposure.Values.Length == deaths.Values.Length;
        return haveSameAges ? Mortality.FromCounts(deaths.FirstAge, deaths.Values, exposure.Values) : null;
    }

    private static ObservedEvents? Ratios(ObservedEvents? events, ObservedEvents? persons)
    {
        if (events is null || persons is null)
        {
            return null;
        }

        double RatioAt(int age, double count)
        {
            var years = persons.At(age);
            return years > 0
                ? count / years
                : throw new BadCountryException(
                    Invariant(
                        $"The event {events.Event} happens at age {age} in {events.Year}, where there are no persons. "
                            + $"Give the exposure, or correct the events."
                    )
                );
        }

        return events with
        {
            Values =
            [
                .. events.Values.Select((count, index) => count == 0 ? 0 : RatioAt(events.FirstAge + index, count)),
            ],
        };
    }

    private EventRates Doubted(string? fault, int year, List<QualityNote> notes)
    {
        if (fault is null)
        {
            return this;
        }

        notes.Add(new(year, RateChecks.Name, Severity.Warning, fault));
        return this with { Flags = Flags | Flag.Implausible };
    }
}
