using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class BadInputTests
{
    private const string Page = "<!DOCTYPE html>\n<html><body>Please log in</body></html>";
    private static readonly string Pooled = Hfd("Total", _ => "70.25", "AAA", "BBB");

    [Theory]
    [InlineData("A,2000,15,1,-1,1000.5", "negative births")]
    [InlineData("A,2000,15,1,NaN,1000.5", "not a number")]
    [InlineData("A,2000,15,1,1,Infinity", "not a number")]
    [InlineData("A,2000,15,1,1e999,1000.5", "limit")]
    [InlineData("A,2000,15,1,1,10 00.5", "not a number")]
    [InlineData("A,2000,15,1,1,1000,5", "has 7 cells")]
    [InlineData("A,2000,15,1,1", "5 of the header's 6")]
    [InlineData("A,2000,15,0,1,1000.5", "duplicate cell: A 2000, age 15, parity 0 is also on line 2")]
    [InlineData("A,2000,24-20,1,1,1000.5", "not understood")]
    [InlineData("A,2000,999,1,1,1000.5", "limit")]
    [InlineData("A,20000,15,1,1,1000.5", "limits")]
    [InlineData("A,2000,15,20,1,1000.5", "limit")]
    [InlineData("A,2000,15,twins,1,1000.5", "not understood")]
    public void A_bad_row_fails_its_country_alone_unless_it_is_filtered_out(string row, string cause)
    {
        var file = File("a.csv", ParityCsv("A", "B").Swap("A,2000,15,1,117,1000.5", row));
        var problem = Problem(file);
        Assert.Equal(("a.csv", 3), (problem.File, problem.Line));
        Assert.Contains(cause, problem.Message);
        Assert.Equal("B", Assert.Single(Read(file).Countries).Country);

        var onlyB = SourceReader.Read([file], new SourceFilter(new HashSet<string> { "B" }));
        Assert.Empty(onlyB.Failed);
        Assert.Equal(["A"], onlyB.CountriesFilteredOut);
        Assert.Empty(SourceReader.Read([file], new SourceFilter(FromYear: 2001, ToYear: 2001)).Failed);
    }

    [Theory]
    [InlineData("order,births,exposure", "1,3,70|2,4,71", "differs from the 70 on line 2")]
    [InlineData("order,births", "0,3|1,4", "name it parity")]
    [InlineData("parity,births", "1,3|2,4", "no row of parity 0")]
    [InlineData("order,births", "1,3|2+,4|3,1", "also counted in the open order 2+")]
    public void Orders_must_fit_together(string columns, string values, string cause) =>
        Assert.Contains(cause, Problem(File("a.csv", Csv(columns, _ => values))).Message);

    [Fact]
    public void Groups_labelled_by_their_first_age_are_refused() =>
        Assert.Contains(
            "age groups",
            Problem(File("a.csv", "country,year,age,rate\nA,2000,20,0.1\nA,2000,25,0.1\nA,2000,30,0.1\n")).Message
        );

    [Theory]
    [InlineData("0")]
    [InlineData(".")]
    public void Births_need_women_also_across_files(string exposure)
    {
        Assert.Contains(
            "a.csv, line 12: births with no women",
            Problem(File("a.csv", Csv("births,exposure", age => age == 25 ? $"7,{exposure}" : "7,70"))).ToString()
        );
        var across = Problem(
            File("b.csv", Csv("births", _ => "7")),
            File("e.csv", Csv("exposure", age => age == 25 ? exposure : "70"))
        );
        Assert.Matches("^b.csv, line 12: births with no women.* e.csv, line 12", across.ToString());
    }

    [Theory]
    [InlineData("BBB  2001   30")]
    [InlineData("BBB  2001   30   70.25\n")]
    [InlineData("BBB  2001   55+   70.2")]
    [InlineData("AAA  2000   30   70.25\n")]
    [InlineData("\nBB")]
    [InlineData("Total\n")]
    public void A_pooled_file_that_is_cut_off_is_refused(string last) =>
        Assert.Matches(
            @"birthsRR.txt, line \d+: the file is cut off",
            Refusal(File("birthsRR.txt", Pooled.UpTo(last)))
        );

    [Fact]
    public void A_cut_counts_only_if_wanted_rows_may_have_followed()
    {
        Source[] cut = [File("birthsRR.txt", Pooled.UpTo("BBB  2001   30   70.25\n"))];
        Assert.Single(SourceReader.Read(cut, new SourceFilter(new HashSet<string> { "AAA" })).Countries);
        Assert.Throws<RefusedInputException>(() =>
            SourceReader.Read(cut, new SourceFilter(new HashSet<string> { "AAA", "CCC" }))
        );
        Assert.Throws<RefusedInputException>(() => SourceReader.Read(cut, new SourceFilter(ToYear: 2000)));
        Assert.Single(
            SourceReader
                .Read(
                    [File("AAbirthsRR.txt", Hfd("Total", _ => "7.00").UpTo("2001   30"))],
                    new SourceFilter(ToYear: 2000)
                )
                .Countries
        );
    }

    [Fact]
    public void A_lost_row_in_a_pooled_file_fails_its_country() =>
        Assert.Contains(
            "line 16: AAA 2000 lacks age 25",
            Problem(File("birthsRR.txt", Pooled.Swap("AAA  2000   25   70.25\n", ""))).ToString()
        );

    [Fact]
    public void A_countrys_own_broken_file_fails_just_that_country()
    {
        foreach (
            var (text, cause) in new[]
            {
                (Page, "web page"),
                ("", "empty"),
                ("garbled", "header"),
                (Hfd("Total", _ => "7.00").UpTo("2001   30   7.00\n"), "cut off"),
            }
        )
        {
            var reading = Read(File("birthsRR.txt", Pooled), File("BBBbirthsRR.txt", text));
            Assert.Equal("AAA", Assert.Single(reading.Countries).Country);
            Assert.Contains(cause, Assert.Single(reading.Failed).Problems[0].Message);
        }
    }

    [Theory]
    [InlineData("mi.txt", Page, "web page")]
    [InlineData("download.csv", Page, "web page")]
    [InlineData("download.csv", "", "empty")]
    [InlineData("exposRR.txt", "Code Yaer Age Exposure\nAAA 2000 12 5.00", "header")]
    public void A_failed_download_in_a_folder_is_refused(string name, string text, string cause)
    {
        using var folder = new TempFolder();
        folder.Write("birthsRR.txt", Pooled);
        folder.Write(name, text);
        Assert.Matches($"{name}, line 1: .*{cause}", Refusal(new Source(folder.Root)));
    }

    [Fact]
    public void A_CSV_cut_between_rows_shows_against_the_nearest_year()
    {
        Assert.Contains("cut off", Problem(File("a.csv", ParityCsv("A").UpTo("A,2001,40,2,143,1000.5\n"))).Message);
        Assert.Contains("cut off", Refusal(File("a.csv", ParityCsv("A", "B").UpTo("B,2001,40,2,143,1000.5\n"))));
        Assert.Contains(
            "B 2001 lacks rows",
            Problem(
                File("a.csv", ParityCsv("A", "B").Without(l => l.StartsWith("B,2001,30,", StringComparison.Ordinal)))
            ).Message
        );
    }

    [Fact]
    public void Limits_are_refused()
    {
        Assert.Contains(
            "limit of 100,000 characters",
            Refusal(File("a.csv", ParityCsv("A") + new string('1', 200_000)))
        );
        Assert.Contains("limit of 100,000 characters", Refusal(File("a.csv", new string('1', 200_000))));
        Assert.Contains("limit of 1,000 columns", Refusal(File("a.csv", ParityCsv("A") + new string(',', 2000))));
    }

    [Fact]
    public void Nothing_usable_is_refused_with_the_reason()
    {
        using var folder = new TempFolder();
        folder.Write("notes.txt", "hello");
        Assert.Contains("notes.txt: no header", Refusal(new Source(folder.Root)));
        Assert.Contains("no such file", Refusal(new Source(folder["absent"])));
        Source[] file = [File("a.csv", ParityCsv("A", "B"))];
        Assert.Contains(
            "Choose among A, B",
            Assert
                .Throws<RefusedInputException>(() =>
                    SourceReader.Read(file, new SourceFilter(new HashSet<string> { "C" }))
                )
                .Message
        );
        Assert.Contains(
            "years 1950-1960",
            Assert
                .Throws<RefusedInputException>(() => SourceReader.Read(file, new SourceFilter(null, 1950, 1960)))
                .Message
        );
    }
}
