using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using static FertilityPipeline.Tests.Slips.GoodFiles;

namespace FertilityPipeline.Tests.Slips;

/// <summary>What the data cannot tell is null, and costs nothing else.</summary>
public sealed class LittleDataTests
{
    private static Sheet AllWomen => Own("exposure", (year, age) => Invariant($"{Women(year, age)}"));

    [Fact]
    public void A_survey_without_a_usable_cell_has_a_TFR_and_a_null_PF()
    {
        var outcome = Outcome.Of(Histories with { Rows = Histories.Rows[..120] });

        Assert.True(outcome.Has("tfr", LastYear));
        Assert.All(["pf", "patfr", "childless"], indicator =>
            Assert.Equal(
                (null, true),
                (outcome[indicator, LastYear].Value, outcome[indicator, LastYear].Flags.HasFlag(Flag.SparseData))
            )
        );
        Assert.Contains(outcome.Notes, note =>
            note.Year == LastYear && note.Message.Contains("histories.pool_years", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void An_order_without_a_usable_cell_is_null_and_those_below_it_are_not()
    {
        var outcome = Outcome.Of(
            ByParity
                .Changed(row => row[3] == "4", 5, _ => "4")
                .Changed(row => row[3] == "4", 4, births => births == "0" ? "0" : "0.1")
        );

        Assert.Equal((true, false), (outcome.Has("patfr", order: "4"), outcome.Has("patfr", order: "5+")));
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1000)]
    public void The_scale_of_the_weights_changes_no_intensity(double scale)
    {
        var (plain, scaled) = (
            Outcome.Of(Histories),
            Outcome.Of(Histories.Scaled("weight", scale) with { Keys = "dates: iso, decimal: point" })
        );

        Assert.Equal(plain["patfr", LastYear].Value!.Value, scaled["patfr", LastYear].Value!.Value, 1e-9);
        Assert.Equal(plain["patfr", LastYear].Flags, scaled["patfr", LastYear].Flags);
    }

    [Theory]
    [InlineData("unknown", false)]
    [InlineData("unknown", true)]
    [InlineData("total", false)]
    [InlineData("total", true)]
    public void A_year_whose_later_orders_are_not_known_keeps_its_totals(string label, bool hasZeros)
    {
        foreach (var hasFirstBirths in (bool[])[false, true])
        {
            var births = Sheet.Of(
                "b.csv",
                "country,year,age,order,births",
                4,
                ByOrder.Rows.Select(row => string.Join(',', row[..5]))
            );
            bool IsUnknown(string[] row) => row[1] == "2003" && !(hasFirstBirths && row[3] == "1");
            var rest = births
                .Rows.Where(row => row[1] == "2003" && (label == "total" || IsUnknown(row)))
                .GroupBy(row => row[2])
                .Select(age => Invariant($"A,2003,{age.Key},{label},{age.Sum(row => Values.Number(row[4]))}"));
            var known = hasZeros ? births.Changed(IsUnknown, 4, _ => "0") : births.Without(IsUnknown);
            var outcome = Outcome.Of(known.And(Sheet.Of("", births.Header, 4, rest)), AllWomen);

            Assert.Equal(Tfr(2003), outcome["tfr"].Value!.Value, 1e-12);
            Assert.Equal((false, true), (outcome.Has("tfr", order: "2"), outcome.Has("tfr", 2004, "2")));
        }
    }

    [Fact]
    public void First_births_alone_are_not_all_births() =>
        Assert.Contains(
            "only the first order",
            Outcome.Of(ByOrder.Without(row => row[3] != "1")).Warning("single_order"),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_blank_count_by_duration_costs_its_year_alone()
    {
        var outcome = Outcome.Of(Durations.Changed(row => row is [_, "2000", "30", "1", "2", ..], 5, _ => "NA"));

        Assert.False(outcome.Has("padtfr", 2000));
        Assert.Equal(Outcome.Of(Durations)["padtfr", 2001], outcome["padtfr", 2001]);
    }

    [Fact]
    public void A_last_year_that_is_partly_reported_is_flagged_and_not_the_headline()
    {
        using var folder = new TempFolder();
        var file = folder.Write("a.csv", Totals.Scaled("births", 0.75, row => row[1] == "2007").Text);
        var summary = Fertility.Call("run", file, "--out", folder["out"]).WithStatus(0).Out;

        Assert.Matches(@"\nA +2006 ", summary);
        Assert.Matches("A 2007: .* looks incomplete.* breaks", summary);
        Fertility.Run(folder.Write("p.yaml", "sources: [a.csv]\nbreaks: [{year: 2007, reason: A war}]"), folder["out"]);
        Assert.Equal(
            "break",
            Fertility.Table(folder["out"], "period").Single(row => row is { Year: 2007, Indicator: "tfr" })["flags"]
        );
    }

    [Fact]
    public void Histories_that_end_in_the_future_are_flagged()
    {
        var ahead = Histories with
        {
            Rows = Histories.Rows.ConvertAll(row =>
                Array.ConvertAll(row, cell =>
                    cell is [_, _, _, _, '-', ..] ? Invariant($"{Values.Integer(cell[..4]) + 543}{cell[4..]}") : cell
                )
            ),
        };
        var outcome = Outcome.Of(ahead);

        Assert.Equal(Flag.Implausible, outcome["tfr_36_months", LastYear + 543].Flags);
        Assert.Contains("another calendar", outcome.Warning("future_dates"), StringComparison.Ordinal);
    }
}
