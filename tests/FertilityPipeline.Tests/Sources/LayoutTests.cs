using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class LayoutTests
{
    [Theory]
    [InlineData("Total", "7.00", "Births")]
    [InlineData("Total B1 B2p", "7.00 3.00 4.00", "Births Births1 Births2+")]
    [InlineData("ASFR ASFR1 ASFR2p", "0.07 0.03 0.04", "Rate Rate1 Rate2+")]
    [InlineData("Exposure", "7.00", "Exposure")]
    [InlineData("E0x E1px", "3.00 4.00", "Exposure1 Exposure2+")]
    [InlineData("m1x m2px", "0.03 0.04", "Intensity1 Intensity2+")]
    [InlineData("Total B1 B2p", "7.00 . .", "Births")]
    public void An_HFD_file_gives_what_its_columns_hold(string columns, string values, string held) =>
        Assert.Equal(held, One(File("any name", Hfd(columns, _ => values, "AAA"))).Held());

    [Theory]
    [InlineData("parity,births,exposure", "0,3,30|1+,4,40", "Births Births1 Births2+ Exposure Exposure1 Exposure2+")]
    [InlineData("parity,intensity", "0,0.1|1,0.2", "Intensity1 Intensity2+")]
    [InlineData(
        "parity,intensity,exposure",
        "0,0.1,30|1,0.2,40",
        "Exposure Exposure1 Exposure2+ Intensity1 Intensity2+"
    )]
    [InlineData("order,births,exposure", "1,3,70|2,4,70", "Births Births1 Births2+ Exposure")]
    [InlineData("order,rate", "1,0.1|2,0.2", "Rate Rate1 Rate2+")]
    [InlineData("births,rate,exposure", "7,0.1,70", "Births Exposure")]
    [InlineData("exposure", "70", "Exposure")]
    public void A_CSV_gives_what_its_columns_hold(string columns, string values, string held)
    {
        var country = One(File("a.csv", Csv(columns, _ => values)));
        Assert.Equal(held, country.Held());
        Assert.Empty(country.Notes);
    }

    [Fact]
    public void Parities_are_at_risk_of_the_next_order_and_add_up_to_all_women()
    {
        var country = One(File("a.csv", ParityCsv("A")));
        Assert.Equal(126, country.At(Quantity.Births, 25, "1"));
        Assert.Equal(128, country.At(Quantity.Births, 25, "3+"));
        Assert.Equal(126 + 127 + 128, country.At(Quantity.Births, 25));
        Assert.Equal(3001.5, country.At(Quantity.Exposure, 25));
        Assert.Equal(0, country.At(Quantity.Births, 14));
        Assert.Equal(double.NaN, country.At(Quantity.Exposure, 14));
    }

    [Fact]
    public void Exposure_by_order_and_totals_are_never_added_twice()
    {
        var country = One(
            File(
                "a.csv",
                Csv("order,births,exposure", _ => "1,3,70|2,4,70|Total,7,70")
                    + "A,2000,total,1,105,2450\nTotal,,,,245,\n"
            )
        );
        Assert.Equal((7, 70), (country.At(Quantity.Births, 25), country.At(Quantity.Exposure, 25)));
        Assert.Empty(country.Notes);
    }

    [Fact]
    public void Births_fold_into_the_open_ages_and_women_do_not()
    {
        var country = One(
            File(
                "a.csv",
                Csv("births,exposure", _ => "7,70") + "A,2000,11,1,50\nA,2000,12,2,60\nA,2000,55,4,80\nA,2000,58,8,90\n"
            )
        );
        Assert.Equal((3, 12), (country.At(Quantity.Births, 12), country.At(Quantity.Births, 55)));
        Assert.Equal((60, 80), (country.At(Quantity.Exposure, 12), country.At(Quantity.Exposure, 55)));
    }

    [Theory]
    [InlineData("DEUTEbirthsRR.txt", "DEUTE")]
    [InlineData("GBR_NPbirthsRR (1).txt", "GBR_NP")]
    [InlineData("old_birthsRR.txt", "given")]
    public void A_countrys_HFD_file_takes_its_code_from_its_name_and_else_from_the_source(string name, string code) =>
        Assert.Equal(code, One(File(name, Hfd("Total", _ => "7.00")) with { Country = "given" }).Country);

    [Fact]
    public void A_file_without_a_country_needs_one_from_its_source()
    {
        var csv = File("a.csv", Csv("exposure", _ => "70").Swap("country,", "").Swap("A,", ""));
        Assert.Equal("NO", One(csv with { Country = "NO" }).Country);
        Assert.Contains("no column is named country", Refusal(csv));
        Assert.Contains("no country code", Refusal(File("birthsRR.txt", Hfd("Total", _ => "7.00"))));
    }

    [Fact]
    public void Codes_stay_as_written() =>
        Assert.Equal(
            ["NA", "ı", "서울"],
            Read(File("a.csv", ParityCsv("서울", "NA", "ı"))).Countries.Select(c => c.Country)
        );

    [Theory]
    [InlineData("country,year,age,partiy,births,exposure", "Did you mean 'parity'")]
    [InlineData("country,year,age,parity,birth,exposure", "Did you mean 'births'")]
    [InlineData("country,yeer,age,parity,births,exposure", "Did you mean 'year'")]
    [InlineData("country,jahr,age,parity,births,exposure", "no column is named year")]
    [InlineData("country,year,age,parity,births,births", "two columns")]
    [InlineData("country,year,age,parity,rate,exposure", "ambiguous")]
    public void A_header_that_is_nearly_ours_is_refused_even_in_a_folder(string header, string cause)
    {
        using var folder = new TempFolder();
        folder.Write("good.csv", ParityCsv("A"));
        folder.Write("near.csv", ParityCsv("B").Swap(ParityHeader, header));
        var message = Refusal(new Source(folder.Root));
        Assert.Contains("near.csv, line 1", message);
        Assert.Contains(cause, message);
    }
}
