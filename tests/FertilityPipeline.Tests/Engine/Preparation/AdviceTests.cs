namespace FertilityPipeline.Tests.Engine.Preparation;

public sealed class AdviceTests
{
    [Theory]
    [InlineData(2000, true)]
    [InlineData(1100, false)]
    public void Women_who_jump_across_a_year_without_births_are_noticed(double womenAfter, bool isNoticed)
    {
        var agency = new Agency();
        foreach (var (year, women) in new[] { (2021, 1000), (2023, womenAfter) })
        {
            agency
                .Add(Measure.Births, year, Agency.SingleAges, age => 1000 * Agency.Rate(age + 0.5))
                .Add(Measure.Exposure, year, Agency.SingleAges, _ => women);
        }

        var jumps = agency.Prepare().Notes.Where(note => note.Check == "exposure_jump").ToList();

        Assert.Equal(isNoticed ? 1 : 0, jumps.Count);
        Assert.All(jumps, note =>
            Assert.Contains("Since 2021 the TFR has changed by -50%", note.Message, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(
        33,
        "With a population, the births by order will give the women's parities, and so PF, from about 2021"
    )]
    [InlineData(30, "too short a series")]
    public void Births_by_order_without_women_are_called_too_short_only_if_they_are(int years, string advice)
    {
        using var folder = new TempFolder();
        var file = folder.Write(
            "births.csv",
            "country,year,age,order,births\n"
                + string.Concat(
                    from year in Enumerable.Range(1991, years)
                    from age in Enumerable.Range(15, 35)
                    from order in Enumerable.Range(1, 2)
                    select Invariant($"X,{year},{age},{order},{Math.Round(1000 * Agency.Rate(age + 0.5))}\n")
                )
        );

        Assert.Contains(advice, Fertility.Call("check", file).WithStatus(0).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_wrong_call_of_a_subcommand_points_to_its_own_help() =>
        Assert.Contains(
            "See 'fertility releases promote --help'",
            Fertility.Call("releases", "promote").WithStatus(2).Error,
            StringComparison.Ordinal
        );
}
