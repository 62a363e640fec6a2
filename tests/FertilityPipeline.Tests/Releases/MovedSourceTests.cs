namespace FertilityPipeline.Tests.Releases;

public sealed class MovedSourceTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void What_was_rolled_back_is_held_under_another_path_until_it_is_promoted(bool isCollected)
    {
        var good = RunFrom("data").WithStatus(0).Release;
        _database.Scale("A,1998,", 1.04);
        var bad = RunFrom("data").WithStatus(0).Release;
        _database.Json("releases", "rollback");
        if (isCollected)
        {
            _database.Json("gc", "--keep", "0");
        }
        else
        {
            // As an earlier version wrote it.
            var history = Path.Combine(_database.Out, "history.json");
            File.WriteAllText(
                history,
                File.ReadAllText(history).Replace("withdrawn_figures", "x", StringComparison.Ordinal)
            );
        }

        var held = RunFrom("renamed").WithStatus(4);

        Assert.Contains($"figures of {bad}, the release that was rolled back", held.Error, StringComparison.Ordinal);
        Assert.Equal(good, _database.Current());
        _database.Json("releases", "promote");
        _database.Json("releases", "promote", good);
        Assert.Equal(held.Release, RunFrom("renamed").WithStatus(0).Release);
    }

    [Theory]
    [InlineData("")]
    [InlineData("births.csv")]
    public void A_country_that_is_lost_as_its_folder_is_renamed_stays_as_stale(string file)
    {
        RunFrom("data", file).WithStatus(0);
        _database.Edit("B,", _ => null);

        var run = RunFrom("renamed", file).WithStatus(3);

        Assert.Equal("B", run.Json.GetProperty("stale_countries").EnumerateArray().Single().GetString());
        Assert.Contains(_database.Table("period"), row => row.Country == "B");
    }

    private CommandResult RunFrom(string folder, string file = "")
    {
        _database.Folder.Write($"{folder}/births.csv", File.ReadAllText(_database.Input));
        return _database.Do("run", Path.Combine(_database.Folder[folder], file), "--indicators", "tfr", "--json");
    }
}
