using System.Data;
using FertilityPipeline.Cluster;
using FertilityPipeline.Storage;
using Npgsql;

namespace FertilityPipeline.Tests.Cluster;

public sealed class PublishingTests
{
    private const string Publish = "publish: {postgres: true}";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_view_holds_its_tables_values_bit_for_bit(bool onCluster)
    {
        using var cluster = new TestCluster();
        var pipeline = cluster.Pipeline(Publish);
        var id = onCluster
            ? cluster.Finish(cluster.Submit(pipeline)).Release
            : cluster.Call("run", pipeline, "--json").WithStatus(0).Release;
        Assert.Equal(id, cluster.Value<string>("SELECT id FROM fertility.release"));

        var releases = new ReleaseStore(new FolderStore(cluster.Out));
        var release = releases.Find(id!)!;
        foreach (var table in release.Tables.Keys)
        {
            var schema = releases.Parts(release, table).Select(part => part.Schema).First();
            var frame = releases.Read(release, schema);
            var expected = Enumerable
                .Range(0, frame.RowCount)
                .Select(row =>
                    Line(
                        frame.Columns.Select(column =>
                            column switch
                            {
                                TextColumn text => text[row],
                                IntegerColumn integers => integers[row],
                                _ => (object?)((NumberColumn)column)[row],
                            }
                        )
                    )
                );
            var actual = cluster.Database.Use(session =>
                session.Query($"SELECT * FROM fertility.{table}", row =>
                    Line(schema.Columns.Select(column => row[column.Name] is DBNull ? null : row[column.Name]))
                )
            );
            Assert.Equal(expected.Order(StringComparer.Ordinal), actual.Order(StringComparer.Ordinal));
        }

        Assert.Equal(
            release.Tables.Count,
            cluster.Value<long>("SELECT count(*) FROM pg_indexes WHERE schemaname = 'fertility_data'")
        );
        Assert.True(cluster.Value<long>("SELECT count(value) FROM fertility.period") > 1000);
    }

    [Fact]
    public async Task A_reader_sees_only_whole_releases_during_twenty_publications()
    {
        const string Glance = """
            SELECT concat_ws(' ', (SELECT id FROM fertility.release), (SELECT sum(value::numeric)
                FROM fertility.period), (SELECT count(*) FROM fertility.schedules),
                (SELECT nvr FROM fertility.settings))
            """;
        using var cluster = new TestCluster();
        var store = new FolderStore(cluster.Out);
        string[][] options =
        [
            ["--nvr", "10"],
            ["--nvr", "100", "--indicators", "tfr,pf", "--replace"],
        ];
        var releases = options
            .Select(more =>
                (
                    Manifest: new ReleaseStore(store).Find(
                        cluster.Call(["run", cluster.Pipeline(Publish), "--json", .. more]).WithStatus(0).Release
                    )!,
                    Whole: cluster.Value<string>(Glance)
                )
            )
            .ToList();
        Assert.EndsWith(" 0 100", releases[1].Whole, StringComparison.Ordinal);

        // A reader in a long transaction neither holds a publication up nor loses its own release.
        await using var slow = new NpgsqlConnection(cluster.Connection);
        slow.Open();
        await using var snapshot = slow.BeginTransaction(IsolationLevel.RepeatableRead);
        new Session(slow).Execute("SELECT FROM fertility.period LIMIT 1");

        var publishing = Task.Run(
            () =>
                Enumerable
                    .Range(0, 21)
                    .Count(turn =>
                        new PostgresPublisher(cluster.Database, store).MakeCurrent(releases[turn % 2].Manifest)
                    ),
            TestContext.Current.CancellationToken
        );
        HashSet<string> seen = [];
        while (!publishing.IsCompleted)
        {
            seen.Add(cluster.Value<string>(Glance));
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        Assert.Equal(21, await publishing);
        Assert.Equal(releases.Select(release => release.Whole).ToHashSet(), seen);
        Assert.Equal(
            (releases[0].Whole, releases[1].Whole),
            (cluster.Value<string>(Glance), new Session(slow).Value<string>(Glance))
        );
    }

    [Fact]
    public void New_tables_and_columns_arrive_under_a_users_own_view()
    {
        using var cluster = new TestCluster();
        var store = new ArtifactStore(new FolderStore(cluster.Out));
        var releases = new ReleaseStore(store.Files);
        var first = releases.Find(cluster.Call("run", cluster.Pipeline(Publish), "--json").WithStatus(0).Release)!;
        cluster.Execute("CREATE VIEW public.mine AS SELECT nvr FROM fertility.settings");

        var rows = new Frame(
            new TableSchema(
                "settings",
                1,
                [ColumnSpec.Text("setting"), ColumnSpec.Text("odd \"name\"; --"), ColumnSpec.Number("nvr")]
            )
        );
        rows.Add("default", "'); DROP TABLE x; --", 7.5);
        var file = store.Save(rows);
        IReadOnlyList<ReleasePart> parts = [new("part-0.parquet", file)];
        var later = releases.Store(
            first with
            {
                Id = "abc",
                Tables = new Dictionary<string, IReadOnlyList<ReleasePart>> { ["settings"] = parts, ["novel"] = parts },
            },
            (_, _) => store.OpenWhole(file)!
        );

        new PostgresPublisher(cluster.Database, store.Files).MakeCurrent(later);
        Assert.Equal(7.5, cluster.Value<double>("SELECT nvr FROM public.mine"));
        Assert.Equal(
            "'); DROP TABLE x; --",
            cluster.Value<string>(
                "SELECT \"odd \"\"name\"\"; "
                    + "--\" FROM fertility.settings JOIN fertility.novel USING (\"odd \"\"name\"\"; --\")"
            )
        );

        new PostgresPublisher(cluster.Database, store.Files).MakeCurrent(first);
        Assert.Equal(
            (30, 0),
            (
                cluster.Value<double>("SELECT nvr FROM public.mine"),
                cluster.Value<long>("SELECT count(*) FROM fertility.novel")
            )
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_database_without_space_keeps_the_last_release_current_in_both_places(bool onCluster)
    {
        using var cluster = new TestCluster();
        var before = cluster.Call("run", cluster.Pipeline(Publish), "--json").WithStatus(0).Release;
        var total = cluster.Value<decimal>("SELECT sum(round(value::numeric, 6)) FROM fertility.period");
        cluster.Execute(
            """
            CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN RAISE disk_full USING MESSAGE = ''No space left on device''; END';
            CREATE TRIGGER no_space BEFORE INSERT ON fertility_data.settings EXECUTE FUNCTION no_space()
            """
        );

        var changed = cluster.Pipeline($"{Publish}\nsmoothing: {{nvr: 100}}");
        Assert.Contains(
            "No space left",
            onCluster
                ? cluster.Finish(cluster.Submit(changed)).Fault
                : cluster.Call("run", changed).WithStatus(1).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            (before, before),
            (cluster.CurrentRelease, cluster.Value<string>("SELECT id FROM fertility.release"))
        );
        Assert.Equal(total, cluster.Value<decimal>("SELECT sum(round(value::numeric, 6)) FROM fertility.period"));
    }

    [Fact]
    public void Neither_a_sweep_nor_another_output_displaces_the_published_release()
    {
        using var cluster = new TestCluster();
        var published = cluster.Call("run", cluster.Pipeline(Publish), "--json").WithStatus(0).Release;
        cluster.Call("sweep", cluster.Pipeline(Publish), "--nvr", "10,100").WithStatus(0);
        string[] other = ["run", cluster.Pipeline(Publish), "--out", cluster.Folder["other"], "--nvr", "5", "--json"];
        Assert.Contains("--replace", cluster.Call(other).WithStatus(2).Error, StringComparison.Ordinal);
        Assert.Equal(published, cluster.Value<string>("SELECT id FROM fertility.release"));
        Assert.Equal(
            cluster.Call([.. other, "--replace"]).WithStatus(0).Release,
            cluster.Value<string>("SELECT id FROM fertility.release")
        );
    }

    private static string Line(IEnumerable<object?> cells) =>
        string.Join(
            '|',
            cells.Select(cell => cell is double number ? $"{BitConverter.DoubleToInt64Bits(number)}d" : cell ?? "null")
        );
}
