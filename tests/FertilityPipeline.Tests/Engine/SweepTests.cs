using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Tests.Engine;

public sealed class SweepTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData("smoothing.nvr=3,auto", "adjustment.variance=true,false")]
    [InlineData("table.open_parity=2,data", "table.convention=papers,hfd")]
    [InlineData("intensities.min_exposure=5,5000", "adjustment.min_ages=[15,18],[25]")]
    [InlineData("scenarios.own.gamma=0,0.1", "smoothing.nvr_variance=nvr,1000")]
    public void A_setting_gives_the_same_bits_in_a_sweep_as_in_a_run(string axis, string otherAxis)
    {
        var pipeline = _database.Folder.Write(
            "pipeline.yaml",
            """
            sources: [input.csv]
            indicators: [tfr, gamma, delta, pf, patfr, tempo_effect, tf_continues, childless, ccf, mab]
            projection: {base_years: [1999]}
            countries:
              B: {adjustment: {max_age: 38}, breaks: [{year: 1995, reason: Simulated}]}
            """
        );
        Fertility.Sweep(pipeline, _database.Out, "--set", axis, "--set", otherAxis);
        var settings = _database.Table("settings").Select(row => row["setting"]).ToList();
        Assert.Equal(4, settings.Count);
        foreach (var setting in settings)
        {
            Fertility.Run(
                pipeline,
                _database.Folder["run"],
                [.. setting.Split(';').SelectMany(pair => new[] { "--set", pair })]
            );
            foreach (var table in new[] { "period", "cohort", "convergence" })
            {
                var swept = _database.Table(table).Where(row => row["setting"] == setting || row["setting"] == "all");
                Assert.Equal(WithoutSetting(Fertility.Table(_database.Folder["run"], table)), WithoutSetting(swept));
            }
        }
    }

    [Fact]
    public void A_wider_grid_and_a_new_axis_compute_only_the_new_settings()
    {
        _database.Sweep("--nvr", "10,100");
        Assert.Equal(0, _database.Sweep("--nvr", "100,1e1").Jobs("computed"));
        Assert.Equal(0, NewSettings("--nvr", "100"));
        Assert.Equal(2 * 1, NewSettings("--nvr", "10:1000:log3"));
        Assert.Equal(2 * 3, NewSettings("--nvr", "10:1000:log3", "--set", "adjustment.variance=true,false"));

        var fresh = _database.Folder["fresh"];
        Fertility.Sweep(
            _database.Input,
            fresh,
            "--nvr",
            "10,100,1000",
            "--set",
            "adjustment.variance=false,true",
            "--threads",
            "1"
        );
        Assert.All(["period", "convergence", "sensitivity", "settings"], table =>
            Assert.Equal(Fertility.Csv(fresh, table), _database.Csv(table))
        );
        Assert.Equal("adjustment.variance=false;smoothing.nvr=10,10,false", _database.Table("settings")[0].ToString());
    }

    [Fact]
    public void What_depends_on_no_axis_is_stored_once_as_all()
    {
        _database.Sweep("--nvr", "10,100", "--indicators", "tfr,patfr,pf,ccf");
        Assert.All(_database.Table("period"), row => Assert.Equal(row.Indicator != "pf", row["setting"] == "all"));
        Assert.All(_database.Table("cohort").Where(row => row["method"] is "freeze" or "stops"), row =>
            Assert.Equal(row["method"] == "freeze", row["setting"] == "all")
        );
    }

    [Fact]
    public void An_axis_wins_over_a_countrys_own_setting_so_that_its_label_is_true()
    {
        _database.Sweep("--nvr", "10,20", "--set", "countries.B.smoothing.nvr=100");
        Assert.All(_database.Table("convergence"), row => Assert.Equal($"smoothing.nvr={row["nvr"]}", row["setting"]));
    }

    [Fact]
    public void A_sweep_never_displaces_the_run()
    {
        var run = _database.Run().Release;
        var period = _database.Csv("period");
        var sweep = _database.Sweep("--nvr", "10,100", "--countries", "A").Release;

        Assert.Equal((run, sweep), (_database.Current(), _database.Current("sweep")));
        Assert.Equal(period, _database.Csv("period"));
        Assert.NotEmpty(_database.Table("sensitivity"));
        Assert.Equal(
            ["delta", "gamma", "pf", "tempo_effect", "tfr_ko"],
            _database.Table("period", "--release", "sweep").Select(row => row.Indicator).Distinct()
        );
        Assert.All(["cohort", "schedules"], table => Assert.Empty(_database.Files($"releases/{sweep}/{table}")));
    }

    [Fact]
    public void A_setting_that_does_not_converge_stops_nothing_and_is_left_out_of_the_sensitivity()
    {
        var sweep = Fertility
            .Call(
                "sweep",
                Hfd2014.Input,
                "--out",
                _database.Out,
                "--countries",
                "SWE,BGR",
                "--nvr",
                "0.1,1,3,10,100",
                "--set",
                "adjustment.solver=plain"
            )
            .WithStatus(0);
        Assert.Contains("not converged", sweep.Out, StringComparison.Ordinal);
        var cells = _database.Table("period").ToLookup(row => (row.Country, row.Year, row.Indicator, row.Order));
        var sensitivity = _database.Table("sensitivity");
        Assert.Equal(cells.Count, sensitivity.Count);
        Assert.Contains(sensitivity, row => row["settings_converged"] is "2" or "4");
        foreach (var row in sensitivity)
        {
            var cell = cells[(row.Country, row.Year, row.Indicator, row.Order)].ToList();
            var values = cell.Select(figure => figure.Value).OfType<double>().ToList();
            Assert.All(cell, figure => Assert.Equal(figure.Value is null, figure.Flags.Contains("not_converged")));
            Assert.Equal((values.Count, 5), (row.Integer("settings_converged"), row.Integer("settings_total")));
            Assert.Equal((values.Min(), values.Max()), (row.Number("min"), row.Number("max")));
            Assert.Equal(values.Median(), row.Number("median")!.Value, 1e-15);
        }
    }

    [Fact]
    public void A_large_grid_is_one_sorted_dataset_in_few_files_whatever_the_threads()
    {
        string[] grid = ["--nvr", "3:3000:log600", "--indicators", "gamma"];
        var release = _database.Sweep([.. grid, "--threads", "5"]).Release;
        Assert.Equal(
            release,
            Fertility
                .Sweep(
                    _database.Input,
                    _database.Folder["alone"],
                    [.. grid, "--threads", "1", .. SmallDatabase.LastBaseYear]
                )
                .Release
        );
        Assert.InRange(_database.Files("").Length, 1, 100);

        using var reader = new DuckDb(_database.Out, "sweep");
        Assert.Equal(
            600 * 2 * 12 * 5,
            reader.Count(
                """
                (SELECT DISTINCT country, year, "order", nvr FROM period JOIN settings USING (setting)
                 WHERE value IS NOT NULL)
                """
            )
        );
        Assert.Equal(
            reader.Numbers("SELECT value FROM period ORDER BY country, year, indicator, \"order\", setting"),
            reader.Numbers("SELECT value FROM period")
        );
        Gaps.AtMost(
            1e-9,
            "log spacing",
            Enumerable.Range(0, 600).Select(i => Math.Log(3) + (i * Math.Log(1000) / 599)),
            reader.Numbers("SELECT ln(nvr) FROM settings ORDER BY nvr")
        );
    }

    [Fact]
    public void An_estimated_NVR_is_recorded_for_each_series_and_converges_on_real_data()
    {
        Fertility.Run(Path.Combine(Hfd2014.Input, "mi.txt"), _database.Out, "--nvr", "auto", "--indicators", "gamma");
        var series = _database.Table("convergence").Where(row => row["status"] != "short_series").ToList();
        Assert.Equal(70, series.Count(row => row["status"] == "converged"));
        Assert.All(series, row =>
            Assert.All(["nvr", "nvr_variance"], column => Assert.InRange(row.Number(column)!.Value, 3, 1e5))
        );
        Assert.True(series.DistinctBy(row => row["nvr"]).Count() > 10);
    }

    [Theory]
    [InlineData("1000000000 settings", "--nvr", "1:10:log1000000000")]
    [InlineData("1000000 settings", "--nvr", "1:10:log1000", "--set", "smoothing.nvr_variance=1:10:log1000")]
    [InlineData("3:3000:log50", "--nvr", "10:1:log5")]
    [InlineData("'0'", "--nvr", "0,10")]
    [InlineData("must be above", "--set", "adjustment.max_age=20,45")]
    [InlineData("needs an axis")]
    public void A_grid_that_is_too_large_or_wrong_is_refused_before_anything_is_written(
        string message,
        params string[] grid
    )
    {
        Assert.Contains(message, _database.Try("sweep", grid).WithStatus(2).Error, StringComparison.Ordinal);
        Assert.Empty(_database.Files(""));
    }

    /// <summary>Also without the measures of uncertainty, which a sweep does not compute.</summary>
    private static List<string> WithoutSetting(IEnumerable<Row> rows) =>
        [
            .. rows.Select(row => row.Without("setting", "lower", "upper", "expected_revision"))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The settings that a sweep computes, counted once for each country.</summary>
    private int NewSettings(params string[] grid)
    {
        var before = _database.Files("artifacts");
        _database.Sweep(grid);
        return _database
            .Files("artifacts")
            .Except(before)
            .Sum(file =>
                JsonDocument.Parse(File.ReadAllText(file)).RootElement.GetProperty("variants").GetArrayLength()
            );
    }
}
