using System.Text.RegularExpressions;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using static FertilityPipeline.Tests.Slips.GoodFiles;

namespace FertilityPipeline.Tests.Slips;

/// <summary>A quantity in another unit is refused, and one that only may be is flagged.</summary>
public sealed class WrongUnitTests
{
    [Theory]
    [InlineData("intensities", "intensity", "2", 100, "parity 2. Give the intensities per woman")]
    [InlineData("counts by parity", "exposure", "2", 0.001, "intensity of parity 2 .* thousands")]
    [InlineData("counts by order", "exposure", null, 0.001, "not thousands")]
    [InlineData("deaths", "exposure", null, 0.001, "rate of death .* not thousands")]
    [InlineData("HMD", "mx", null, 100, "rate of death .* per person")]
    [InlineData("first marriages", "at_risk", null, 0.001, "rate of first_marriage .* not thousands")]
    public void A_wrong_unit_is_refused(string layout, string column, string? parity, double factor, string message) =>
        Assert.Matches(
            message,
            Outcome.Of(ByLayout[layout][0].Scaled(column, factor, row => parity is null || row[3] == parity)).Refusal
        );

    [Fact]
    public void The_correction_that_a_refusal_advises_gives_the_right_figures()
    {
        using var folder = new TempFolder();
        folder.Write("a.csv", ByParity.Scaled("exposure", 0.001, row => row[3] == "3").Text);
        const string Correction = "{year: 2000-2007, of: exposure, parity: 3, multiply: 1000, reason: In thousands}";

        Assert.Contains(
            "a correction with multiply",
            Fertility.Call("check", folder["a.csv"]).WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Fertility.Run(
            folder.Write("p.yaml", $"sources: [a.csv]\ncountries: {{A: {{corrections: [{Correction}]}}}}"),
            folder["out"],
            "--indicators",
            "tfr"
        );
        Assert.All(Fertility.Table(folder["out"], "period").Where(row => row.Order == "all"), row =>
            Assert.Equal((Math.Round(Tfr(row.Year), 9), "corrected"), (Math.Round(row.Value!.Value, 9), row["flags"]))
        );
    }

    [Fact]
    public void All_women_under_each_parity_are_refused_and_read_as_orders()
    {
        var repeated = ByOrder.Changed(_ => true, 3, order => Values.Text(Values.Integer(order) - 1)) with
        {
            Header = ByParity.Header,
        };

        Assert.Matches(
            "every parity has the same exposure, so it counts all women.* order",
            Outcome.Of(repeated).Refusal
        );
        Assert.Equal(Tfr(2003), Outcome.Of(ByOrder)["tfr"].Value!.Value, 1e-12);
    }

    [Theory]
    [InlineData("0", 10)]
    [InlineData("1", 3)]
    [InlineData("2", 0.25)]
    [InlineData("4", 10)]
    public void One_paritys_women_off_by_a_small_factor_flag_the_TFR_and_PF(string parity, double factor)
    {
        var outcome = Outcome.Of(ByParity.Scaled("exposure", factor, row => row[3] == parity));

        Assert.All(["tfr", "pf"], indicator => Assert.True(outcome[indicator].Flags.HasFlag(Flag.Implausible)));
    }

    [Fact]
    public void Parities_that_miss_all_women_flag_PF_and_spare_the_TFR()
    {
        var outcome = Outcome.Of(
            ByParity.Scaled("exposure", 0.8),
            Own("exposure", (year, age) => Invariant($"{Women(year, age)}"))
        );

        Assert.Equal(Flag.None, outcome["tfr"].Flags);
        Assert.True(outcome["pf"].Flags.HasFlag(Flag.Implausible));
        Assert.Contains(
            "differ from all women by 20.0%",
            outcome.Warning("implausible_parity"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_doubtful_year_flags_the_adjusted_figures_around_it_and_not_the_plain_ones()
    {
        var outcome = Outcome.Of(ByParity.Scaled("births", 0.3, row => row[1] == "2003"));

        Assert.Equal(
            (true, false),
            (outcome["pf", 2001].Flags.HasFlag(Flag.Implausible), outcome["tfr", 2001].Flags.HasFlag(Flag.Implausible))
        );
        Assert.Contains("0.3 times that of 2002", outcome.Warning("level_jump"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 1 0.5 0.5 1 1 1 1", "", "2002 2003")]
    [InlineData("1 0 1 1 1 1 1 1", "", "2001")]
    [InlineData("0.5 1 1 1 1 1 1 2", "", "2000 2007")]
    [InlineData("1 1 1 1.9 1.9 1.7 1.5 1.4", "", "")]
    [InlineData("1 1 1 0.5 1 1 1 1", "2003", "")]
    public void Years_from_which_a_series_comes_back_are_flagged_until_they_are_declared(
        string factors,
        string declared,
        string flagged
    )
    {
        using var folder = new TempFolder();
        folder.Write(
            "a.csv",
            factors
                .Split(' ')
                .Index()
                .Aggregate(Totals, (sheet, factor) =>
                    sheet.Scaled("births", Values.Number(factor.Item), row =>
                        row[1] == Values.Text(FirstYear + factor.Index)
                    )
                )
                .Text
        );
        var breaks = declared == "" ? "" : $"breaks: [{{year: {declared}, reason: A famine}}]";
        Fertility.Run(folder.Write("p.yaml", $"sources: [a.csv]\n{breaks}"), folder["out"], "--indicators", "tfr");

        Assert.Equal(
            flagged,
            string.Join(
                ' ',
                Fertility
                    .Table(folder["out"], "period")
                    .Where(row => row.Flags.Contains("implausible"))
                    .Select(row => row["year"])
            )
        );
    }

    [Fact]
    public void Deaths_that_stop_at_a_closed_age_are_flagged()
    {
        Assert.Equal(Flag.None, Outcome.Of(Deaths)["e0", FirstYear].Flags);
        Assert.Equal(
            Flag.Implausible,
            Outcome.Of(Deaths.Without(row => Values.Integer(row[2]) > 84))["e0", FirstYear].Flags
        );
    }

    [Theory]
    [InlineData("run")]
    [InlineData("sweep")]
    public void A_figure_outside_its_range_is_flagged_with_a_warning(string command)
    {
        // The rates move a year and a half of age in each year, which no input check objects to.
        using var folder = new TempFolder();
        var lines =
            from year in Enumerable.Range(0, 6)
            from age in Enumerable.Range(15, 35)
            from parity in Enumerable.Range(0, 2)
            let rate = 0.2 * Math.Exp(-Math.Pow((age - 27 - (1.5 * year)) / 4, 2) / 2)
            select Invariant($"A,{2000 + year},{age},{parity},{rate / (1 + (4 * parity)):F5}");
        var file = folder.Write("a.csv", Sheet.Of("a.csv", "country,year,age,parity,intensity", 4, lines).Text);
        string[] grid = command == "sweep" ? ["--nvr", "10,100"] : [];
        Fertility.Call([command, file, "--out", folder["out"], "--indicators", "gamma,patfr", .. grid]).WithStatus(0);

        var rows = Fertility.Table(folder["out"], "period").FindAll(row => row.Value is not null);
        Assert.Contains(rows, row => row is { Indicator: "gamma", Value: > 1 });
        Assert.All(rows, row =>
            Assert.Equal(row is { Indicator: "gamma", Value: > 1 }, row.Flags.Contains("implausible"))
        );
        Assert.Contains(Fertility.Table(folder["out"], "quality"), row =>
            row["severity"] == "warning"
            && Regex.IsMatch(
                row["message"],
                @"gamma of order 1 is outside its possible range \(-1 to 1\).* likely cause is a"
            )
        );
    }

    [Theory]
    [InlineData(15, false)]
    [InlineData(150, true)]
    [InlineData(0, true)]
    public void A_slip_in_a_late_age_group_is_flagged_and_young_mothers_are_not(int perThousandAt40, bool isFlagged)
    {
        int[] perThousand = [130, 190, 130, 80, 50, perThousandAt40, 0];
        var rows = perThousand.Select(
            (rate, group) => Invariant($"A,2003,{15 + (5 * group)}-{19 + (5 * group)},{200 * rate},200000")
        );
        var outcome = Outcome.Of(Sheet.Of("groups.csv", "country,year,age,births,exposure", 3, rows));

        Assert.Equal(isFlagged, outcome["tfr"].Flags.HasFlag(Flag.Implausible));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Women_who_are_also_counted_under_lower_parities_are_flagged(int highestSpoilt)
    {
        var squares = ByParity.Rows.ToLookup(row => (row[1], row[2]));
        var rows =
            from row in ByParity.Rows
            let parity = Values.Integer(row[3].TrimEnd('+'))
            let women = squares[(row[1], row[2])]
                .Skip(parity)
                .Take(parity <= highestSpoilt ? 5 : 1)
                .Sum(each => Values.Number(each[5]))
            select (string[])[.. row[..5], Invariant($"{women}")];

        Assert.True(Outcome.Of(ByParity with { Rows = [.. rows] })["tfr"].Flags.HasFlag(Flag.Implausible));
    }

    [Fact]
    public void Intensities_that_leave_most_women_childless_are_flagged() =>
        Assert.True(
            Outcome
                .Of(ByLayout["intensities"][0].Scaled("intensity", 0.1, row => row[3] == "0"))["patfr"]
                .Flags.HasFlag(Flag.Implausible)
        );
}
