using FertilityPipeline.Storage;
using FertilityPipeline.Tests.Cluster;

namespace FertilityPipeline.Tests.Releases;

/// <summary>Commands that meet each other, or what a killed one has left.</summary>
public sealed class LeftoverTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void Gc_leaves_a_release_while_export_reads_it()
    {
        var old = _database.Run().Release;
        var expected = _database.Csv("schedules");
        _database.Run("--nvr", "100");

        // It stops at the pipe, which is full until the test reads on.
        var export = Fertility.Start(["export", "--out", _database.Out, "--table", "schedules", "--release", old]);
        var header = export.StandardOutput.ReadLine();
        var busy = _database.Json("gc", "--keep", "0");

        Assert.Equal(expected, $"{header}\n{export.Finish().WithStatus(0).Out}");
        Assert.Contains("in use by export", busy.Error, StringComparison.Ordinal);
        Assert.Single(_database.Json("gc", "--keep", "0").Json.GetProperty("removed_releases").EnumerateArray());
    }

    [Fact]
    public void Gc_removes_the_folders_of_a_gc_and_a_report_that_were_killed()
    {
        var old = Path.Combine(_database.Out, "releases", _database.Run("--indicators", "tfr").Release);
        _database.Run();
        Array.ForEach(Directory.GetFiles(old, "*", SearchOption.AllDirectories), File.Delete);
        var report = Directory.CreateDirectory(Path.Combine(_database.Out, "report")).FullName;

        // It gets as far as this file, which never opens.
        var part = _database.Files("releases/" + _database.Current() + "/period")[0];
        File.Delete(part);
        Machine.Call("mkfifo", part).WithStatus(0);
        using (var killed = new Daemon(Fertility.Start(["report", "--out", _database.Out])))
        {
            Machine.WaitUntil(() => Directory.GetDirectories(report).Length == 1, "it has begun", () => killed.Log);
        }

        var abandoned = Assert.Single(Directory.GetDirectories(report));

        _database.Json("gc");

        Assert.False(Directory.Exists(abandoned));
        Assert.False(Directory.Exists(old));
        using var living = new ScratchFolder("files", report);
        _database.Json("gc");
        Assert.True(Directory.Exists(living.Location));
    }

    [Fact]
    public void An_export_keeps_a_link_a_pipe_and_a_files_rights()
    {
        _database.Run("--indicators", "tfr");
        var (file, link) = (_database.Folder.Write("private.csv", "old"), _database.Folder["link.csv"]);
        Machine.Call("chmod", "600", file).WithStatus(0);
        File.CreateSymbolicLink(link, file);
        string[] export = ["export", "--out", _database.Out, "--table", "period", "--to"];

        Fertility.Call([.. export, link]).WithStatus(0);

        Assert.Equal(_database.Csv("period"), File.ReadAllText(file));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(file).UnixFileMode);
        Assert.Equal(_database.Csv("period"), Fertility.Start([.. export, "/dev/stdout"]).Finish().WithStatus(0).Out);

        // The table is larger than a pipe holds, and its reader has gone.
        _database.Run();
        using var piped = Fertility.Start([
            "export",
            "--out",
            _database.Out,
            "--table",
            "projection",
            "--to",
            "/dev/stdout",
        ]);
        Assert.Equal('c', piped.StandardOutput.Read());
        piped.StandardOutput.Close();
        var hasEnded = piped.WaitForExit(TimeSpan.FromMinutes(1));
        piped.Kill();
        Assert.True(hasEnded);
    }
}
