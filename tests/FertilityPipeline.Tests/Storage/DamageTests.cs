using System.Text;

namespace FertilityPipeline.Tests.Storage;

/// <summary>A damaged file is noticed, never published, and mended by the next run.</summary>
public sealed class DamageTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData("objects", true)]
    [InlineData("objects", false)]
    [InlineData("artifacts", true)]
    [InlineData("artifacts", false)]
    public void Damaged_stored_results_are_made_anew(string folder, bool truncate)
    {
        using var clean = new SmallDatabase();
        _database.Run();
        Array.ForEach(_database.Files(folder), file => Damage(file, truncate));
        Assert.All([clean, _database], database => database.Run("--set", "table.convention=hfd"));
        Assert.All(["period", "cohort", "schedules", "quality"], table =>
            Assert.Equal(clean.Csv(table), _database.Csv(table))
        );
    }

    /// <summary>One flipped bit can leave a record that is valid JSON, and names another table or country.</summary>
    [Theory]
    [InlineData("\"period\"")]
    [InlineData("\"A\"")]
    public void A_record_that_still_parses_after_a_flipped_bit_loses_no_rows(string token)
    {
        var release = _database.Run().Release;
        foreach (var file in _database.Files("artifacts/table"))
        {
            var bytes = File.ReadAllBytes(file);
            if (bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes(token)) is >= 0 and var at)
            {
                bytes[at + 1] ^= 2;
                File.WriteAllBytes(file, bytes);
            }
        }

        Array.ForEach(_database.Files("artifacts/compare"), File.Delete);
        Assert.Equal(release, _database.Run().Release);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_damaged_release_is_not_exported_and_the_next_run_mends_it(bool truncate)
    {
        var release = _database.Run().Release;
        var before = _database.Csv("period");
        Array.ForEach([.. _database.Files($"releases/{release}/period"), .. _database.Files("objects")], file =>
            Damage(file, truncate)
        );

        var export = Fertility.Call("export", "--out", _database.Out, "--table", "period").WithStatus(1);
        Assert.Contains("damaged", export.Error, StringComparison.Ordinal);
        Assert.Empty(export.Out);
        Assert.Equal(release, _database.Run().Release);
        Assert.Equal(before, _database.Csv("period"));
    }

    [Theory]
    [InlineData("current.json")]
    [InlineData("manifest.json")]
    public void A_damaged_pointer_or_manifest_stops_the_run_until_it_is_replaced(string name)
    {
        var release = _database.Run().Release;
        Damage(Assert.Single(_database.Files("", name)), truncate: true);
        Assert.Contains("--replace", _database.Try("run").WithStatus(1).Error, StringComparison.Ordinal);
        Assert.Equal(release, _database.Run("--replace").Release);
        Assert.NotEmpty(_database.Table("comparison"));
    }

    [Fact]
    public void A_folder_of_a_later_format_is_refused_and_left_alone()
    {
        _database.Folder.Write("out/store.json", """{"format": 999}""");
        Assert.Contains("Upgrade", _database.Try("run").WithStatus(2).Error, StringComparison.Ordinal);
        Assert.Single(_database.Files(""));
    }

    private static void Damage(string file, bool truncate)
    {
        var bytes = File.ReadAllBytes(file);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(file, truncate ? bytes[..(bytes.Length / 2)] : bytes);
    }
}
