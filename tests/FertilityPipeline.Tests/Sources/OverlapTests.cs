using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class OverlapTests
{
    private static readonly string Births = Csv("births,exposure", _ => "7,70.00");

    [Fact]
    public void The_later_source_wins_year_by_year_and_the_gap_is_noted()
    {
        var country = One(
            File("/x/old.csv", Csv("births,exposure", _ => "7,70", 2000, 2001)),
            File("/x/new.csv", Csv("births", age => age == 25 ? "10" : "8"))
        );
        Assert.Equal(
            (10, 70, 7),
            (
                country.At(Quantity.Births, 25),
                country.At(Quantity.Exposure, 25),
                country.At(Quantity.Births, 25, year: 2001)
            )
        );
        Assert.Equal(
            new QualityNote(
                2000,
                "sources_disagree",
                Severity.Warning,
                "The births in new.csv, which are used, differ from those in old.csv. "
                    + "The largest gap is 3, at age 25: 10 against 7."
            ),
            Assert.Single(country.Notes)
        );
    }

    [Theory]
    [InlineData("0.100", 0)]
    [InlineData("0.101", 1)]
    public void Counts_win_over_rates_only_within_a_source(string rate, int notes)
    {
        using var folder = new TempFolder();
        var (counts, rates) = (
            folder.Write("a.csv", Births.Swap(",7,", ",7.00,")),
            folder.Write("b.csv", Csv("rate", _ => rate))
        );
        var (together, apart) = (One(new Source(folder.Root)), One(new Source(counts), new Source(rates)));
        Assert.Equal(("Births Exposure", notes), (together.Held(), together.Notes.Count));
        Assert.Equal(("Rate Exposure", notes), (apart.Held(), apart.Notes.Count));
    }

    [Theory]
    [InlineData("7.01", false)]
    [InlineData("7.02", true)]
    public void Two_counts_in_one_source_must_agree_to_their_rounding(string total, bool fails)
    {
        using var folder = new TempFolder();
        folder.Write("AAbirthsRR.txt", Hfd("Total", _ => "7.00"));
        folder.Write(
            "AAbirthsRRbo.txt",
            Hfd("Total B1 B2p", age => age == 25 ? $"{total} 3.00 4.01" : "7.00 3.00 4.00")
        );
        var problems = Read(new Source(folder.Root)).Failed.SelectMany(f => f.Problems).ToList();
        Assert.Equal(fails, problems.Count > 0);
        Assert.All(problems.Take(1), p =>
            Assert.Matches("AAbirthsRRbo.txt, line 17: two counts.*AAbirthsRR.txt, line 17", p.ToString())
        );
    }

    [Fact]
    public void Supplied_intensities_yield_only_to_later_births_and_later_exposures()
    {
        var intensities = File("m.csv", Csv("parity,intensity", _ => "0,0.100|1,0.200"));
        var births = File("b.csv", Csv("parity,births", _ => "0,70|1,90"));
        var women = File("e.csv", Csv("parity,exposure", _ => "0,700|1,300"));
        Assert.Contains("Intensity", One(births, intensities, women).Held());
        Assert.Contains("Intensity", One(women, intensities, births).Held());
        Assert.DoesNotContain("Intensity", One(intensities, births, women).Held());
        Assert.Contains("order 2+: 0.2 against 0.3", Assert.Single(One(intensities, births, women).Notes).Message);
    }

    [Fact]
    public void A_later_year_with_a_gap_does_not_displace_a_whole_one() =>
        Assert.Equal(
            7,
            One(File("a.csv", Births), File("b.csv", Csv("births", age => age == 30 ? "" : "8")))
                .At(Quantity.Births, 25)
        );

    [Fact]
    public void Parity_exposures_that_stop_early_do_not_displace_all_women() =>
        Assert.Equal(
            70,
            One(File("a.csv", Births), File("b.csv", Csv("parity,exposure", age => age >= 45 ? "0,|1," : "0,30|1,40")))
                .At(Quantity.Exposure, 47)
        );

    [Fact]
    public void Orders_that_miss_their_total_are_noted()
    {
        var country = One(File("a.csv", Csv("order,births", _ => "1,3|2,3|total,7")));
        Assert.Equal(
            (7, "orders_against_total"),
            (country.At(Quantity.Births, 25), Assert.Single(country.Notes).Check)
        );
    }

    [Fact]
    public void Another_countrys_rows_change_nothing()
    {
        var later = File("b.csv", Csv("births", _ => "7"));
        var edited = ParityCsv("0", "A").Swap("0,2000,15,0,116,1000.5\n", "\n\n0,2000,15,0,116.123456,1000.5\n");
        Assert.Equal(
            One(File("a.csv", ParityCsv("A")), later).Everything(),
            Read(File("a.csv", edited), later).Countries[1].Everything()
        );
    }
}
