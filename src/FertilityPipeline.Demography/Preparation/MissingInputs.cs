using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Names the file that would take a country furthest: a population, or a census.</summary>
internal static class MissingInputs
{
    /// <summary>The check of the note that offers to assume the start.</summary>
    public const string OffersStart = "assume_start";

    private const string Check = "missing_input";

    /// <summary>With fewer years of births by order, an assumed start errs too much to be offered.</summary>
    private const int FewestYears = 10;

    public static IEnumerable<QualityNote> Notes(CountryData country, CountryObservations observations)
    {
        var januaries = observations
            .Tables.Where(table => table.Measure == Measure.Population)
            .Select(table => table.Year)
            .ToHashSet();
        var unrated = country
            .Years.Where(year => year.All is { Births: not null, Exposure: null, Rates: null })
            .Select(year => year.Year)
            .ToList();
        if (unrated.Count > 0)
        {
            var wanted =
                januaries.Count > 0
                && unrated.SelectMany(year => new[] { year, year + 1 }).Except(januaries).ToList()
                    is { Count: > 0 } dates
                    ? $"the women by age on 1 January {YearRanges.Of(dates)}; "
                        + "a year needs its own 1 January and the next"
                    : "a population: the women by age on 1 January or at mid-year, or their person-years";
            yield return new(
                null,
                Check,
                Severity.Warning,
                $"The births of {YearRanges.Of(unrated)} have no population, and so no rates. Add {wanted}."
            );
        }

        var byOrder = country
            .Years.Where(year =>
                year.ByOrder is [{ Births: not null } or { Rates: not null }, _, ..] && !year.IsTruncated
            )
            .ToList();
        if (YearsToGain(country, observations) is { Count: > 0 } gained)
        {
            yield return new(
                null,
                OffersStart,
                Severity.Info,
                $"With {OptionKeys.AssumeStart}=true, {YearRanges.Of(gained)} would have PF, flagged "
                    + $"{Flag.ParityAssumed.ToText()}: it assumes the births by order before the first year."
            );
        }

        var left = byOrder.Where(year => country.ParityYears is not [.., var last] || year.Year > last).ToList();
        var rated = left.Where(year => year.Has(Needs.RatesByOrder, null)).ToList();
        var span = ParityReconstruction.YearsNeeded - 1;
        if (
            rated.Count == 0
            && left.Zip(left.Skip(span)).FirstOrDefault(pair => pair.Second.Year - pair.First.Year == span).Second
                is { } first
        )
        {
            yield return new(
                null,
                Check,
                Severity.Info,
                Invariant(
                    $"With a population, the births by order will give the women's parities, "
                        + $"and so PF, from about {first.Year}. "
                ) + "For earlier years, also add a census of women by age and parity (country,date,age,parity,women)."
            );
        }
        else if (left.Count > 0)
        {
            var years = (rated.Count > 0 ? rated : left).ConvertAll(year => year.Year);
            yield return new(
                null,
                Check,
                Severity.Info,
                Invariant(
                    $"The births by order of {YearRanges.Of(years)} are too short "
                        + $"a series to rebuild the women's parities, which PF needs: "
                        + $"that takes {ParityReconstruction.YearsNeeded} years of rates in a row. "
                )
                    + Invariant(
                        $"Add a census of women by age and parity (country,date,age,parity,women) from "
                            + $"{years[0]} or soon after, or earlier years of births."
                    )
            );
        }
    }

    /// <summary>
    /// Those whose parities are neither known nor rebuilt, and are not before any that a source gives.
    /// </summary>
    private static List<int> YearsToGain(CountryData country, CountryObservations observations)
    {
        var byOrder = country
            .Years.Where(year => country.OrderCount > 1 && year.Has(Needs.RatesByOrder, null))
            .ToList();
        var lastGiven = observations
            .YearsWithOwnParities.Concat(
                observations.Tables.Where(table => table.Measure == Measure.Census).Select(census => census.Year)
            )
            .DefaultIfEmpty()
            .Max();
        return byOrder.Count < FewestYears
            ? []
            :
            [
                .. byOrder
                    .Where(year => year.Year > lastGiven && !year.HasParityExposures)
                    .Select(year => year.Year)
                    .Except(country.ParityYears),
            ];
    }
}
