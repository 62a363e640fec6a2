namespace FertilityPipeline.Tests.Engine;

/// <summary>On the Nordic files of the Human Fertility Database.</summary>
public sealed class NordicChangeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static string Files => Repository.Shared("data/hfd-nordic-2023");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Without_parities_Finland_takes_another_measure_and_is_offered_the_setting()
    {
        var run = Fertility
            .Call("run", Files, "--out", _folder["out"], "--countries", "finland", "--years", "1995-2022")
            .WithStatus(0)
            .Out;
        Assert.Matches(@"FIN +Finland +2022 +1\.32 +1\.\d\d \(tfr_kp\)", run);
        Assert.Contains("parities.assume_start=true, FIN would", run, StringComparison.Ordinal);

        string[] call = ["decompose", "--out", _folder["out"], "--country", "FIN", "--from", "2010", "--to", "2021"];
        Assert.Contains("parities.assume_start=true", Fertility.Call(call).WithStatus(0).Out, StringComparison.Ordinal);
        var rows = Row.Parse(Fertility.Call([.. call, "--measure", "tfr_bf", "--format", "csv"]).WithStatus(0).Out);
        Assert.Equal(
            [-0.243, -0.170, -0.413],
            rows.Where(row => (row["age"], row.Order) == ("all", "all")).Select(row => row.Number("change")!.Value),
            (x, y) => Math.Abs(x - y) < 0.0005
        );

        var sobotka = Fertility.Table(
            _folder["out"],
            "tfr_change",
            "--indicators",
            "tfr_bf",
            "--orders",
            "all",
            "--years",
            "2020"
        );
        Assert.Contains("tempo_at_start", sobotka.Single().Flags);
    }

    [Fact]
    public void Sobotkas_split_is_not_flagged_for_his_own_case()
    {
        Fertility.Run(
            Hfd2014.Input,
            _folder["out"],
            ["--countries", "CZE", "--set", "tfr_change.from_year=1990", .. SmallDatabase.LastBaseYear]
        );
        var rows = Fertility.Table(
            _folder["out"],
            "tfr_change",
            "--indicators",
            "tfr_bf",
            "--orders",
            "all",
            "--years",
            "1999"
        );
        Assert.DoesNotContain("tempo_at_start", rows.Single().Flags);
    }

    [Fact]
    public void The_table_adds_up_in_every_year_and_a_span_is_the_sum_of_its_rows()
    {
        var pipeline = _folder.Write(
            "all.yaml",
            $"sources: [{Files}]\nyears: 1960-2022\naggregates: {{Nordic: [DNK, FIN, SWE]}}"
        );
        Fertility.Run(pipeline, _folder["out"], ["--set", "parities.assume_start=true", .. SmallDatabase.LastBaseYear]);
        var period = Fertility
            .Table(_folder["out"], "period", "--indicators", "births,tfr,pf,tfr_kp,tfr_bf", "--orders", "all")
            .ToDictionary(row => (row.Country, row.Year, row.Indicator));
        var table = Fertility.Table(_folder["out"], "decomposition");
        Assert.Equal(["pf", "tfr", "tfr_bf", "tfr_kp"], table.Select(row => row["measure"]).Distinct().Order());
        foreach (var step in table.GroupBy(row => (row.Country, row.Year, Measure: row["measure"])))
        {
            var (country, year, measure) = step.Key;
            double Step(string name) =>
                period[(country, year, name)].Value!.Value - period[(country, year - 1, name)].Value!.Value;
            var cells = step.ToDictionary(
                row => (Part: row["part"], Age: row["age"], row.Order),
                row => row.Number("change")!.Value
            );
            Assert.Equal(Step("tfr"), cells[("all", "all", "all")], 1e-9);
            Assert.Equal(Step(measure), cells[(measure == "tfr" ? "all" : "quantum", "all", "all")], 1e-9);
            var finest = cells.Where(cell =>
                cell.Key.Age != "all" && (measure == "tfr" || (cell.Key.Part != "all" && cell.Key.Order != "all"))
            );
            Assert.Equal(Step("tfr"), finest.Sum(cell => cell.Value), 1e-9);
        }

        var sums = table
            .Where(row => row is { Country: "FIN", Year: > 2010 } && row["measure"] == "pf")
            .ToLookup(row => (row["part"], row["age"], row.Order), row => row.Number("change")!.Value);
        var span = Row.Parse(
            Fertility
                .Call(
                    "decompose",
                    "--out",
                    _folder["out"],
                    "--country",
                    "FIN",
                    "--from",
                    "2010",
                    "--to",
                    "2022",
                    "--format",
                    "csv"
                )
                .WithStatus(0)
                .Out
        );
        Assert.Equal(sums.Count, span.Count);
        Assert.All(span, row =>
            Assert.Equal(sums[(row["part"], row["age"], row.Order)].Sum(), row.Number("change")!.Value, 1e-9)
        );

        // A separate prototype gave 1.894, from the first year's rates alone.
        Assert.Equal(1.894, period[("FIN", 2010, "pf")].Value!.Value, 0.003);
        Assert.Equal(
            [true, false],
            new[] { 2011, 2012 }.Select(year => period[("FIN", year, "pf")].Flags.Contains("parity_assumed"))
        );
        Assert.DoesNotContain("parity_assumed", period[("FIN", 2010, "tfr_bf")].Flags);
        Assert.Equal(
            new[] { "DNK", "FIN", "SWE" }.Sum(code => period[(code, 2020, "births")].Value!.Value),
            period[("Nordic", 2020, "births")].Value!.Value,
            1e-6
        );
    }

    [Fact]
    public void PF_from_a_short_series_is_near_that_of_the_whole()
    {
        List<double> LastFive(string more)
        {
            var pipeline = _folder.Write("cut.yaml", $"sources: [{Files}]\nindicators: [pf]\n{more}");
            Fertility.Run(pipeline, _folder["out"], "--countries", "DNK,SWE", "--replace");
            return Fertility
                .Table(_folder["out"], "period", "--orders", "all", "--years", "2018-")
                .ConvertAll(row => row.Value!.Value);
        }

        var whole = LastFive("");
        Assert.Equal(10, whole.Count);
        foreach (var (years, gap) in new[] { (24, 0.01), (15, 0.03) })
        {
            const string Assumed = "parities: {assume_start: true}\n";
            var dropped = Invariant(
                $"{{corrections: [{{year: 1930-{2022 - years}, of: rate, drop: orders, reason: Cut}}]}}"
            );
            Assert.Equal(whole, LastFive(Invariant($"{Assumed}years: {2023 - years}-2022")), (x, y) =>
                Math.Abs(x - y) < gap
            );

            // With the earlier rates of all orders, both are within the narrower gap.
            Assert.Equal(whole, LastFive($"{Assumed}countries: {{DNK: {dropped}, SWE: {dropped}}}"), (x, y) =>
                Math.Abs(x - y) < 0.01
            );
        }
    }

    [Fact]
    public void Dropping_the_births_of_a_year_that_has_rates_too_is_a_warning()
    {
        (string Warned, int Last) After(params string[] measures)
        {
            var drops = measures.Select(measure => $"{{year: 2022, of: {measure}, drop: true, reason: Withdrawn}}");
            var pipeline = _folder.Write(
                "drop.yaml",
                $"sources: [{Files}]\ncountries: {{DNK: {{corrections: [{string.Join(", ", drops)}]}}}}"
            );
            Fertility.Run(pipeline, _folder["out"], "--countries", "DNK", "--indicators", "tfr", "--replace");
            var warnings = Fertility.Table(_folder["out"], "quality").Where(row => row["check"] == "drop_incomplete");
            var figures = Fertility.Table(_folder["out"], "period").Where(row => row.Value is not null);
            return (string.Join(' ', warnings.Select(row => row["year"])), figures.Max(row => row.Year));
        }

        Assert.Equal(("2022", 2022), After("births"));
        Assert.Equal(("", 2021), After("births", "rate"));
    }

    [Fact]
    public void A_sweep_can_switch_the_assumed_start()
    {
        Fertility.Sweep(
            Files,
            _folder["out"],
            "--countries",
            "FIN",
            "--years",
            "2005-2022",
            "--set",
            "parities.assume_start=false,true"
        );
        var rows = Fertility.Table(
            _folder["out"],
            "period",
            "--indicators",
            "pf",
            "--orders",
            "all",
            "--years",
            "2020"
        );
        Assert.Equal("parities.assume_start=true", rows.Single()["setting"]);
    }
}
