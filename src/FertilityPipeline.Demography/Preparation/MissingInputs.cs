using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Names the file that would take a country furthest: a population, or a census.</summary>
internal static class MissingInputs
{
    private const string Check = "missing_input";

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
}
