using FertilityPipeline.Demography;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;

namespace FertilityPipeline.Tests.Engine.Preparation;

/// <summary>Breaks, provisional years, corrections and the checks, through the command, on simulated files.</summary>
public sealed class DeclarationTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Declared_years_are_flagged_with_their_reason()
    {
        var rows = Run(
                """
                provisional: [{year: 2008-2009, reason: Late registrations}]
                countries: {NO: {breaks: [{year: 2003, reason: New form}]}}
                breaks: [{year: 2005, reason: New register}]
                """
            )
            .Where(row => row is { Indicator: "tfr", Order: "all" });

        Assert.Equal(
            ["", "", "", "break", "", "break", "", "", "provisional", "provisional"],
            rows.Select(row => row["flags"])
        );
        Assert.All(["New form", "New register", "Late registrations"], reason =>
            Assert.Contains(reason, Fertility.Csv(_folder["out"], "quality"), StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("age: 30, order: 1, value: 1000, was: 718", 282, 282)]
    [InlineData("age: 30, value: 2872", 718, 1436)]
    [InlineData("age: 29-30, order: 2, multiply: 2", 0, 718 + 704)]
    public void A_correction_changes_its_cells_and_their_total_and_no_file(string change, double first, double all)
    {
        var before = Run("");
        var (source, stored) = (
            File.ReadAllText(_folder["births.csv"]),
            Directory
                .GetFileSystemEntries(_folder["out"], "observations", SearchOption.AllDirectories)
                .Sum(path => Directory.GetFileSystemEntries(path).Length)
        );
        var after = Run(
            $"countries: {{NO: {{corrections: [{{year: 2004, of: births, {change}, reason: Misprint}}]}}}}"
        );
        double Change(string order) => Births(after, order) - Births(before, order);

        Assert.Equal((first, all), (Change("1"), Change("all")));
        Assert.All(after, row => Assert.Equal(row.Year == 2004, row.Flags.Contains("corrected")));
        Assert.Contains(Fertility.Table(_folder["out"], "quality"), row =>
            row["check"] == "corrected" && row["message"].EndsWith("Misprint", StringComparison.Ordinal)
        );
        Assert.Equal(source, File.ReadAllText(_folder["births.csv"]));
        Assert.Equal(
            stored,
            Directory
                .GetFileSystemEntries(_folder["out"], "observations", SearchOption.AllDirectories)
                .Sum(path => Directory.GetFileSystemEntries(path).Length)
        );
    }

    [Theory]
    [InlineData("true", 0)]
    [InlineData("orders", 1)]
    public void A_dropped_year_is_a_gap(string drop, int rows) =>
        Assert.Equal(
            rows,
            Run($"countries: {{NO: {{corrections: [{{year: 2004, of: births, drop: {drop}, reason: Strike}}]}}}}")
                .Count(row => row is { Year: 2004, Indicator: "tfr" })
        );

    [Theory]
    [InlineData("{year: 2004, of: births, age: 30, value: 1}", "line 2: A correction needs year, of and reason")]
    [InlineData("{year: 2004, of: births, value: 1, reason: R}", "Name its age")]
    [InlineData("{year: 2004, of: deaths, drop: true, reason: R}", "'deaths' is not valid")]
    [InlineData("{year: 2004, of: births, age: 30, value: -1, reason: R}", "'-1' is not valid")]
    [InlineData("{year: 2004, of: births, age: 30, order: 1, value: 1, was: 5, reason: R}", "the source now has 718")]
    [InlineData("{year: 2004, of: births, age: 20-24, value: 1, reason: R}", "exactly one cell")]
    [InlineData("{year: 2004, of: births, order: 7, multiply: 2, reason: R}", "names no cell")]
    public void A_correction_that_does_not_fit_is_refused(string correction, string cause) =>
        Assert.Contains(
            cause,
            Check($"countries: {{NO: {{corrections: [{correction}]}}}}").WithStatus(2).Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void Rates_per_thousand_are_refused_until_corrected()
    {
        var observations = new Agency()
            .Add(Measure.Rate, 2000, Agency.FiveYearGroups, age => 1000 * Agency.Rate(age + 0.5) / 5)
            .Read();
        var corrected = PipelineFile
            .Read(
                Pipeline("countries: {X: {corrections: [{year: 2000, of: rate, multiply: 0.001, reason: Per 1000}]}}")
            )
            .SettingsOf("X");

        Assert.Contains(
            "per 1,000",
            Assert
                .Throws<BadCountryException>(() => FertilityAnalysis.Prepare(observations, Settings.Default.Options))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            1.8,
            FertilityAnalysis.Prepare(observations, corrected.Options).Country.Years[0].All.Tfr!.Value,
            0.005
        );
    }

    [Fact]
    public void A_sweep_computes_from_the_corrected_figures()
    {
        var pipeline = Pipeline(
            "countries: {NO: {corrections: [{year: 2004, of: births, multiply: 1.5, reason: Coverage}]}}"
        );
        Fertility.Sweep(pipeline, _folder["out"], "--nvr", "10,100", "--indicators", "tfr");
        var tfr = Fertility
            .Table(_folder["out"], "period")
            .Where(row => row.Order == "all")
            .ToDictionary(row => row.Year, row => row.Value!.Value);

        Assert.Equal(1.5 * tfr[2003], tfr[2004], 1e-12);
    }

    [Theory]
    [InlineData("year: 2005, of: exposure, age: 30, multiply: 10", "2005: The exposure at age 30")]
    [InlineData("year: 2005-2009, of: exposure, multiply: 1.1", "2005: The same cohorts have 10.0% more women")]
    [InlineData("year: 2005, of: births, age: 30, multiply: 10", "2005: The rate at age 30")]
    [InlineData("year: 2005, of: births, multiply: 0.1", "2005: The TFR is 0.1")]
    [InlineData(
        "year: 2005-2009, of: births, order: 1, multiply: 0.8",
        "2005: The share of first births steps from 50.0% to 44.4%"
    )]
    [InlineData("year: 2005-2009, of: births, age: 30-49, multiply: 1.3", "2005: The mean age at birth steps")]
    public void The_checks_find_a_planted_fault(string fault, string message)
    {
        Assert.DoesNotContain("warning", Check("").Out, StringComparison.Ordinal);
        Assert.Contains(
            "warning, " + message,
            Check($"countries: {{NO: {{corrections: [{{{fault}, reason: Planted}}]}}}}").Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_declared_break_is_not_suspected() =>
        Assert.DoesNotContain(
            "warning",
            Check(
                    "countries: {NO: {breaks: [{year: 2005, reason: Known}], corrections: [{year: "
                        + "2005-2009, of: births, order: 1, multiply: 0.8, reason: Planted}]}}"
                )
                .WithStatus(0)
                .Out,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("NO,2000-13-01,30,0,5", "line 2: the date")]
    [InlineData("NO,2000-01-01,young,0,5", "line 2: the age")]
    [InlineData("NO,2000-01-01,30,-1,5", "line 2: the parity")]
    [InlineData("NO,2000-01-01,30,0,5\nNO,2000-01-01,30,0,6\nNO,2000-01-01,30,1,6", "line 3: duplicate cell")]
    public void A_bad_census_names_its_line(string rows, string cause) =>
        Assert.Contains(
            cause,
            Fertility
                .Call("check", Pipeline(""), _folder.Write("census.csv", $"country,date,age,parity,women\n{rows}\n"))
                .WithStatus(2)
                .Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_census_with_too_many_mothers_is_flagged()
    {
        var census = _folder.Write(
            "census.csv",
            "country,date,age,parity,women\n"
                + string.Concat(
                    Enumerable
                        .Range(15, 35)
                        .Select(age => Invariant($"NO,1999-12-31,{age},0,3000\nNO,1999-12-31,{age},1+,7000\n"))
                )
        );
        Fertility.Run(Pipeline(""), _folder["out"], census, "--indicators", "patfr");

        Assert.Contains("implausible", Fertility.Table(_folder["out"], "period")[^1].Flags);
        Assert.Contains(Fertility.Table(_folder["out"], "quality"), row => row["check"] == "impossible_parity");
    }

    private static double Births(List<Row> rows, string order) =>
        rows.Single(row => row is { Year: 2004, Indicator: "births" } && row.Order == order).Value!.Value;

    private string Pipeline(string declarations)
    {
        if (!File.Exists(_folder["births.csv"]))
        {
            _folder.Write(
                "births.csv",
                "country,year,age,order,births,exposure\n"
                    + string.Concat(
                        from year in Enumerable.Range(2000, 10)
                        from age in Enumerable.Range(15, 35)
                        from order in Enumerable.Range(1, 2)
                        select Invariant($"NO,{year},{age},{order},{5000 * Agency.Rate(age):0},10000\n")
                    )
            );
        }

        return _folder.Write("pipeline.yaml", "sources: [births.csv]\n" + declarations);
    }

    private CommandResult Check(string declarations) => Fertility.Call("check", Pipeline(declarations));

    private List<Row> Run(string declarations)
    {
        Fertility.Run(Pipeline(declarations), _folder["out"], "--indicators", "births,tfr");
        return Fertility.Table(_folder["out"], "period");
    }
}
