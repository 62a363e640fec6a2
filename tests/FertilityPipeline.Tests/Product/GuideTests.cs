using DuckDB.NET.Data;
using FertilityPipeline.Tests.Cluster;

namespace FertilityPipeline.Tests.Product;

/// <summary>Runs the commands of the README and the guides, on simulated data.</summary>
public sealed class GuideTests
{
    [Fact]
    public void The_readme_builds_the_demo_and_a_folder_of_data()
    {
        using var folder = new TempFolder();
        AddData(folder);
        folder.Write("pipelines/demo.yaml", Manual.Text("pipelines/demo.yaml"));
        var steps = new Walkthrough(folder).Follow("README.md");

        Assert.Equal(4, Fertility.Table(folder["out/demo"], "comparison").DistinctBy(row => row.Country).Count());
        Assert.Equal(
            30,
            Row.Parse(steps.OutputOf("fertility export")).Count(row => row.Number("tfr") > 1 && row.Number("pf") > 1)
        );
        Assert.True(File.Exists(Path.Combine(folder.Root, steps.OutputOf("fertility report").Trim())));
    }

    [Fact]
    public void The_database_team_publishes_by_hand_and_on_workers()
    {
        const string Page = "docs/guides/database-team.md";
        using var cluster = new TestCluster();
        AddData(cluster.Folder);
        new Walkthrough(cluster.Folder, cluster).Follow(Page);

        Assert.Equal(30, cluster.Column<string>(SqlOf(Page)).Count);
        Assert.Equal(cluster.Value<string>("SELECT id FROM fertility.release"), cluster.Run(1).Release);
    }

    [Fact]
    public void The_agency_adds_a_year_and_explains_the_revision()
    {
        using var folder = new TempFolder();
        var simulated = Row.Parse(
            Fertility.Call("simulate", "--countries", "1", "--years", "1985-2021", "--noise").WithStatus(0).Out
        );
        void Deliver(int lastYear)
        {
            var rows = simulated.Where(row => row.Year <= lastYear).ToList();
            File.WriteAllLines(
                folder["births.csv"],
                rows.Select(row => $"{row["year"]},{row["age"]},{row["parity"][0] - '0' + 1},{row["births"]}")
                    .Prepend("Year,Mother's age,Birth order,Live births")
            );
            File.WriteAllLines(
                folder["population.csv"],
                rows.GroupBy(row => $"{row["year"]},{row["age"]}")
                    .Select(age => Invariant($"{age.Key},{age.Sum(row => row.Number("exposure")):F0}"))
                    .Prepend("Year,Age,Women")
            );
        }

        Deliver(2020);
        new Walkthrough(folder)
        {
            BeforeCommand = () => Deliver(File.Exists(folder["database/names.json"]) ? 2021 : 2020),
        }.Follow("docs/guides/agency.md");

        var revised = Fertility
            .Table(folder["database"], "revisions")
            .Where(row => row["table"] == "period" && row.Indicator == "pf" && row.Order == "all" && row.Year == 2020);
        Assert.Equal("years", Assert.Single(revised)["cause"]);
        Assert.True(File.Exists(folder["indicators.xlsx"]));
    }

    [Fact]
    public void The_researcher_sweeps_and_backtests()
    {
        using var folder = new TempFolder();
        AddData(folder);
        new Walkthrough(folder).Follow("docs/guides/researcher.md");

        Assert.Equal(
            [40],
            Row.Parse(File.ReadAllText(folder["pf-range.csv"])).Select(row => row.Integer("settings_total")).Distinct()
        );
        Assert.All(Row.Parse(File.ReadAllText(folder["supplement/period.csv"])).Where(row => row.Order == "all"), row =>
            Assert.True(row.Number("lower") < row.Number("upper"))
        );
    }

    [Fact]
    public void The_guide_to_Finlands_fall_prints_what_it_shows()
    {
        const string Page = "docs/guides/why-fertility-fell.md";
        using var folder = new TempFolder();
        foreach (var file in Directory.GetFiles(Repository.Shared("data/hfd-nordic-2023")))
        {
            folder.Write($"hfd/{Path.GetFileName(file)}", File.ReadAllText(file));
        }

        var printed = string.Concat(new Walkthrough(folder).Follow(Page).Printed.Select(step => step.Out));
        var shown = new[] { Page, "README.md" }
            .SelectMany(Manual.Blocks)
            .Where(block => block.Language == "text")
            .ToList();
        Assert.NotEmpty(shown);
        Assert.All(shown, block => Assert.Contains(block.Code.Trim(), printed, StringComparison.Ordinal));
    }

    [Fact]
    public void DuckDb_reads_the_current_release()
    {
        const string Page = "docs/reading.md";
        using var folder = new TempFolder();
        folder.Write("pipelines/demo.yaml", "sources: [{simulate: {countries: 2, years: 2000-2009}}]");
        new Walkthrough(folder).Follow(Page);

        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            "SET autoinstall_known_extensions = false; "
            + SqlOf(Page).Replace("'database/", $"'{folder["database"]}/", StringComparison.Ordinal);
        using var reader = command.ExecuteReader();
        List<double?> values = [];
        while (reader.Read())
        {
            values.Add(reader.GetDouble(2));
        }

        Assert.Equal(Row.Parse(File.ReadAllText(folder["period.csv"])).Select(row => row.Number("pf")), values);
    }

    private static void AddData(TempFolder folder) =>
        folder.Write(
            "data/births.csv",
            Fertility.Call("simulate", "--countries", "1", "--years", "1980-2009", "--noise").WithStatus(0).Out
        );

    private static string SqlOf(string page) => Manual.Blocks(page).Single(block => block.Language == "sql").Code;
}
