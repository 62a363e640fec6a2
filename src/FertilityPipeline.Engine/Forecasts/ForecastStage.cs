using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>One country's rates, TFR and births in the years after its last base year, under each method that projects periods.</summary>
internal sealed class ForecastStage : Stage
{
    public static TableSchema Table { get; } = new("projection", 8,
    [
        Text("country"), Integer("base_year"), Text("method"), Text("setting"), Integer("year"), Integer("age", isNullable: true), Text("order"), Text("indicator"),
        Number("value"), Text("flags"),
    ]);

    public override string Name => "forecast";

    public override int Version => 3;

    public override TableSchema MainTable => Table;

    /// <summary>Where parity data end before the births do, both ends are base years, so that every method has one.</summary>
    public Job Plan(ReleaseCountry country, Settings settings, IReadOnlyList<string> inputs)
    {
        var baseYears = settings.BaseYearsOf(country.Observations);
        var last = baseYears.Intersect(country.Observations.ParityYears).TakeLast(1).Union(baseYears.TakeLast(1));
        return NewJob(
            $"forecast {country.Code}",
            country,
            settings.Of(Step.Orders | Step.Scenario).WithBreaksOf(settings).WithOwn(settings, Setting.Horizon).ForYears(last),
            [country.Observations.Address, .. inputs]);
    }

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var tempo = AdjustStage.Read(job);
        var horizon = Values.Integer(job.Settings[Setting.Horizon]);
        var women = FutureWomen.Of(ObservationArtifact.Read(job), job.Settings, job.Settings.SelectedYears().SelectMany(year => Enumerable.Range(year + 1, horizon)));
        job.Save(Table, writer =>
        {
            var rows = new Frame(Table);
            foreach (var baseYear in country.Among(job.Settings.SelectedYears()))
            {
                foreach (var forecast in PeriodForecast.All(country, new YearMeasures(baseYear, tempo[baseYear.Year], default), job.Settings))
                {
                    for (var year = baseYear.Year + 1; year <= baseYear.Year + horizon; year++)
                    {
                        AddYear(rows, country.Code, baseYear.Year, forecast, year, women.GetValueOrDefault(year));
                    }

                    writer.Write(rows);
                    rows.Clear();
                }
            }
        });
    }

    private static void AddYear(Frame rows, string country, int baseYear, PeriodForecast forecast, int year, FutureWomen? women)
    {
        foreach (var order in forecast.Orders)
        {
            var (rates, flags, label) = (forecast.RatesAhead(year - baseYear, order), forecast.FlagsOf(order), Figures.Label(order));
            void Add(int? age, string indicator, Figure figure) =>
                rows.Add(country, baseYear, forecast.Method, Tables.DefaultSetting, year, age, label, indicator, figure.Value, figure.Flags.ToText());

            Add(null, "tfr", Figure.Of(rates.Total, flags));
            var ofBirths = flags | (women?.Flags ?? Flag.None);
            double births = 0, uncovered = 0;
            for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
            {
                Add(age, "rate", Figure.Of(rates[age], flags));
                if (women?.Exposure[Ages.IndexOf(age)] is { } exposure)
                {
                    var isKnown = !double.IsNaN(exposure) || rates[age] == 0;
                    var atAge = double.IsNaN(exposure) ? 0 : rates[age] * exposure;
                    (births, uncovered) = (births + atAge, uncovered + (isKnown ? 0 : rates[age]));
                    Add(age, "births", isKnown ? Figure.Of(atAge, ofBirths) : Figure.Missing(ofBirths | Flag.MissingData));
                }
            }

            if (women is not null)
            {
                // Populations often run from 15 to 49, which loses a few births. Losing more than 0.5% would mislead.
                Add(null, "births", uncovered > 0.005 * rates.Total ? Figure.Missing(ofBirths | Flag.MissingData) : Figure.Of(births, uncovered > 0 ? ofBirths | Flag.MissingData : ofBirths));
            }
        }
    }
}
