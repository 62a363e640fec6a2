namespace FertilityPipeline.Tests.Releases;

public sealed class ReviewTests : IDisposable
{
    private static readonly string[] Tfr = ["--indicators", "tfr"];

    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void ANameLeadsToItsReleaseAndIsNeverMoved()
    {
        var first = _database.Run(Tfr).Release;
        var table = _database.Csv("period");
        _database.Json("releases", "name", "run", "2025-annual");
        var second = Revise();

        Assert.Equal(table, _database.Csv("period", "--release", "2025-annual"));
        Assert.Contains(
            first,
            _database.Do("releases", "name", second, "2025-annual").WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Assert.All(["run", "previous", second, "../x", "a b", ""], name =>
            _database.Do("releases", "name", "run", name).WithStatus(2)
        );
        Assert.Contains(
            "2025-annual",
            _database.Do("diff", "2025-anual").WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            [$"{second} current ", $"{first}  2025-annual"],
            _database
                .Json("releases")
                .Json.GetProperty("releases")
                .EnumerateArray()
                .Select(release =>
                    $"{release.GetProperty("release")} {release.GetProperty("status")} "
                    + $"{string.Concat(release.GetProperty("names").EnumerateArray())}"
                )
        );
        _database.Json("releases", "unname", "2025-annual");
        _database.Do("releases", "unname", "2025-annual").WithStatus(2);
    }

    [Fact]
    public void ACandidateIsCurrentOnlyOncePromoted()
    {
        var first = _database.Run(Tfr).Release;
        _database.Do("releases", "promote").WithStatus(2);
        var candidate = Revise("--candidate");

        Assert.Equal(first, _database.Current());
        Assert.Contains(
            $"{candidate} waits for review",
            _database.Do("releases").WithStatus(0).Out,
            StringComparison.Ordinal
        );
        Assert.Equal(candidate, _database.Json("diff", "run", "candidate").Json.GetProperty("new").GetString());
        _database.Json("releases", "promote");
        Assert.Equal(candidate, _database.Current());
        _database.Do("releases", "promote").WithStatus(2);
    }

    [Fact]
    public void ACandidateLapsesWhenTheSourcesGoBackAndADamagedOneIsNotPromoted()
    {
        var first = _database.Run(Tfr).Release;
        var candidate = Revise("--candidate");
        ReleaseSupport.FlipBit(_database.Files($"releases/{candidate}/period")[0]);
        _database.Do("releases", "promote").WithStatus(1);

        _database.Restore();
        _database.Run([.. Tfr, "--candidate"]);
        _database.Do("releases", "promote").WithStatus(2);
        _database.Do("releases", "rollback").WithStatus(2);
        Assert.Equal(first, _database.Current());
    }

    [Fact]
    public void GoingBackWalksTheHistoryAndTheNextRunDoesNotUndoIt()
    {
        string[] releases = [_database.Run(Tfr).Release, Revise(), Revise()];

        Assert.Equal(releases[1], _database.Json("releases", "rollback").Release);
        Assert.Contains("rolled back", _database.Try("run", Tfr).WithStatus(4).Error, StringComparison.Ordinal);
        Assert.Equal(releases[0], _database.Json("releases", "rollback").Release);
        _database.Do("releases", "rollback").WithStatus(2);
        _database.Json("releases", "promote", releases[2]);
        Assert.Equal(releases[2], _database.Run(Tfr).Release);
        Assert.Equal(releases[0], _database.Json("releases", "rollback").Release);
        Assert.Equal(
            ["published", "published", "published", "rolled_back", "held", "rolled_back", "promoted", "rolled_back"],
            _database
                .Json("releases", "history")
                .Json.GetProperty("history")
                .EnumerateArray()
                .Select(line => line.GetProperty("action").GetString())
        );
    }

    [Fact]
    public void AChangeElsewhereDoesNotBringBackWhatWasRolledBack()
    {
        var first = _database.Run(Tfr).Release;
        _database.Scale("A,1995,", 1.05);
        _database.Run(Tfr);
        _database.Json("releases", "rollback");

        _database.Scale("B,1995,", 1.01);
        Assert.Contains("brings back", _database.Try("run", Tfr).WithStatus(4).Error, StringComparison.Ordinal);
        Assert.Equal(first, _database.Current());

        _database.Json("releases", "promote");
        _database.Scale("B,1996,", 1.01);
        Assert.Equal(_database.Run(Tfr).Release, _database.Current());
    }

    [Fact]
    public void MendingWhatWasRolledBackPublishes()
    {
        _database.Run(Tfr);
        _database.Scale("A,1995,", 1.05);
        _database.Scale("B,1995,", 1.01);
        _database.Run(Tfr);
        _database.Json("releases", "rollback");

        _database.Scale("A,1995,", 0.96);
        Assert.Equal(_database.Run(Tfr).Release, _database.Current());
    }

    [Fact]
    public void GoingBackSurvivesALineOfHistoryThatACrashLost()
    {
        _database.Run(Tfr);
        var second = Revise();
        var history = Path.Combine(_database.Out, "history.json");
        var before = File.ReadAllBytes(history);
        Revise();
        File.WriteAllBytes(history, before);

        Assert.Equal(second, _database.Json("releases", "rollback").Release);
    }

    [Fact]
    public void TheThresholdHoldsExactlyWhatPassesIt()
    {
        string[] Limit(double limit) => [.. Tfr, "--set", Invariant($"publish.max_revision.tfr={limit}")];
        double Figure(string release) =>
            _database
                .Table("period", "--release", release)
                .Single(row => row is { Country: "A", Year: 1998, Order: "all" })
                .Value!.Value;
        _database.Run([.. Limit(0), "--years", "1990-2000"]);
        var withNewYear = _database.Run(Limit(0)).Release;
        _database.Scale("A,1998,", 1.04);

        var held = _database.Try("run", [.. Tfr, "--set", "publish.max_revision=0.01"]).WithStatus(4);

        Assert.Contains(
            "A tfr 1998, order all",
            held.Json.GetProperty("held_because")[0].GetString(),
            StringComparison.Ordinal
        );
        var change = Figure("candidate") - Figure("run");
        _database.Try("run", Limit(change * 0.999)).WithStatus(4);
        Assert.Equal(withNewYear, _database.Current());
        Assert.Equal(held.Release, _database.Run(Limit(change * 1.001)).Release);
        Assert.Equal(held.Release, _database.Current());

        _database.Edit("B,2001,", _ => null);
        Assert.Contains("to no value", _database.Try("run", Limit(100)).WithStatus(4).Error, StringComparison.Ordinal);
        Assert.Contains(
            "'tfr'",
            _database.Try("run", "--set", "publish.max_revision.tfrr=1").WithStatus(2).Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("releases")]
    [InlineData("verify")]
    [InlineData("gc")]
    [InlineData("explain")]
    public void AFolderThatIsNoOutputIsRefusedAndNotMade(string command)
    {
        _database.Do(command).WithStatus(2);
        Assert.False(Directory.Exists(_database.Out));
    }

    private string Revise(params string[] options)
    {
        _database.Scale("A,1998,", 1.04);
        return _database.Run([.. Tfr, .. options]).Release;
    }
}
