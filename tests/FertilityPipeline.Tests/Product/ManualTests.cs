using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Tables;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Product;

/// <summary>Holds the manual's reference tables to the code.</summary>
public sealed partial class ManualTests
{
    [Fact]
    public void Every_command_is_listed()
    {
        var help = Fertility.Call("--help").WithStatus(0).Out;
        var commands = HelpEntry()
            .Matches(help[help.IndexOf("Commands:", StringComparison.Ordinal)..])
            .Select(entry => entry.Groups[1].Value);
        Manual.AssertSame(
            commands,
            Manual.Table("docs/pipelines.md", "Command").SelectMany(row => Manual.Names(row[0]))
        );
    }

    [Fact]
    public void Every_setting_is_listed_with_its_default() =>
        Manual.AssertSame(
            Setting.All.Select(setting => $"{setting.Key}={setting.Default}"),
            Manual.Table("docs/pipelines.md", "Setting").Select(row => $"{row[0].Trim('`')}={row[1].Trim('`')}")
        );

    [Fact]
    public void Every_other_key_of_a_pipeline_file_is_listed() =>
        Manual.AssertSame(
            PipelineFile.OtherKeys,
            Manual.Table("docs/pipelines.md", "Key").SelectMany(row => Manual.Names(row[0]))
        );

    [Fact]
    public void Every_flag_is_listed() =>
        Manual.AssertSame(FlagText.Names, Manual.Table("docs/tables.md", "Flag").Select(row => row[0].Trim('`')));

    [Fact]
    public void Every_table_of_every_kind_of_release_is_listed_with_its_columns()
    {
        using var folder = new TempFolder();
        var (input, output) = (
            Fertility.Simulate(folder.Root, "--countries", "1", "--years", "1980-2009"),
            folder["out"]
        );
        var old = Fertility.Run(input, output, SmallDatabase.LastBaseYear).Release;
        Fertility.Run(input, output, ["--nvr", "100", .. SmallDatabase.LastBaseYear]);
        Fertility.Sweep(input, output, "--nvr", "10,30");
        Fertility.Call("backtest", input, "--out", output).WithStatus(0);
        Fertility.Call("diff", old, "--out", output).WithStatus(0);

        var releases = new ReleaseStore(new FolderStore(output));
        var written = Directory
            .GetDirectories(Path.Combine(output, "releases"))
            .Select(path => releases.Find(Path.GetFileName(path))!)
            .SelectMany(release =>
                release.Tables.Keys.SelectMany(table =>
                    releases
                        .Parts(release, table)
                        .Select(part => part.Schema)
                        .First()
                        .Columns.Select(column => $"{table}.{column.Name}")
                )
            );
        Manual.AssertSame(
            written,
            ReleaseTables.All.SelectMany(table => table.Columns.Select(column => $"{table.Name}.{column.Name}"))
        );
        Manual.AssertSame(
            written,
            Manual
                .Table("docs/tables.md", "Table")
                .SelectMany(row =>
                    Manual.Names(row[2] + row[3]).Select(column => $"{Manual.Names(row[0]).Single()}.{column}")
                )
        );
    }

    [Fact]
    public void The_page_of_indicators_is_the_catalogues() =>
        Manual.AssertGenerated("docs/indicators.md", IndicatorPage.Text);

    [Fact]
    public void The_pipeline_schema_is_the_declarations() =>
        Manual.AssertGenerated("pipelines/pipeline.schema.json", PipelineSchema.Text());

    [Fact]
    public void The_readme_links_every_page() =>
        Assert.All(Manual.Pages.Except(["README.md"]), page =>
            Assert.Contains($"({page})", Manual.Text("README.md"), StringComparison.Ordinal)
        );

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        static bool Leads(string page, string file, string anchor)
        {
            var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
            return Path.Exists(Manual.PathOf(target))
                && (
                    anchor.Length == 0
                    || Manual.Prose(target).Split('\n').Any(line => line.StartsWith('#') && AnchorOf(line) == anchor)
                );
        }

        var links = Manual
            .Pages.SelectMany(page =>
                LocalLink()
                    .Matches(Manual.Prose(page))
                    .Select(link => (Page: page, File: link.Groups[1].Value, Anchor: link.Groups[2].Value))
            )
            .ToList();
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Leads(link.Page, link.File, link.Anchor)));
    }

    [Fact]
    public void The_notices_name_every_package_that_ships_and_no_other()
    {
        var configuration = typeof(ManualTests)
            .Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!
            .Configuration;
        using var dependencies = JsonDocument.Parse(
            Manual.Text($"src/FertilityPipeline.Cli/bin/{configuration}/net10.0/fertility.deps.json")
        );
        var shipped = dependencies
            .RootElement.GetProperty("libraries")
            .EnumerateObject()
            .Where(library => library.Value.GetProperty("type").GetString() == "package")
            .Select(library => library.Name.Split('/')[0]);
        var notices = Manual.Table("THIRD-PARTY-NOTICES.md", "Packages");
        Manual.AssertSame(shipped, notices.SelectMany(row => Manual.Names(row[0])));

        // Hangfire's packages bring the LGPL's text, which tests/check-packages looks for.
        Assert.All(notices.Select(row => row[1]).Except(["LGPL-3.0"]), licence =>
            Assert.True(File.Exists(Manual.PathOf($"licences/{licence}.txt")))
        );
    }

    private static string AnchorOf(string heading) =>
        string.Concat(
            heading
                .TrimStart('#')
                .Trim()
                .ToLowerInvariant()
                .Replace(' ', '-')
                .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')
        );

    [GeneratedRegex(@"^  ([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex HelpEntry();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex LocalLink();
}
