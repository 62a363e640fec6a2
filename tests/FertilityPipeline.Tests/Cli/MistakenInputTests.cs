namespace FertilityPipeline.Tests.Cli;

/// <summary>Files and calls that are well formed, but are not what their author meant.</summary>
public sealed class MistakenInputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("rate", "50", "not per 100 or 1,000")]
    [InlineData("order,rate", "1+,5", "not per 100 or 1,000")]
    [InlineData("parity,intensity", "0+,50", "not per 100 or 1,000")]
    [InlineData("births,exposure", "2000,40.5", "not thousands")]
    [InlineData("parity,births,exposure", "0+,40500,2000", "changed places")]
    public void AWrongUnitFailsItsCountry(string columns, string cells, string advice)
    {
        var wrong = Csv("wrong.csv", "A", columns, _ => cells);
        var right = Csv("right.csv", "B", "rate", _ => "0.05");

        var run = Fertility.Call("run", wrong, right, "--out", _folder["out"], "--indicators", "tfr").WithStatus(3);

        Assert.Contains("wrong.csv, line 2: impossible fertility: A 2000", run.Error, StringComparison.Ordinal);
        Assert.Contains(advice, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void OnlyTheYearsOfAFileWithTooFewAgesAreFlagged()
    {
        string Rates(int year, int from, int to) =>
            _folder.Write(
                $"{year}.csv",
                "country,year,age,rate\n"
                    + string.Concat(
                        Enumerable
                            .Range(from, to - from + 1)
                            .Select(age =>
                                Invariant($"A,{year},{age},{0.1 * Math.Exp(-Math.Pow(age - 30, 2) / 60):F6}\n")
                            )
                    )
            );

        Fertility
            .Call("run", Rates(2000, 15, 49), Rates(2001, 20, 39), "--out", _folder["out"], "--indicators", "tfr")
            .WithStatus(0);

        Assert.Equal(
            [(2000, ""), (2001, "missing_data")],
            Fertility.Table(_folder["out"], "period").Select(row => (row.Year, row["flags"]))
        );
    }

    [Fact]
    public void ACohortIndicatorIsNotLookedForInThePeriodTable()
    {
        Fertility.Run(Csv("a.csv", "A", "rate", _ => "0.05"), _folder["out"], "--indicators", "tfr,ccf");

        var export = Fertility
            .Call("export", "--out", _folder["out"], "--table", "period", "--indicators", "ccf")
            .WithStatus(2);

        Assert.Contains("--table cohort", export.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ExposuresInThousandsAreFoundAcrossFiles()
    {
        var check = Fertility
            .Call(
                "check",
                Csv("births.csv", "A", "births", _ => "2000"),
                Csv("women.csv", "A", "exposure", _ => "40.5")
            )
            .WithStatus(2);

        Assert.Contains("women.csv as person-years", check.Out + check.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AFewBirthsToFractionsOfAPersonYearAreNoError() =>
        Fertility
            .Call("check", Csv("tiny.csv", "A", "births,exposure", age => age is >= 25 and <= 28 ? "1,0.25" : "0,2"))
            .WithStatus(0);

    [Theory]
    [InlineData("40000", true)]
    [InlineData("2", false)]
    public void AYearOfZerosIsNotedUnlessThePopulationIsTiny(string exposure, bool isNoted)
    {
        Fertility.Run(
            Csv("zero.csv", "A", "births,exposure", _ => $"0,{exposure}"),
            _folder["out"],
            "--indicators",
            "tfr"
        );

        Assert.Equal(
            isNoted,
            Fertility.Csv(_folder["out"], "quality").Contains("A,2000,zero_births,warning", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("a.csv/database")]
    public void AFileIsRefusedAsTheOutput(string output)
    {
        var run = Fertility
            .Call(
                "run",
                Csv("b.csv", "B", "rate", _ => "0.05"),
                Csv("a.csv", "A", "rate", _ => "0.05"),
                "--out",
                _folder[output]
            )
            .WithStatus(2);

        Assert.Contains("a.csv is a file", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ATableNeedsNoCountry()
    {
        var table = Fertility.Call("table", Intensities("0.1"), "--json").WithStatus(0);

        Assert.Equal(1 - Math.Exp(-3.5), table.Json.GetProperty("totals")[0].GetProperty("births").GetDouble(), 1e-12);
    }

    [Fact]
    public void ATableWarnsOfAHoleAndOfTheCap()
    {
        var table = Fertility.Call("table", Intensities(""), "--gamma", "0.8,0", "--delta", "0.05,0").WithStatus(0);

        Assert.Contains("Parity 0 has no intensity at age 30", table.Error, StringComparison.Ordinal);
        Assert.Contains("At parity 0, r would pass 0.9", table.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("At parity 1", table.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--mean-age", "30", "Add --gamma or --delta")]
    [InlineData("--gamma", "0.1,0.1,0.2", "has 3 values, but the file has 2 parities")]
    public void ATableRefusesValuesThatItWouldIgnore(string option, string value, string message) =>
        Assert.Contains(
            message,
            Fertility.Call("table", Intensities("0.1"), option, value).WithStatus(2).Error,
            StringComparison.Ordinal
        );

    private string Csv(string name, string country, string columns, Func<int, string> cells) =>
        _folder.Write(
            name,
            $"country,year,age,{columns}\n"
                + string.Concat(Enumerable.Range(15, 35).Select(age => $"{country},2000,{age},{cells(age)}\n"))
        );

    private string Intensities(string firstAt30) =>
        _folder.Write(
            "table.csv",
            "year,age,parity,intensity\n"
                + string.Concat(
                    Enumerable
                        .Range(15, 35)
                        .Select(age => $"2000,{age},0,{(age == 30 ? firstAt30 : "0.1")}\n2000,{age},1,0.05\n")
                )
        );
}
