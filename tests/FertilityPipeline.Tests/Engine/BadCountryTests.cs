namespace FertilityPipeline.Tests.Engine;

public sealed class BadCountryTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData("B,1995,30,0,", "B,1995,30,0,-3,1000", 0, "negative")]
    [InlineData("B,1995,30,0,", "B,1995,30,0,3,1000\nB,1995,30,0,4,1000", 1, "line")]
    [InlineData("B,1995,30,0,", "B,1995,30,0,many,1000", 0, "many")]
    [InlineData("B,1995,30,", null, 0, "no women")]
    public void A_bad_country_is_left_out_with_its_file_line_and_cause_and_the_others_go_on(
        string prefix,
        string? row,
        int linesLater,
        string cause
    )
    {
        var line = _database.Edit(prefix, old => row ?? old[..old.LastIndexOf(',')] + ",0") + linesLater;
        var run = _database.Try("run").WithStatus(3);

        Assert.Equal("B", run.Json.GetProperty("failed_countries").EnumerateArray().Single().GetString());
        Assert.Equal(1, run.Jobs("failed"));
        Assert.Matches(Invariant($@"input\.csv\D+{line}\D.*{cause}"), run.Error);
        Assert.Equal(["A"], _database.Table("comparison").Select(year => year.Country).Distinct());
        Assert.Contains(_database.Table("quality"), note =>
            note.Country == "B"
            && note["severity"] == "error"
            && run.Error.Contains(note["message"], StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("B,1995,30,0,", "B,1995,30,0,-3,1000")]
    [InlineData("B,", null)]
    public void A_country_that_fails_or_vanishes_keeps_its_last_good_observations_under_todays_settings(
        string prefix,
        string? row
    )
    {
        var good = _database.Run("--nvr", "100").Release;
        _database.Run();
        _database.Edit(prefix, _ => row);
        _database.Try("run").WithStatus(3);
        var stale = _database.Try("run", "--nvr", "100").WithStatus(3).Release;

        foreach (var table in new[] { "period", "cohort", "schedules", "comparison" })
        {
            var rows = _database.Table(table);
            Assert.All(rows, figure => Assert.Equal(figure.Country == "B", figure.Flags.Contains("stale")));
            Assert.Equal(
                _database.Csv(table, "--release", good),
                _database
                    .Csv(table)
                    .Replace(";stale", "", StringComparison.Ordinal)
                    .Replace("stale", "", StringComparison.Ordinal)
            );
        }

        Assert.Equal(stale, _database.Try("run", "--nvr", "100").WithStatus(3).Release);
        _database.Try("run", "--replace").WithStatus(row is null ? 0 : 3);
        Assert.DoesNotContain(_database.Table("comparison"), year => year.Country == "B");
        _database.Restore();
        Assert.Equal(good, _database.Run("--nvr", "100").Release);
    }

    [Fact]
    public void Other_sources_do_not_inherit_stale_countries()
    {
        _database.Run();
        _database.Edit("B,", _ => null);
        File.Move(_database.Input, _database.Folder["other.csv"]);
        Assert.Contains(
            "lack B",
            Fertility.Run(_database.Folder["other.csv"], _database.Out, SmallDatabase.LastBaseYear).Error,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(_database.Table("comparison"), year => year.Country == "B");
    }

    [Fact]
    public void A_country_that_fails_in_a_job_does_not_stop_the_others()
    {
        File.WriteAllLines(
            _database.Folder["intensities.csv"],
            [
                "country,year,age,parity,intensity",
                .. from age in Enumerable.Range(15, 35)
                from parity in Enumerable.Range(0, 4)
                select Invariant($"C,2000,{age},{parity},0.05"),
            ]
        );
        var run = _database
            .Try("run", _database.Folder["intensities.csv"], "--set", "table.open_parity=2")
            .WithStatus(3);
        Assert.Contains("cannot be pooled", run.Error, StringComparison.Ordinal);
        Assert.Equal(["A", "B"], _database.Table("comparison").Select(year => year.Country).Distinct());
    }

    [Theory]
    [InlineData("web page")]
    [InlineData("cut off")]
    public void A_failed_download_of_all_countries_publishes_nothing(string cause)
    {
        var release = _database.Run().Release;
        var text = File.ReadAllText(_database.Input);
        File.WriteAllText(
            _database.Input,
            cause == "web page"
                ? "<!DOCTYPE html>\n<html><body>Please log in</body></html>"
                : text[..(text.IndexOf("\nB,1995,30,0,", StringComparison.Ordinal) + 9)]
        );
        Assert.Matches($@"input\.csv.*{cause}", _database.Try("run").WithStatus(2).Error);
        Assert.Equal(release, _database.Current());
    }

    [Fact]
    public void If_every_country_is_bad_nothing_is_written()
    {
        Assert.All(["A,1995,30,0,", "B,1995,30,0,"], prefix => _database.Edit(prefix, _ => prefix + "-1,5"));
        _database.Try("run").WithStatus(2);
        Assert.Empty(_database.Files(""));
    }
}
