using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Each year's period totals beside the corresponding cohort (Sobotka 2004, §4.3.1).</summary>
internal static class CohortGaps
{
    public static TableSchema Table { get; } = new("cohort_gaps", 5,
    [
        Text("country"), Integer("year"), Text("indicator"), Text("order"), Text("setting"), Number("value"), Number("tfr"),
        Integer("cohort", isNullable: true), Number("ccf"), Number("gap_pct"), Number("change_pct"), Number("mab1_change"), Number("iqr1_change"), Text("flags"),
    ]);

    public static Frame Of(CountryData country, RivalSeries series)
    {
        var rows = new Frame(Table);
        foreach (var group in OrderGroup.Of(country))
        {
            var rates = group.RatesByYear(country);
            foreach (var year in country.Among(rates.Keys))
            {
                var cohort = PeriodCohortLink.CohortOf(year.Year, rates[year.Year]);
                var completed = cohort is { } born ? Completed(country, group, rates, born, year.Year) : Figure.Missing(Flag.NoBirths);
                var (meanAge, range) = FirstBirthChanges(country, year);
                var tfr = series[RivalSeries.Tfr, group, year.Year]?.Value;
                foreach (var indicator in RivalSeries.Indicators)
                {
                    if (series[indicator, group, year.Year] is { } figure)
                    {
                        var previous = year.Series.Find(year.Year - 1, Needs.Rates) is null ? null : series[indicator, group, year.Year - 1]?.Value;
                        rows.Add(
                            country.Code, year.Year, indicator, group.Label, Tables.DefaultSetting, figure.Value, tfr, cohort, completed.Value,
                            IndicatorScore.Percent(figure.Value, completed.Value), IndicatorScore.Percent(figure.Value, previous), meanAge, range, (figure.Flags | completed.Flags).ToText());
                    }
                }
            }
        }

        return rows;
    }

    private static (double? MeanAge, double? Range) FirstBirthChanges(CountryData country, YearData year) =>
        country.OrderCount > 1 && year.Series.Around(year.Year, Needs.RatesByOrder) is ({ ByOrder: [{ Rates: { } before }, ..] }, { ByOrder: [{ Rates: { } after }, ..] })
            ? (BongaartsFeeney.Tempo(before, after), (PeriodCohortLink.InterquartileRange(after) - PeriodCohortLink.InterquartileRange(before)) / 2)
            : default;

    /// <summary>From the years without a gap around one year: what was seen, and the rest at the last of those years' rates.</summary>
    private static Figure Completed(CountryData country, OrderGroup group, Dictionary<int, IncidenceSchedule> rates, int cohort, int year)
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

        var flags = country.FlagsOf(group.Orders[0], cohort + Ages.FirstRequired, Math.Min(last, cohort + Ages.LastRequired + 1));
        double SeenThrough(int end) => CohortHistory.Observe(rates, cohort, end).Rates.Total;
        var seen = SeenThrough(last);
        if (first > cohort + Ages.FirstRequired)
        {
            var start = country.Among(Enumerable.Range(first, year - first + 1)).FirstOrDefault(each => each.ParityDistributionAt(each.Year - cohort) is not null);
            if (start is null)
            {
                return Figure.Missing(flags | Flag.PartialHistory);
            }

            // The women's parities tell all their births but those of the open order, which are few by the mean age at birth.
            var women = start.ParityDistributionAt(start.Year - cohort)!;
            var orders = group.Orders is [null] ? country.Orders : group.Orders.Select(order => order!.Value);
            seen += orders.Sum(women.ShareWith) - SeenThrough(start.Year);
            flags |= group.IsClosed ? Flag.None : Flag.PartialHistory;
        }

        var total = seen + CohortHistory.Freeze(rates[last], cohort, last).Total;
        return seen >= PeriodCohortLink.MinObservedShare * total ? Figure.Of(total, flags) : Figure.Missing(flags | Flag.PartialHistory);
    }
}
