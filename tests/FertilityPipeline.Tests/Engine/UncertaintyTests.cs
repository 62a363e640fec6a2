namespace FertilityPipeline.Tests.Engine;

public sealed class UncertaintyTests(ITestOutputHelper output) : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void Intervals_of_PF_cover_the_truth_in_populations_of_Icelands_size()
    {
        var input = Fertility.Simulate(
            _database.Folder["simulated"],
            "--countries",
            "30",
            "--years",
            "1990-2009",
            "--women",
            "2200",
            "--noise"
        );
        Fertility.Run(input, _database.Out, "--indicators", "pf", "--set", "uncertainty.draws=59");
        var truth = Row.Parse(File.ReadAllText(_database.Folder["simulated/truth.csv"]))
            .Where(row => row is { Indicator: "pf", Order: "all" })
            .ToDictionary(row => (row.Country, row.Year), row => row.Value);
        var rows = _database.Table("period").FindAll(row => row.Order == "all");
        var covered = rows.Count(row =>
            row.Number("lower") <= truth[(row.Country, row.Year)]
            && truth[(row.Country, row.Year)] <= row.Number("upper")
        );
        output.WriteLine($"{covered} of {rows.Count} covered");
        Assert.Equal(600, rows.Count);
        Assert.InRange(covered / 600.0, 0.85, 0.95);
    }

    [Theory]
    [InlineData("0.9", 1.645)]
    [InlineData("0.5", 0.674)]
    public void The_interval_of_a_count_is_the_Poisson_one(string level, double deviations)
    {
        _database.Run(
            "--indicators",
            "births",
            "--set",
            "uncertainty.draws=400",
            "--set",
            $"uncertainty.level={level}"
        );
        var halfWidths = _database
            .Table("period")
            .Select(row => (row.Number("upper") - row.Number("lower")) / 2 / Math.Sqrt(row.Value!.Value));
        Assert.Equal(deviations, halfWidths.Average(width => width!.Value), 0.03);
    }

    [Fact]
    public void A_pooled_year_varies_as_the_mean_of_its_window()
    {
        var input = _database.Folder.Write(
            "histories.csv",
            "country,woman,born,observed_until,child_born\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 4000)
                        .Select(woman => $"X,{woman},{1930 + (woman % 40)}-06,2001-01,{1955 + (woman % 40)}-03\n")
                )
        );
        Fertility.Run(
            input,
            _database.Out,
            "--indicators",
            "births",
            "--set",
            "uncertainty.draws=400",
            "--set",
            "histories.pool_years=5"
        );
        var rows = _database
            .Table("period")
            .FindAll(row => row is { Order: "all", Year: >= 1974 and < 1990, Value: 100 });
        Assert.Equal(16, rows.Count);

        // A window has the births of 500 of the 4,000 women who are drawn.
        Assert.Equal(
            1.645 * Math.Sqrt(500 * (1 - (500 / 4000.0))) / 5,
            rows.Average(row => (row.Number("upper") - row.Number("lower"))!.Value / 2),
            0.25
        );
    }

    [Theory]
    [InlineData(9, "The range of 9 draws covers 80%, not 90%. Set uncertainty.draws to at least 19.")]
    [InlineData(19, null)]
    public void Too_few_draws_for_the_level_are_a_warning(int draws, string? warning)
    {
        _database.Run("--countries", "A", "--indicators", "births", "--set", $"uncertainty.draws={draws}");
        Assert.Equal(warning, _database.Table("quality").Find(row => row["check"] == "too_few_draws")?["message"]);
    }

    [Fact]
    public void Draws_depend_on_the_seed_and_on_nothing_of_how_they_are_run()
    {
        string Period(params string[] options)
        {
            using var folder = new TempFolder();
            Fertility.Run(
                _database.Input,
                folder.Root,
                [.. SmallDatabase.LastBaseYear, "--set", "uncertainty.draws=20", .. options]
            );
            return Fertility.Csv(folder.Root, "period", "--countries", "B", "--indicators", "tfr,pf");
        }

        var first = Period("--threads", "1");
        Assert.All(Row.Parse(first), row => Assert.True(row.Number("lower") < row.Number("upper")));
        Assert.Equal(first, Period("--threads", "4", "--set", "jobs.years_per_job=1"));
        Assert.Equal(first, Period("--countries", "B", "--indicators", "tfr,pf"));
        Assert.NotEqual(first, Period("--set", "uncertainty.seed=2"));
    }

    [Fact]
    public void Draws_that_do_not_converge_are_counted()
    {
        var input = Fertility.Simulate(
            _database.Folder["simulated"],
            "--countries",
            "4",
            "--years",
            "1990-2004",
            "--women",
            "1000",
            "--noise"
        );
        Fertility.Run(
            input,
            _database.Out,
            "--indicators",
            "gamma",
            "--nvr",
            "1",
            "--set",
            "adjustment.solver=plain",
            "--set",
            "uncertainty.draws=20"
        );
        var lost = Fertility
            .Table(_database.Out, "resample", "--stage", "resample")
            .GroupBy(row => row.Country)
            .ToDictionary(rows => rows.Key, rows => rows.Max(row => 20 - row.Integer("draws")));
        Assert.Contains(lost.Values, count => count > 0);
        Assert.All(lost, country =>
            Assert.InRange(
                int.Parse(
                    _database
                        .Table("quality")
                        .Single(row => row.Country == country.Key && row["check"] == "draws")["message"]
                        .Split(" of 20 draws")[0],
                    null
                ),
                country.Value,
                20
            )
        );
    }

    [Fact]
    public void Intensities_without_counts_get_no_interval()
    {
        var input = _database.Folder.Write(
            "intensities.csv",
            "country,year,age,parity,intensity\n"
                + string.Concat(
                    from year in Enumerable.Range(2000, 6)
                    from age in Enumerable.Range(15, 35)
                    from parity in Enumerable.Range(0, 2)
                    select $"X,{year},{age},{parity},0.05\n"
                )
        );
        Fertility.Run(input, _database.Out, "--indicators", "pf", "--set", "uncertainty.draws=20");
        Assert.All(_database.Table("period"), row => Assert.True(row.Value is not null && row.Number("lower") is null));
        Assert.Contains(_database.Table("quality"), row =>
            row["message"].Contains("2000-2005 have no counts", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_expected_revision_is_the_mean_of_those_that_earlier_runs_underwent()
    {
        List<Row> Pf(int until)
        {
            _database.Run("--replace", "--countries", "A", "--indicators", "pf", "--years", $"-{until}");
            return _database.Table("period").FindAll(row => row.Order == "all");
        }

        // Five years are the shortest series, and 1996 is the last year that is no longer flagged.
        var today = Pf(2001);
        int[] ends = [1994, 1995, 1996];
        var revisions = ends.Select(end =>
            Math.Abs(Pf(end)[^1].Value!.Value - today.Single(row => row.Year == end).Value!.Value)
        );
        Assert.Equal(revisions.Average(), today[^1].Number("expected_revision")!.Value, 1e-12);
        Assert.All(today, row =>
            Assert.Equal(row.Flags.Contains("end_of_series"), row.Number("expected_revision") > 0)
        );
        Assert.Null(Pf(2000)[^1].Number("expected_revision"));
    }
}
