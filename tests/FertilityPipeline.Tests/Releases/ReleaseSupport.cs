using System.Globalization;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Tables;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Releases;

internal static class ReleaseSupport
{
    /// <summary>A command on the database's output.</summary>
    public static CommandResult Do(this SmallDatabase database, params string[] arguments) =>
        Fertility.Call([.. arguments, "--out", database.Out]);

    public static CommandResult Json(this SmallDatabase database, params string[] arguments) =>
        database.Do([.. arguments, "--json"]).WithStatus(0);

    /// <summary>Multiplies the births in the rows that start with a prefix.</summary>
    public static void Scale(this SmallDatabase database, string prefix, double factor) => database.Edit(prefix, line =>
        {
            var cells = line.Split(',');
            cells[4] = (double.Parse(cells[4], CultureInfo.InvariantCulture) * factor).ToString(
                "R",
                CultureInfo.InvariantCulture
            );
            return string.Join(',', cells);
        });

    /// <summary>
    /// Stands in for a release of an earlier program, whose period figures were lower by a fixed amount.
    /// </summary>
    public static string AsIfByAnotherMethod(this SmallDatabase database, string id, double shortfall)
    {
        var store = new ArtifactStore(ObjectStores.Open(database.Out));
        var releases = new ReleaseStore(store.Files);
        var release = releases.Find(id)!;
        var period = releases.Read(release, PeriodTable.Schema);
        for (var row = 0; row < period.RowCount; row++)
        {
            period.Numbers("value")[row] -= shortfall;
        }

        var file = store.Save(period);
        var other = release with
        {
            Tables = new Dictionary<string, IReadOnlyList<ReleasePart>>(release.Tables)
            {
                ["period"] = [new("part-0.parquet", file)],
            },
            StageVersions = new Dictionary<string, int>(release.StageVersions!) { ["table"] = 0 },
        };
        return releases
            .Store(other with { Id = Publication.IdOf(other) }, (table, part) =>
                store.OpenWhole(other.Tables[table][part].File)!
            )
            .Id;
    }

    public static void FlipBit(string file)
    {
        var bytes = File.ReadAllBytes(file);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(file, bytes);
    }
}
