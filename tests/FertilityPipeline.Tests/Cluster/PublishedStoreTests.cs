namespace FertilityPipeline.Tests.Cluster;

/// <summary>Which output a database shows.</summary>
public sealed class PublishedStoreTests : IDisposable
{
    private readonly TestCluster _cluster = new();
    private readonly string _pipeline;
    private readonly string _first;

    public PublishedStoreTests()
    {
        _pipeline = _cluster.Pipeline("indicators: [tfr]\npublish: {postgres: true}");
        _first = Run("out").WithStatus(0).Release;
    }

    private string Shown => _cluster.Value<string>("SELECT id FROM fertility.release");

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public void A_copy_is_another_output()
    {
        var second = Run("out", "--nvr", "10").WithStatus(0).Release;
        Machine.Call("cp", "-a", _cluster.Out, _cluster.Folder["trial"]).WithStatus(0);

        Assert.Contains("another output", Run("trial", "--nvr", "100").WithStatus(2).Error, StringComparison.Ordinal);
        _cluster.Call("releases", "rollback", "--out", _cluster.Folder["trial"]).WithStatus(2);
        _cluster.Call("releases", "republish", "--out", _cluster.Folder["trial"]).WithStatus(2);
        var onCluster = _cluster.Pipeline("indicators: [tfr]\npublish: {postgres: true}", "trial.yaml", "trial");
        Assert.Equal("refused", _cluster.Finish(_cluster.Submit(onCluster)).State);

        Assert.Equal(second, Shown);
        Assert.Equal((_first, _first), (Run("out").WithStatus(0).Release, Shown));
    }

    [Fact]
    public void An_output_may_be_linked_moved_and_restored()
    {
        Machine.Call("cp", "-a", _cluster.Out, _cluster.Folder["backup"]).WithStatus(0);
        Directory.CreateSymbolicLink(_cluster.Folder["link"], _cluster.Out);
        Assert.Equal(Run("link", "--nvr", "10").WithStatus(0).Release, Shown);
        Run("out", "--nvr", "10").WithStatus(0);

        Directory.Move(_cluster.Out, _cluster.Folder["moved"]);
        Assert.Equal(Run("moved", "--nvr", "100").WithStatus(0).Release, Shown);

        Directory.Delete(_cluster.Folder["moved"], recursive: true);
        Directory.Move(_cluster.Folder["backup"], _cluster.Folder["moved"]);
        Assert.Equal((_first, _first), (Run("moved").WithStatus(0).Release, Shown));
    }

    [Fact]
    public void A_copy_that_has_gone_its_own_way_does_not_pass_for_the_moved_original()
    {
        Machine.Call("cp", "-a", _cluster.Out, _cluster.Folder["trial"]).WithStatus(0);
        Run("trial", "--nvr", "10", "--set", "publish.postgres=false").WithStatus(0);
        Directory.Move(_cluster.Out, _cluster.Folder["away"]);

        Run("trial", "--nvr", "10").WithStatus(2);
        Assert.Equal(_first, Shown);
        Assert.Contains("from now on", Run("trial", "--replace").WithStatus(0).Error, StringComparison.Ordinal);
    }

    /// <summary>From here, an original on another machine looks as if it were gone.</summary>
    [Fact]
    public void A_move_between_machines_must_be_declared()
    {
        _cluster.Execute("UPDATE fertility_cluster.published_release SET machine = 'another'");
        Directory.Move(_cluster.Out, _cluster.Folder["here"]);

        Assert.Contains("--take-over", Run("here").WithStatus(2).Error, StringComparison.Ordinal);
        _cluster.Call("releases", "republish", "--take-over", "--out", _cluster.Folder["here"]).WithStatus(0);
        Assert.Equal(Run("here", "--nvr", "10").WithStatus(0).Release, Shown);
    }

    private CommandResult Run(string output, params string[] options) =>
        _cluster.Call(["run", _pipeline, "--out", _cluster.Folder[output], "--json", .. options]);
}
