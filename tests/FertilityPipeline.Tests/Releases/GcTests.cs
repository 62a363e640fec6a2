using FertilityPipeline.Storage;
using FertilityPipeline.Tests.Cluster;
using FertilityPipeline.Tests.Sources.Downloads;

namespace FertilityPipeline.Tests.Releases;

public sealed class GcTests : IDisposable
{
    private static readonly string[] Tfr = ["--indicators", "tfr"];

    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void WhatIsLeftIsWhatAFreshRunWrites()
    {
        IEnumerable<string> Contents(string output) =>
            Directory
                .GetFileSystemEntries(output, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(output, path))
                .Order(StringComparer.Ordinal);
        var old = _database.Run(Tfr).Release;
        Revise();
        var before = _database.Files("");

        var dry = _database.Json("gc", "--keep", "0", "--dry-run").Json;
        Assert.Equal(before, _database.Files(""));
        var real = _database.Json("gc", "--keep", "0").Json;

        Assert.Equal(old, real.GetProperty("removed_releases").EnumerateArray().Single().GetString());
        Assert.All([dry, real], result =>
            Assert.Equal(before.Length - _database.Files("").Length, result.GetProperty("removed_files").GetInt32())
        );
        Fertility.Run(_database.Input, _database.Folder["fresh"], [.. SmallDatabase.LastBaseYear, .. Tfr]);
        Assert.Equal(Contents(_database.Folder["fresh"]), Contents(_database.Out));
        Assert.Equal(0, _database.Run(Tfr).Jobs("computed"));
    }

    [Fact]
    public void NamedRecentComparedAndCandidateReleasesStayWhole()
    {
        string[] ids = [_database.Run(Tfr).Release, Revise(), Revise(), Revise(), Revise(), Revise("--candidate")];
        _database.Json("releases", "name", ids[0], "first");
        _database.Json("diff", ids[1], "run");

        Assert.Empty(_database.Json("gc").Json.GetProperty("removed_releases").EnumerateArray());
        Assert.Equal(
            ids[2],
            _database
                .Json("gc", "--keep", "1")
                .Json.GetProperty("removed_releases")
                .EnumerateArray()
                .Single()
                .GetString()
        );

        Assert.Equal(6, _database.Json("verify", "--recompute").Json.GetProperty("releases").GetArrayLength());
        _database.Json("releases", "rollback");
        Assert.Contains(
            "no longer stored",
            _database.Do("releases", "rollback").WithStatus(2).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void UnknownFilesAndLastGoodDownloadsStay()
    {
        _database.Run(Tfr);
        var store = new ArtifactStore(new FolderStore(_database.Out));
        var rows = new Frame(new TableSchema("future", 0, [ColumnSpec.Text("a")]));
        rows.Add("b");
        store.Commit(
            new Artifact(
                1,
                $"future/{new string('0', 32)}",
                null,
                new Dictionary<string, string>(),
                [],
                [],
                new Dictionary<string, StoredFile> { ["future"] = store.Save(rows) }
            )
        );
        var (lastGood, older) = (new string('a', 64), new string('b', 64));
        _database.Folder.Write("out/snapshots/sources/one.json", $$"""{"sha256": "{{lastGood}}"}""");
        Array.ForEach(
            [
                "notes.txt",
                "objects/ab/mine.parquet",
                "releases/copy/period/part-0.parquet",
                $"snapshots/data/{lastGood}",
            ],
            file => _database.Folder.Write($"out/{file}", "x")
        );
        var before = _database.Files("");
        _database.Folder.Write($"out/snapshots/data/{older}", "x");

        _database.Json("gc", "--keep", "0");

        Assert.Equal(before, _database.Files(""));
    }

    [Fact]
    public void TheDownloadsOfANamedReleaseAndOfAnOfflineRerunStay()
    {
        using var server = new MockServer(_ => MockAnswer.Of(200, File.ReadAllText(_database.Input)));
        var pipeline = _database.Folder.Write(
            "p.yaml",
            $"indicators: [tfr]\nsources: [{{url: '{server.Url}/a.csv', attempts: 1}}]"
        );
        var ids = Enumerable
            .Range(0, 3)
            .Select(_ =>
            {
                _database.Scale("A,1998,", 1.04);
                return Fertility.Run(pipeline, _database.Out).Release;
            })
            .ToList();
        _database.Json("releases", "name", ids[0], "first");
        _database.Json("releases", "promote", "first");

        Assert.Equal(2, _database.Json("gc", "--keep", "0").Json.GetProperty("removed_releases").GetArrayLength());

        Assert.Equal(2, _database.Files("snapshots/data").Length);
        _database.Json("verify");
        Assert.Equal(ids[2], Fertility.Run(pipeline, _database.Out, "--offline").Release);
        Array.ForEach(_database.Files("snapshots/data"), ReleaseSupport.FlipBit);
        Assert.Contains(
            "It is the download of",
            _database.Do("verify", "--release", "first").WithStatus(1).Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("manifest.json")]
    [InlineData("names.json")]
    [InlineData("current.json")]
    [InlineData("history.json")]
    public void NothingGoesWhileItIsUnknownWhatIsNeeded(string damaged)
    {
        _database.Json("releases", "name", _database.Run(Tfr).Release, "first");
        Revise();
        Revise();
        File.WriteAllText(_database.Files("", damaged)[0], "{");
        var before = _database.Files("");

        _database.Do("gc", "--keep", "0").WithStatus(1);

        Assert.Equal(before, _database.Files(""));
        _database.Do("verify").WithStatus(1);
    }

    /// <summary>
    /// The test's own lease stands for a gc, so the process is caught before it has read or written anything.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AProcessThatHasWrittenNothingYetKeepsOldArtifactsUnlessItIsKilled(bool isKilled)
    {
        var old = _database.Run(Tfr).Release;
        Revise();
        _database.Restore();
        var files = new FolderStore(_database.Out);
        using var gc = Lease.ToCollect(files);
        var process = Fertility.Start([
            "run",
            _database.Input,
            "--out",
            _database.Out,
            "--json",
            .. SmallDatabase.LastBaseYear,
            .. Tfr,
        ]);
        Machine.WaitUntil(() => gc.Others().Count == 1, "the run has a lease", () => "");
        Assert.False(process.WaitForExit(300));

        var busy = _database.Json("gc", "--keep", "0");

        Assert.Contains($"run (process {process.Id} ", busy.Error, StringComparison.Ordinal);
        Assert.Equal(0, busy.Json.GetProperty("removed_files").GetInt32());
        if (isKilled)
        {
            process.Kill();
        }

        gc.Dispose();
        var run = process.Finish();
        Assert.True(isKilled || (run.Release, run.Jobs("computed")) == (old, 0));
        Assert.Equal(1, _database.Json("gc", "--keep", "0").Json.GetProperty("removed_releases").GetArrayLength());
        Assert.Empty(_database.Files("leases"));
    }

    [Fact]
    public void ProcessesPublishWholeReleasesWhileGcRunsWithoutPause()
    {
        _database.Run(Tfr);
        for (var round = 0; round < 3; round++)
        {
            Revise();
            _database.Restore();
            var process = Fertility.Start(["run", _database.Input, "--out", _database.Out, "--json", .. Tfr]);
            while (!process.WaitForExit(10))
            {
                _database.Json("gc", "--keep", round == 1 ? "1" : "0");
            }

            Assert.Equal(process.Finish().WithStatus(0).Release, _database.Current());
            _database.Json("verify");
        }
    }

    [Fact]
    public void ALeaseThatRanOutStopsItsHolderAndNotGc()
    {
        _database.Run(Tfr);
        var clock = new SetClock { Now = DateTimeOffset.UtcNow.AddMinutes(-11) };
        using var asleep = Lease.ToUse(new FolderStore(_database.Out), "run", clock);
        asleep.Confirm();
        clock.Now = DateTimeOffset.UtcNow;

        Assert.Empty(_database.Json("gc").Json.GetProperty("in_use_by").EnumerateArray());
        Assert.Throws<IOException>(asleep.Confirm);
    }

    private string Revise(params string[] options)
    {
        _database.Scale("A,1998,", 1.04);
        return _database.Run([.. Tfr, .. options]).Release;
    }

    private sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
