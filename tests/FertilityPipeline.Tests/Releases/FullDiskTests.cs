using FertilityPipeline.Tests.Cluster;

namespace FertilityPipeline.Tests.Releases;

/// <summary>On a small file system of the test's own, which it fills to the last byte.</summary>
public sealed class FullDiskTests : IDisposable
{
    private readonly SmallDatabase _database = new();
    private readonly bool _isMounted;

    public FullDiskTests()
    {
        Directory.CreateDirectory(_database.Out);
        _isMounted =
            OperatingSystem.IsLinux()
            && Machine.Call("mount", "-t", "tmpfs", "-o", "size=12m", "tmpfs", _database.Out).Status == 0;
    }

    public void Dispose()
    {
        if (_isMounted)
        {
            Machine.Call("umount", "--lazy", _database.Out).WithStatus(0);
        }

        _database.Dispose();
    }

    [Fact]
    public void A_run_says_what_to_do_and_rollback_export_and_gc_still_work()
    {
        var first = _database.Run("--indicators", "tfr").Release;
        _database.Scale("A,1998,", 1.04);
        var second = _database.Run("--indicators", "tfr").Release;

        Fill();
        Assert.Contains("fertility gc", _database.Try("run").WithStatus(1).Error, StringComparison.Ordinal);
        Assert.Equal(first, _database.Json("releases", "rollback").Release);
        Fill();
        Assert.NotEmpty(_database.Table("period"));
        var removed = _database.Json("gc", "--keep", "0").Json.GetProperty("removed_releases");

        Assert.Equal(second, removed.EnumerateArray().Single().GetString());
        _database.Json("verify");
    }

    [Theory]
    [InlineData("export", "--table", "period", "--to", "to/period.csv")]
    [InlineData("export", "--to", "to/datapackage.json")]
    [InlineData("report", "--to", "to")]
    public void What_was_written_before_stays_whole(params string[] arguments)
    {
        string[] write = [.. arguments[..^1], Path.Combine(_database.Out, arguments[^1])];
        List<string> Written() => [.. _database.Files("to").Select(File.ReadAllText)];
        _database.Run("--indicators", "tfr");
        _database.Do(write).WithStatus(0);
        var before = Written();
        _database.Run("--indicators", "tfr,pf,mab");

        Fill(leaving: 16_384);
        Assert.Contains("No space left", _database.Do(write).WithStatus(1).Error, StringComparison.Ordinal);

        Assert.Equal(before, Written());
    }

    private void Fill(int leaving = 0)
    {
        Assert.SkipUnless(_isMounted, "only root on Linux may mount a file system");
        var room = new DriveInfo(_database.Out).AvailableFreeSpace;
        File.AppendAllBytes(Path.Combine(_database.Out, "filler"), new byte[room - leaving]);
    }
}
