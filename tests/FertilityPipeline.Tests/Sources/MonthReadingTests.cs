using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Sources;

/// <summary>Made-up counts in the two monthly layouts.</summary>
public sealed class MonthReadingTests : IDisposable
{
    private const string Own = "country,year,month,births\n";

    private const string Stff =
        "CountryCode,Area,Year,January,February,March,April,May,June,July,August,"
        + "September,October,November,December,UNK,TOT\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Own + "X,2020,1,1200\nX,2020,2,1100\nX,2020,3,\n")]
    [InlineData(Own + "X,2020,February,1100\nX,2020,jan,1200\nX,2020,Total,2300\nX,2020,2,1100\n")]
    [InlineData("Births by month\r\n\r\nYear;Month;Country;Births\r\n2020;M01;X;1 200\r\n2020;02;X;1 100\r\n;;;\r\n")]
    [InlineData(Own + "X,2020,2020-01,1200\nX,2020,2020M02,1100\n")]
    [InlineData("sex," + Own + "Girls,X,2020,1,580\nTotal,X,2020,1,1200\nGirls,X,2020,2,530\nTotal,X,2020,2,1100\n")]
    [InlineData(Stff + "X,1,2020,1200,1100,.,.,.,.,.,.,.,.,.,.,.,.\n")]
    [InlineData(Stff + "X,1,2020,1200,1100,,,,,,,,,,,,\nTotal,1,,1200,1100,,,,,,,,,,,,\n")]
    public void Every_form_gives_the_same_months(string text) =>
        Assert.Equal([(2020, 1, 1200.0), (2020, 2, 1100.0)], Months(text));

    [Fact]
    public void A_later_source_wins_month_by_month() =>
        Assert.Equal(
            [(2020, 1, 1200.0), (2020, 2, 1150.0), (2020, 3, 1300.0)],
            Months(Own + "X,2020,1,1200\nX,2020,2,1100\n", Own + "X,2020,2,1150\nX,2020,3,1300\n")
        );

    [Theory]
    [InlineData(Own + "X,2020,13,1200\n", 2, "the month '13'")]
    [InlineData(Own + "X,2020,2019-12,1200\n", 2, "is not one of 2020")]
    [InlineData(Own + "X,2020,1,-5\n", 2, "negative births")]
    [InlineData(Own + "X,2020,1,600\nX,2020,1,650\n", 3, "January 2020 has 650 births here, and 600 on line 2")]
    [InlineData(Stff + "X,1,2020,1200,many,.,.,.,.,.,.,.,.,.,.,.,.\n", 2, "'many' in column february")]
    public void A_bad_cell_fails_its_country_with_its_line(string text, int line, string cause)
    {
        var problem = Read(text).Failed.Single().Problems.Single();
        Assert.Equal(line, problem.Line);
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_country_that_has_only_months_is_left_out_and_named()
    {
        var reading = Read(Own + "X,2020,1,1200\nY,2020,1,900\n");
        Assert.Equal("X", reading.Countries.Single().Country);
        Assert.Contains("the months of Y,", reading.Skipped.Single().Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Months_alone_are_refused() =>
        Assert.Contains(
            "Add its yearly births",
            Fertility
                .Call("run", _folder.Write("months.csv", Own + "X,2020,1,1200\n"), "--out", _folder["out"])
                .WithStatus(2)
                .Error,
            StringComparison.Ordinal
        );

    private IEnumerable<(int, int, double)> Months(params string[] texts) =>
        Read(texts)
            .Countries.SelectMany(country => country.Months)
            .Select(count => (count.Year, count.Month, count.Births));

    private SourceReading Read(params string[] texts)
    {
        var rates =
            "country,year,age,rate\n" + string.Concat(Enumerable.Range(15, 35).Select(age => $"X,2019,{age},0.05\n"));
        return SourceReader.Read(
            [.. texts.Prepend(rates).Select((text, index) => new Source(_folder.Write($"{index}.csv", text)))],
            new SourceFilter()
        );
    }
}
