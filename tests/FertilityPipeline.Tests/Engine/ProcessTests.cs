using System.Diagnostics;

namespace FertilityPipeline.Tests.Engine;

/// <summary>Real processes that are killed, or that race each other.</summary>
public sealed class ProcessTests : IDisposable
{
    private const int Killed = 128 + 9;

    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void A_run_killed_at_any_point_leaves_a_whole_release_and_the_next_run_resumes()
    {
        var old = _database.Run().Release;
        var oldPeriod = _database.Csv("period");
        string[] changed = ["--set", "table.open_parity=3", "--threads", "1"];
        var expected = Fertility.Run(_database.Input, _database.Folder["clean"], changed);
        var newPeriod = Fertility.Csv(_database.Folder["clean"], "period");

        var kills = 0;
        foreach (var folder in new[] { "artifacts/ingest", "artifacts/table", "artifacts/compare", "releases" })
        {
            kills +=
                KillOnNewFile(folder, ["run", _database.Input, "--out", _database.Out, .. changed]) == Killed ? 1 : 0;
            Assert.Equal(_database.Current() == old ? oldPeriod : newPeriod, _database.Csv("period"));
            Assert.NotEmpty(_database.Table("comparison"));
        }

        var resumed = Fertility.Run(_database.Input, _database.Out, changed);
        Assert.True(kills >= 2);
        Assert.Equal((0, expected.Jobs("computed")), (resumed.Jobs("computed"), resumed.Jobs("reused")));
        Assert.Equal(expected.Release, resumed.Release);
    }

    [Fact]
    public void A_killed_sweep_resumes_with_the_settings_that_it_had_finished()
    {
        string[] grid = ["--nvr", "3:3000:log1000", "--indicators", "gamma", "--threads", "1"];
        Assert.Equal(
            Killed,
            KillOnNewFile("artifacts/sweep", ["sweep", _database.Input, "--out", _database.Out, .. grid])
        );
        var finished = _database.Files("artifacts/sweep").Length;
        var resumed = Fertility.Sweep(_database.Input, _database.Out, grid);
        var clean = Fertility.Sweep(_database.Input, _database.Folder["clean"], grid);

        Assert.Equal(clean.Release, resumed.Release);
        Assert.InRange(resumed.Jobs("computed"), 1, clean.Jobs("computed") - finished);
    }

    [Fact]
    public void Processes_on_one_folder_do_not_corrupt_it()
    {
        string[] common = [_database.Input, "--out", _database.Out, "--json", .. SmallDatabase.LastBaseYear];
        Process[] processes =
        [
            Fertility.Start(["run", .. common]),
            Fertility.Start(["run", .. common, "--nvr", "100"]),
            Fertility.Start(["sweep", .. common, "--nvr", "10,100"]),
        ];
        var results = processes.Select(process => process.Finish()).ToList();
        var releases = results.Select(result => result.WithStatus(0).Release).ToList();

        Assert.Contains(_database.Current(), releases[..2]);
        Assert.Equal(releases[2], _database.Current("sweep"));
        foreach (var (release, nvr) in releases.Zip(["30", "100"]))
        {
            Fertility.Run(_database.Input, _database.Folder["clean"], ["--nvr", nvr, .. SmallDatabase.LastBaseYear]);
            Assert.All(["period", "cohort"], table =>
                Assert.Equal(
                    Fertility.Csv(_database.Folder["clean"], table),
                    _database.Csv(table, "--release", release)
                )
            );
            Assert.Equal(0, _database.Run("--nvr", nvr).Jobs("computed"));
        }
    }

    /// <summary>Sends SIGKILL as soon as the folder gains a file, and returns the exit status.</summary>
    private int KillOnNewFile(string folder, string[] arguments)
    {
        var before = _database.Files(folder).Length;
        var process = Fertility.Start(arguments);
        while (!process.HasExited && _database.Files(folder).Length == before)
        {
            Thread.Sleep(2);
        }

        process.Kill();
        return process.Finish().Status;
    }
}
