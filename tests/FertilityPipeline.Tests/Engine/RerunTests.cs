using System.Text.Json;

namespace FertilityPipeline.Tests.Engine;

public sealed class RerunTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void A_second_run_computes_nothing_and_makes_no_release_even_if_the_rows_are_shuffled()
    {
        var first = _database.Run();
        var files = _database.Files("");
        var lines = File.ReadAllLines(_database.Input);
        File.WriteAllLines(_database.Input, [lines[0], .. lines.Skip(1).Reverse()]);
        var second = _database.Run();

        Assert.Equal(
            (first.Release, 0, first.Jobs("computed")),
            (second.Release, second.Jobs("computed"), second.Jobs("reused"))
        );
        Assert.Equal(files, _database.Files(""));
    }

    [Fact]
    public void A_change_to_one_country_recomputes_that_country_and_the_comparison()
    {
        var old = _database.Run().Release;
        var before = _database.Csv("period");
        _database.Edit("B,1995,30,0,", _ => "B,1995,30,0,40000,250000");

        Assert.Equal([null, "B"], Computed().Select(job => job.Country).Distinct().Order());
        Assert.NotEqual(old, _database.Current());
        Assert.Equal(before, _database.Csv("period", "--release", old));
        Assert.Equal(
            _database.Csv("period", "--release", old, "--countries", "A"),
            _database.Csv("period", "--countries", "A")
        );
        Assert.NotEqual(before, _database.Csv("period"));

        _database.Restore();
        Assert.Empty(Computed());
        Assert.Equal(old, _database.Current());
    }

    [Theory]
    [InlineData("intensities.min_exposure=5000", "ingest", null)]
    [InlineData("table.open_parity=3", "ingest", null)]
    [InlineData("smoothing.nvr=100", "adjust", "ingest")]
    [InlineData("smoothing.nvr_variance=100", "adjust", "ingest")]
    [InlineData("adjustment.variance=false", "adjust", "ingest")]
    [InlineData("adjustment.min_ages=[25]", "adjust", "ingest")]
    [InlineData("adjustment.max_age=35", "adjust", "ingest")]
    [InlineData("table.convention=half-year", "table", "adjust")]
    [InlineData("scenarios.slow.gamma=0.05", "project", "table")]
    public void A_changed_setting_recomputes_from_the_stage_that_reads_it_and_gives_what_a_fresh_run_gives(
        string setting,
        string computed,
        string? reused
    )
    {
        using var fresh = new SmallDatabase();
        _database.Run("--countries", "A");
        var before = _database.Csv("cohort");
        var stages = Computed("--countries", "A", "--set", setting).Select(job => job.Stage).ToList();
        fresh.Run("--countries", "A", "--set", setting);

        Assert.Contains(computed, stages);
        Assert.DoesNotContain(reused, stages);
        Assert.NotEqual(before, _database.Csv("cohort"));
        Assert.All(["period", "cohort"], table => Assert.Equal(fresh.Csv(table), _database.Csv(table)));
    }

    [Fact]
    public void Packing_and_threads_never_change_a_result()
    {
        string[] baseYears = ["--set", "projection.base_years=[1994,1999,2001]"];
        var whole = _database.Run(["--threads", "1", .. baseYears]);
        var packed = Fertility.Run(
            _database.Input,
            _database.Folder["packed"],
            ["--threads", "7", "--set", "jobs.years_per_job=1", .. baseYears]
        );
        Assert.True(packed.Jobs("computed") > whole.Jobs("computed") + 20);
        Assert.Equal(whole.Release, packed.Release);
        Assert.All(["period", "cohort", "schedules"], table =>
            Assert.Equal(_database.Csv(table), Fertility.Csv(_database.Folder["packed"], table))
        );
    }

    [Fact]
    public void Choosing_indicators_or_years_gives_the_figures_of_a_full_run_on_that_input()
    {
        using var cut = new SmallDatabase();
        Assert.All(["A,2000", "A,2001", "B,2000", "B,2001"], prefix => cut.Edit(prefix, _ => null));
        cut.Run();
        _database.Run("--years", "1990-1999", "--indicators", "tfr,pf,ccf");
        Assert.Equal(cut.Csv("period", "--indicators", "tfr,pf"), _database.Csv("period"));
        Assert.Equal(cut.Csv("cohort", "--indicators", "ccf"), _database.Csv("cohort"));
    }

    [Theory]
    [InlineData("--countries", "A")]
    [InlineData("--indicators", "tfr")]
    [InlineData("--years", "1990-1998")]
    public void A_run_that_would_narrow_the_database_needs_replace(string option, string value)
    {
        var whole = _database.Run().Release;
        Assert.Contains("--replace", _database.Try("run", option, value).WithStatus(2).Error, StringComparison.Ordinal);
        Assert.Equal(whole, _database.Current());
        Assert.NotEqual(whole, _database.Run(option, value, "--replace").Release);
        Assert.Equal(whole, _database.Run().Release);
    }

    private List<(string Stage, string? Country)> Computed(params string[] options)
    {
        var before = _database.Files("artifacts");
        _database.Run(options);
        return
        [
            .. _database
                .Files("artifacts")
                .Except(before)
                .Select(file =>
                    (
                        Path.GetFileName(Path.GetDirectoryName(file))!,
                        JsonDocument.Parse(File.ReadAllText(file)).RootElement.GetProperty("country").GetString()
                    )
                ),
        ];
    }
}
