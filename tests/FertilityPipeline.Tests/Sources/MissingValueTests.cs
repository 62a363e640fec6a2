using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class MissingValueTests
{
    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("NA")]
    [InlineData("-")]
    public void Missing_births_are_a_gap_and_never_zero(string mark)
    {
        var country = One(
            File("a.csv", Csv("births,exposure", _ => "7,70", 2000, 2001).Swap("2000,25,7", $"2000,25,{mark}"))
        );
        Assert.Equal(("Exposure", "Births Exposure"), (country.Held(), country.Held(2001)));
        Assert.Equal((2000, "missing_values"), (Assert.Single(country.Notes).Year, country.Notes[0].Check));
    }

    [Fact]
    public void Missing_births_outside_the_main_ages_are_zero() =>
        Assert.Equal(
            0,
            One(File("AAbirthsRR.txt", Hfd("Total", age => age is < 15 or > 49 ? "." : "7.00"))).At(Quantity.Births, 50)
        );

    [Fact]
    public void A_missing_parity_with_few_women_leaves_the_sum_alone()
    {
        var country = One(
            File("a.csv", Csv("parity,births,exposure", age => age < 17 ? "0,7,700|1,1," : "0,7,700|1,7,300"))
        );
        Assert.Equal(700, country.At(Quantity.Exposure, 15));
        Assert.Equal(double.NaN, country.At(Quantity.Exposure, 15, "2+"));
    }

    [Fact]
    public void A_missing_parity_with_many_women_gives_no_sum_and_no_error()
    {
        var country = One(
            File("a.csv", Csv("parity,births,exposure", age => age == 25 ? "0,7,|1,7,300" : "0,7,700|1,7,300"))
        );
        Assert.Equal("Births Births1 Births2+ Exposure1 Exposure2+", country.Held());
        Assert.Contains("age 25, parity 0", Assert.Single(country.Notes).Message);
    }

    [Fact]
    public void Intensities_without_first_births_are_left_out()
    {
        var csv = Csv("parity,intensity", _ => "0,0.1|1,0.2", 2000) + Csv("parity,intensity", _ => "0,.|1,0.2", 2001);
        Assert.Equal("", One(File("a.csv", csv)).Held(2001));
    }

    [Fact]
    public void A_small_population_may_leave_out_its_empty_cells()
    {
        var csv =
            Csv("order,births", age => age % 2 == 0 ? "1,2|2,0" : "1,0|2,3", 2000)
            + Csv("order,births", age => age % 2 == 0 ? "1,0|2,1" : "1,2|2,0", 2001);
        Assert.Equal(
            One(File("a.csv", csv)).Everything(),
            One(File("a.csv", csv.Without(l => l.EndsWith(",0", StringComparison.Ordinal)))).Everything()
        );
    }

    [Fact]
    public void Absent_rows_and_ages_that_evidently_had_births_are_noted()
    {
        Assert.Equal(
            "rows_absent",
            Assert.Single(One(File("a.csv", ParityCsv("A").Swap("A,2000,15,2,118,1000.5\n", ""))).Notes).Check
        );
        var narrow = Csv("births", _ => "7", 2000, 2001).Without(l => l.Contains(",4", StringComparison.Ordinal));
        Assert.Contains("ages 15 to 39", Assert.Single(One(File("a.csv", narrow)).Notes).Message);
    }
}
