using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>One year of a period indicator, beside the TFR of the same orders and the corresponding cohort.</summary>
internal sealed record CohortGap(
    string Country,
    int Year,
    string Indicator,
    string Order,
    double? Value,
    double? Tfr,
    int? Cohort,
    double? Completed,
    Flag Flags
)
{
    public double? GapPercent => IndicatorScore.Percent(Value, Completed);

    /// <summary>The indicator's change on the year before.</summary>
    public double? ChangePercent { get; init; }

    /// <summary>The yearly rise in the mean age at first birth.</summary>
    public double? MeanAgeChange { get; init; }

    /// <summary>The yearly rise in the interquartile range of the age at first birth.</summary>
    public double? RangeChange { get; init; }
}

/// <summary>Sets each year's period totals beside the corresponding cohort (Sobotka 2004, §4.3.1).</summary>
internal static class CohortGaps
{
    public static IEnumerable<CohortGap> Of(CountryData country, RivalSeries series) =>
        OrderGroup.Of(country).SelectMany(group => Of(country, series, group));

    private static IEnumerable<CohortGap> Of(CountryData country, RivalSeries series, OrderGroup group)
    {
        var rates = group.RatesByYear(country);
        foreach (var year in country.Among(rates.Keys))
        {
            var cohort = PeriodCohortLink.CohortOf(year.Year, rates[year.Year]);
            var completed = cohort is { } born
                ? Completed(country, group, rates, born, year.Year)
                : Figure.Missing(Flag.NoBirths);
            var (meanAge, range) = FirstBirthChanges(country, year);
            var tfr = series[RivalSeries.Tfr, group, year.Year]?.Value;
            var hasYearBefore = year.Series.Find(year.Year - 1, Needs.Rates) is not null;
            foreach (var indicator in RivalSeries.Indicators)
            {
                if (series[indicator, group, year.Year] is { } figure)
                {
                    yield return new(
                        country.Code,
                        year.Year,
                        indicator,
                        group.Label,
                        figure.Value,
                        tfr,
                        cohort,
                        completed.Value,
                        figure.Flags | completed.Flags
                    )
                    {
                        ChangePercent = hasYearBefore
                            ? IndicatorScore.Percent(figure.Value, series[indicator, group, year.Year - 1]?.Value)
                            : null,
                        MeanAgeChange = meanAge,
                        RangeChange = range,
                    };
                }
            }
        }
    }

    private static (double? MeanAge, double? Range) FirstBirthChanges(CountryData country, YearData year)
    {
        if (
            country.OrderCount < 2
            || year.Series.Around(year.Year, Needs.RatesByOrder) is not var (yearBefore, yearAfter)
        )
        {
            return default;
        }

        var (before, after) = (yearBefore.ByOrder[0].Rates!, yearAfter.ByOrder[0].Rates!);
        return (
            BongaartsFeeney.Tempo(before, after),
            (PeriodCohortLink.InterquartileRange(after) - PeriodCohortLink.InterquartileRange(before)) / 2
        );
    }

    /// <summary>
    /// From the years without a gap around one year: what was seen, and the rest at the last of those years' rates.
    /// </summary>
    private static Figure Completed(
        CountryData country,
        OrderGroup group,
        Dictionary<int, IncidenceSchedule> rates,
        int cohort,
        int year
    )
    {
        var (first, last) = (year, year);
        while (rates.ContainsKey(first - 1))
        {
            first--;
        }

        while (rates.ContainsKey(last + 1))
        {
            last++;
        }

        var flags = country.FlagsOf(
            group.Orders[0],
            cohort + Ages.FirstRequired,
            Math.Min(last, cohort + Ages.LastRequired + 1)
        );
        double SeenThrough(int end) => CohortHistory.Observe(rates, cohort, end).Rates.Total;
        var seen = SeenThrough(last);
        if (first > cohort + Ages.FirstRequired)
        {
            var start = country
                .Among(Enumerable.Range(first, year - first + 1))
                .FirstOrDefault(each => each.ParityDistributionAt(each.Year - cohort) is not null);
            if (start is null)
            {
                return Figure.Missing(flags | Flag.PartialHistory);
            }

            // The women's parities tell all their births but those of the open order, which are few by the mean age at
            // birth.
            var women = start.ParityDistributionAt(start.Year - cohort)!;
            var orders = group.Orders is [null] ? country.Orders : group.Orders.Select(order => order!.Value);
            seen += orders.Sum(women.ShareWith) - SeenThrough(start.Year);
            flags |= group.IsClosed ? Flag.None : Flag.PartialHistory;
        }

        var total = seen + CohortHistory.Freeze(rates[last], cohort, last).Total;
        return seen >= PeriodCohortLink.MinObservedShare * total
            ? Figure.Of(total, flags)
            : Figure.Missing(flags | Flag.PartialHistory);
    }
}
