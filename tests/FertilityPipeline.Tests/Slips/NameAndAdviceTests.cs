using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Tests.Sources;
using static FertilityPipeline.Tests.Slips.GoodFiles;

namespace FertilityPipeline.Tests.Slips;

/// <summary>Names mean the same however they are stored, and a message's advice works when it is followed.</summary>
public sealed class NameAndAdviceTests
{
    [Fact]
    public void An_accent_is_one_letter_in_files_and_arguments_also_without_the_systems_ICU()
    {
        using var folder = new TempFolder();
        const string Composed = "Vall\u00E9e",
            Apart = "Valle\u0301e";
        var file = folder.Write(
            "a.csv",
            ByParity.Changed(_ => true, 0, _ => Composed).Changed(row => row[3] == "1", 0, _ => Apart).Text
        );
        Fertility
            .Start([
                "run",
                file,
                "--out",
                folder["out"],
                "--countries",
                Apart,
                "--indicators",
                "tfr",
                "--set",
                $"countries.{Apart}.smoothing.nvr=5",
            ])
            .Finish()
            .WithStatus(0);

        var row = Fertility
            .Table(folder["out"], "period", "--countries", Apart)
            .Single(row => row is { Year: 2003, Order: "all" });
        Assert.Equal(Composed, row.Country);
        Assert.Equal(Tfr(2003), row.Value!.Value, 1e-12);
    }

    [Fact]
    public void Codes_that_differ_by_case_or_spaces_stay_apart_with_a_warning()
    {
        string[] codes = ["New York", "NEWYORK", "York"];
        var countries = Samples
            .Read([.. codes.Select(code => Totals.Changed(_ => true, 0, _ => code).AsSource())])
            .Countries;

        Assert.Equal(
            [true, true, false],
            countries.Select(country => country.Notes.Any(note => note.Check == "alike_codes"))
        );
    }

    [Theory]
    [InlineData("-14 years")]
    [InlineData("–14")]
    public void An_age_with_a_dash_before_it_is_an_upper_end(string label) =>
        Assert.Equal(Band.UpTo(14), BandLabels.Age(label));

    /// <summary>One value is replaced by a mark, and the message is asked what to do.</summary>
    [Theory]
    [MemberData(nameof(SpoiltFileTests.Layouts), MemberType = typeof(SpoiltFileTests))]
    public void The_key_for_another_mark_of_a_missing_value_serves_every_layout(string layout)
    {
        var (file, others) = (ByLayout[layout][^1], ByLayout[layout][..^1]);
        var (row, column) =
            layout == "histories"
                ? (file.Rows.First(row => row[7] == ""), 7)
                : (file.Rows[file.Rows.Count / 3], file.Labels);
        var marked = file.Changed(other => other == row, column, _ => "k.A.");
        var keys = layout == "histories" ? "dates: iso" : file.Keys;

        Assert.NotNull(Outcome.Of([.. others, marked]).Refusal);
        var followed = Outcome.Of([
            .. others,
            marked with
            {
                Keys = keys is null ? "missing: k.A." : $"{keys}, missing: k.A.",
            },
        ]);
        Assert.Equal(
            Outcome.Of([.. others, file.Changed(other => other == row, column, _ => "")]).Figures,
            followed.Figures
        );
    }

    [Fact]
    public void Check_leads_with_warnings_and_is_silent_on_data_that_nobody_gave()
    {
        using var folder = new TempFolder();
        var lines = Fertility
            .Call("check", folder.Write("a.csv", Totals.Without(row => row[1] == "2003").Text))
            .WithStatus(0)
            .Out.Split('\n');

        Assert.StartsWith(
            "  warning: There are no births, rates or intensities for 2003",
            lines[Array.IndexOf(lines, "A") + 1],
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(lines, line =>
            line.Contains("deaths", StringComparison.Ordinal) || line.Contains("marriages", StringComparison.Ordinal)
        );
        Assert.Contains(lines, line => line.Contains("they need births by order", StringComparison.Ordinal));
    }
}
