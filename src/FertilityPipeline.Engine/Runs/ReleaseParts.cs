namespace FertilityPipeline.Engine;

/// <summary>Splits a table by country into a few large parts, each made by a job of its own.</summary>
internal static class ReleaseParts
{
    private const long MinRows = 1_000_000;
    private const int MaxParts = 16;

    /// <summary>At least one part, with the countries in order.</summary>
    public static List<List<ReleaseCountry>> Split(IReadOnlyList<ReleaseCountry> countries, Func<ReleaseCountry, long> rowsOf)
    {
        var rows = countries.Select(rowsOf).ToList();
        var total = Math.Max(1, rows.Sum());
        var parts = Math.Clamp((total + MinRows - 1) / MinRows, 1, MaxParts);
        long before = 0;
        return [.. countries.Zip(rows)
            .GroupBy(pair => Math.Min(parts - 1, ((before += pair.Second) - (pair.Second / 2)) * parts / total), pair => pair.First)
            .Select(part => part.ToList())];
    }

    /// <summary>A rough count of one setting's rows. It depends on the observations alone, so packing cannot move a part's bounds.</summary>
    public static long EstimateRows(ReleaseCountry country, TableSchema table, IReadOnlyCollection<string>? indicators = null)
    {
        var (_, years, parityYears, orders) = country.Observations;
        long Rows(IEnumerable<Indicator> of) => of.Sum(indicator => indicator.OrdersAmong(orders).Count());
        if (table == Tables.Cohort)
        {
            var baseYears = new Settings(country.Settings).BaseYearsOf(country.Observations);
            var cohorts = Ages.LastRequired - Ages.FirstRequired + 1;
            return cohorts * ((3 * Rows(Catalogue.Cohort.Named(indicators)) * baseYears.Intersect(parityYears).Count()) + (9L * baseYears.Count));
        }

        if (table == ForecastStage.Table)
        {
            return Ages.Count * Values.Integer(country.Settings[Setting.Horizon.Key]) * (3L + (4 * orders));
        }

        return table == Tables.Schedules
            ? Ages.Count * (years.Count + ((long)orders * parityYears.Count))
            : Catalogue.Period.Named(indicators).Sum(indicator => Rows([indicator]) * (indicator.OfLifeCourse is not null ? country.Observations.EventYears ?? []
                : (indicator.Needs & (Needs.Intensities | Needs.ParityExposures)) != 0 ? parityYears : years).Count);
    }
}
