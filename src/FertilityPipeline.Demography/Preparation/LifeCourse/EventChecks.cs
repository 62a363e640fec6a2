using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Looks for rates of deaths and other events that no population has.</summary>
internal static class EventChecks
{
    /// <summary>Death rates at adjacent ages differ by less, even where a war takes those of 18.</summary>
    private const double LargestStep = 20;

    /// <summary>The same from infants to children of 1.</summary>
    private const double LargestFirstStep = 200;

    /// <summary>A lower death rate at one age moves life expectancy by too little to matter.</summary>
    private const double LeastRateThatMatters = 0.005;

    /// <summary>The two kinds of rates give totals that differ by tempo and by the past, not by a factor.</summary>
    private const double LargestRatioOfKinds = 3;

    /// <summary>Of the first marriages, at the first or last age of a file that has all the main ones.</summary>
    private const double LargestShareAtAnEnd = 0.01;

    /// <exception cref="BadCountryException">The rates are in another unit.</exception>
    public static void RefuseWrongUnit(ObservedEvents? rates, ObservedEvents? events)
    {
        // One event can fall to a fraction of a person-year.
        var telling =
            events is null || rates is null
                ? rates
                : rates with
                {
                    Values =
                    [
                        .. rates.Values.Select((rate, index) => events.At(rates.FirstAge + index) > 2 ? rate : 0),
                    ],
                };
        if (telling is not null && WrongUnit.PeakAge(telling) is { } peak)
        {
            var advice = events is null
                ? "Give the rates per person, not per 100 or 1,000."
                : "Give the persons as person-years, not thousands.";
            throw new BadCountryException(
                Invariant(
                    $"In {telling.Year} the rate of {telling.Event} is above 1 per person and year at several "
                        + $"ages ({telling.At(peak):G4} at age {peak}), so its unit is wrong. {advice}"
                )
            );
        }
    }

    /// <summary>What is wrong with a life table; null if nothing is.</summary>
    public static string? OfDeaths(EventIntensities table, ObservedEvents rates, ObservedEvents? deaths)
    {
        if (table.MeanAge is < 5 or > 100)
        {
            return Invariant(
                $"The life table's mean age at death is {table.MeanAge:G4}. "
                    + $"Check the deaths, the persons and their units."
            );
        }

        for (var age = rates.FirstAge + 1; age <= rates.LastAge; age++)
        {
            var (low, high) = rates.At(age) > rates.At(age - 1) ? (age - 1, age) : (age, age - 1);
            var isTelling = deaths is null ? rates.At(low) > 0 : deaths.At(high) >= AgeShape.FewEvents;
            var isStep = rates.At(high) > (high == 0 ? LargestFirstStep : LargestStep) * rates.At(low);
            if (isTelling && isStep && rates.At(high) > LeastRateThatMatters && !IsChance(low, high, rates, deaths))
            {
                return Invariant(
                    $"The death rate is {rates.At(age - 1):G4} at age {age - 1} and {rates.At(age):G4} at age {age}. "
                        + $"Look for a cell that is mistyped."
                );
            }
        }

        return (StopsShort(table, rates), rates.LastAge) switch
        {
            (false, _) => null,
            (_, < 100) => Invariant(
                $"The deaths stop at age {rates.LastAge}, whose rate is taken for all higher ages but "
                    + $"looks like that of one. Add the higher ages, or one open age for them."
            ),
            _ => Invariant($"Over a tenth would live to {rates.LastAge}. Check the deaths and the persons."),
        };
    }

    /// <summary>The same for another event. Only first marriages are known to have one peak.</summary>
    public static string? OfOthers(EventRates rates, ObservedEvents given, ObservedEvents? persons)
    {
        if (
            rates is { Incidence.Total: var total, Intensities.Quantum: var quantum }
            && Math.Max(total, quantum) > LargestRatioOfKinds * Math.Min(total, quantum)
        )
        {
            return Invariant(
                $"The total rate of {given.Event} is {total:G4}, and its table gives {quantum:G4}. "
                    + $"Check the two counts of persons, and their units."
            );
        }

        if (given.Event != ObservedEvents.FirstMarriage)
        {
            return null;
        }

        var level = given.Values.Sum();
        if (level < 0.1 || rates.Incidence?.Total > 2.5)
        {
            return Invariant(
                $"The rates of first marriage add up to {level:G4}. Check the marriages, the persons and their units."
            );
        }

        var isCutOff =
            (given.FirstAge > 18 && given.At(given.FirstAge) > LargestShareAtAnEnd * level)
            || (given.LastAge < 44 && given.At(given.LastAge) > LargestShareAtAnEnd * level);
        if (isCutOff)
        {
            return Invariant(
                $"The first marriages are only those at ages {given.FirstAge} to {given.LastAge}, and many are "
                    + $"at the first or last of them. Add the other ages."
            );
        }

        var atEachAge = given
            .Values.Select((_, index) => persons?.At(given.FirstAge + index) ?? AgeShape.LeastPersons(given.Values))
            .ToArray();
        return new AgeShape(given.FirstAge, given.Values, atEachAge, level).Fault is { } shape
            ? $"The rate of first marriage {shape}. Look for a cell that is missing or mistyped."
            : null;
    }

    /// <summary>Whether the lower age has no deaths for want of persons, or by luck among children.</summary>
    private static bool IsChance(int low, int high, ObservedEvents rates, ObservedEvents? deaths) =>
        deaths?.At(low) == 0 && (high == 0 || rates.At(high) > 0.3);

    /// <summary>The rate of an open age that many reach is about twice that of the age before it.</summary>
    private static bool StopsShort(EventIntensities table, ObservedEvents rates)
    {
        var survivors = Enumerable
            .Range(table.FirstAge, table.LastAge - table.FirstAge)
            .Aggregate(1.0, (left, age) => left * (1 - table.Probability(age)));
        return table.LastAge == rates.LastAge
            && survivors > 0.1
            && rates.At(rates.LastAge) < 1.25 * rates.At(rates.LastAge - 1);
    }
}
