namespace FertilityPipeline.Engine;

/// <summary>The fertility tables and period indicators of some years of one country.</summary>
internal sealed class TableStage : Stage
{
    /// <summary>The comparison's columns from <c>tfr</c> on, as an indicator and whether it is of first births.</summary>
    private static readonly (string Indicator, bool OfFirstBirths)[] Headlines =
        [("tfr", false), ("tfr_ko", false), ("pf", false), ("tempo_effect", false), ("parity_effect", false), ("mab", true), ("childless", false)];

    public override string Name => "table";

    public override int Version => 3;

    public override TableSchema MainTable => Tables.Period;

    public Job Plan(ReleaseCountry country, Settings settings, IReadOnlyList<int> years, IEnumerable<string>? indicators, IReadOnlyList<string> inputs) =>
        NewJob($"table {country.Code} {Values.Ranges(years)}", country, settings.Of(Step.Table).WithBreaksOf(settings).ForYears(years).ForIndicators(indicators), inputs);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var tempo = AdjustStage.Read(job);
        var indicators = job.Settings.SelectedIndicators();
        var figures = new Figures(country, indicators);
        var uncertainty = new PeriodUncertainty(job);
        Frame period = new(Tables.Period), schedules = new(Tables.Schedules), comparison = new(Tables.Comparison);
        foreach (var year in country.Among(job.Settings.SelectedYears()))
        {
            var measures = new YearMeasures(year, tempo[year.Year], job.Settings.Convention);
            var ofYear = new Dictionary<(string, string), Figure>();
            figures.OfPeriod(measures, (key, figure) =>
                period.AddPeriod(country.Code, key, ofYear[(key.Indicator, key.Order)] = figure, uncertainty.IntervalOf(key), uncertainty.RevisionOf(key)));
            if (indicators is null && !year.IsEmpty)
            {
                AddSchedules(schedules, country, measures);
                AddComparison(comparison, country.Code, year.Year, ofYear);
            }
        }

        job.Save(period);
        if (indicators is null)
        {
            job.Save(schedules);
            job.Save(comparison);
        }
    }

    private static void AddComparison(Frame rows, string country, int year, Dictionary<(string, string), Figure> figures)
    {
        var cells = Headlines.Select(headline => figures.GetValueOrDefault(
            (headline.Indicator, headline.OfFirstBirths ? "1" : "all"), Figure.Missing(figures.ContainsKey(("pf", "all")) ? Flag.MissingData : Flag.NoParityData))).ToList();
        var flags = cells.Aggregate(figures.ContainsKey(("tfr", "all")) ? Flag.None : Flag.MissingData, (all, figure) => all | figure.Flags);
        rows.Add([country, year, Tables.DefaultSetting, .. cells.Select(figure => (Cell)figure.Value), default, default, flags.ToText()]);
    }

    /// <summary>The row of all orders holds the rate, and the table's births, alone.</summary>
    private static void AddSchedules(Frame rows, CountryData country, YearMeasures measures)
    {
        var year = measures.Data;
        var hasTable = year.Has(Needs.Intensities, null);
        foreach (var order in country.OrdersAndAll.Where(order => hasTable || year[order].Rates is not null))
        {
            var (data, label) = (year[order], Figures.Label(order));
            var flags = (hasTable ? measures.TableFlags(order) : year.FlagsOf(order) | Flag.NoParityData) | (data.Rates is null ? Flag.MissingData : Flag.None);
            var table = hasTable && (flags & Figure.Unadjusted) == 0 ? measures.AdjustedTable : null;
            for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
            {
                var (r, adjusted, women, births) = (default(double?), default(double?), default(double?), default(double?));
                if (order is { AtRisk: var parity } one && hasTable)
                {
                    r = measures.ChangeOf(parity.Children)?.At(age);
                    adjusted = (measures.AdjustedFlags(parity.Children) & Figure.Unadjusted) == 0 ? measures.Adjusted[parity.Children][age] : null;
                    (women, births) = (table?.Women(parity, age), table?.Births(one, age));
                }
                else if (table is not null)
                {
                    births = country.Orders.Sum(each => table.Births(each, age));
                }

                double? Seen(double? value) => year.Sees(age) ? value : null;
                rows.Add(country.Code, year.Year, age, label, Tables.DefaultSetting, Seen(data.Rates?[age]), Seen(data.Intensities?[age]), r, Seen(adjusted), women, births, flags.ToText());
            }
        }
    }
}
