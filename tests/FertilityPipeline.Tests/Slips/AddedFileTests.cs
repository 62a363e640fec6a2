using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using static FertilityPipeline.Tests.Slips.GoodFiles;

namespace FertilityPipeline.Tests.Slips;

/// <summary>A later source replaces only what it can stand in for.</summary>
public sealed class AddedFileTests
{
    private static Sheet Rates => ByLayout["rates"][0];

    private static Sheet BirthsByOrder =>
        Sheet.Of("b.csv", "country,year,age,order,births", 4, ByOrder.Rows.Select(row => string.Join(',', row[..5])));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Births_and_rates_give_the_women_in_either_order(bool ratesFirst)
    {
        var outcome = ratesFirst ? Outcome.Of(Rates, BirthsByOrder) : Outcome.Of(BirthsByOrder, Rates);
        var truth = Outcome.Of(ByOrder);

        Assert.Equal(Outcome.Of(Rates)["tfr"].Value, outcome["tfr"].Value);
        Assert.Equal(truth["births"].Value, outcome["births"].Value);
        Assert.Equal(truth["tfr", order: "2"].Value!.Value, outcome["tfr", order: "2"].Value!.Value, 1e-4);
        Assert.Equal(truth["gfi"].Value!.Value, outcome["gfi"].Value!.Value, 0.005);
        Assert.Equal(Flag.ExposureFromRates, outcome["tfr", order: "2"].Flags);
    }

    [Fact]
    public void Births_that_do_not_fit_the_rates_are_flagged() =>
        Assert.True(
            Outcome
                .Of(Rates, BirthsByOrder.Scaled("births", 0.4, row => row[1] == "2003"))["births"]
                .Flags.HasFlag(Flag.Implausible)
        );

    [Fact]
    public void Births_in_groups_keep_an_earlier_files_rates() =>
        Assert.Equal(Outcome.Of(Rates)["tfr"].Value, Outcome.Of(Rates, Groups)["tfr"].Value);

    [Theory]
    [InlineData("births,exposure")]
    [InlineData("births")]
    [InlineData("exposure")]
    public void A_later_file_that_lacks_ages_does_not_replace_a_whole_one(string columns)
    {
        var later = Own(columns, (year, age) =>
                columns == "exposure"
                    ? "7"
                    : Invariant($"{Births(year, age) + 1}{(columns == "births" ? "" : ",50000")}")
            )
            .Without(row => Values.Integer(row[2]) > 34);
        var outcome = Outcome.Of(Totals, later with { Name = "later.csv" });

        Assert.Equal(
            (Math.Round(Tfr(2003), 12), Flag.None),
            (Math.Round(outcome["tfr"].Value!.Value, 12), outcome["tfr"].Flags)
        );
        Assert.Contains("later.csv lack ages", outcome.Warning("partial_source"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_later_file_of_the_first_orders_does_not_replace_a_total()
    {
        var outcome = Outcome.Of(Totals, BirthsByOrder.Without(row => Values.Integer(row[3].TrimEnd('+')) > 2));

        Assert.Equal(Tfr(2003), outcome["tfr"].Value!.Value, 1e-12);
        Assert.True(outcome["tfr", order: "1"].Flags.HasFlag(Flag.OrderMismatch));
        Assert.Contains("highest orders", outcome.Warning("partial_source"), StringComparison.Ordinal);
    }

    [Fact]
    public void Women_of_some_ages_do_not_cost_a_country_its_rates()
    {
        var women = Own("exposure", (year, age) => Invariant($"{Women(year, age)}"))
            .Without(row => Values.Integer(row[2]) > 34);

        Assert.Equal(
            Outcome.Of(Rates, BirthsByOrder).Figures,
            Outcome.Of(Rates, BirthsByOrder, women with { Name = "women.csv" }).Figures
        );
    }

    [Fact]
    public void A_later_file_that_is_whole_still_wins() =>
        Assert.Equal(
            1.1 * Tfr(2003),
            Outcome
                .Of(Totals, Totals.Scaled("births", 1.1).Without(row => row[3] == "0.0") with { Name = "later.csv" })[
                    "tfr"
                ]
                .Value!.Value,
            1e-9
        );

    [Fact]
    public void A_survey_does_not_cost_a_register_the_years_that_it_hardly_sees()
    {
        var young = Histories.Without(row => string.CompareOrdinal(row[2], "1962") < 0);

        Assert.False(Outcome.Of(young).Has("tfr", FirstYear));
        Assert.Equal(Tfr(FirstYear), Outcome.Of(Totals, young)["tfr", FirstYear].Value!.Value, 1e-12);
    }
}
