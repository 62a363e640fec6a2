using System.Diagnostics;
using FertilityPipeline.Reporting;

namespace FertilityPipeline.Tests.Reporting;

public sealed class ReportCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void No_name_reaches_a_file_name_or_markup()
    {
        Assert.Equal(Path.Combine(OddCountries.Out, "report"), OddCountries.Site);
        Assert.Empty(Directory.GetDirectories(OddCountries.Site));
        Assert.Equal(4, Directory.GetFiles(OddCountries.Site, "country-*.html").Length);
        Assert.All(Directory.GetFiles(OddCountries.Site), file =>
        {
            Assert.Matches("^[a-z0-9_.-]{1,70}$", Path.GetFileName(file));
            Assert.DoesNotContain("<script>alert", File.ReadAllText(file), StringComparison.Ordinal);
            Assert.DoesNotContain(
                Path.GetDirectoryName(OddCountries.Out)!,
                File.ReadAllText(file),
                StringComparison.Ordinal
            );
        });
        Assert.Contains(
            "Apache License",
            File.ReadAllText(Path.Combine(OddCountries.Site, "echarts-licence.txt")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Names_that_differ_only_in_case_or_script_have_their_own_files() =>
        Assert.Distinct(
            new[] { "NO", "no", "N.O", "日本", "中国", new string('x', 300), new string('x', 301) }.Select(
                SiteFiles.IdOf
            ),
            StringComparer.OrdinalIgnoreCase
        );

    [Fact]
    public void A_report_replaces_the_last_one_and_keeps_the_users_files()
    {
        _folder.Write("CNAME", "mine");
        Report("--to", _folder.Root).WithStatus(0);
        Assert.True(File.Exists(_folder["sweep.html"]));

        Report("--to", _folder.Root, "--release", "sweep").WithStatus(0);
        Assert.Equal(
            ["index.html", "notes.html"],
            Directory.GetFiles(_folder.Root, "*.html").Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Contains("data-page=\"sweep\"", File.ReadAllText(_folder["index.html"]), StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(_folder["CNAME"]));
    }

    [Fact]
    public void A_users_own_index_is_not_overwritten()
    {
        _folder.Write("index.html", "mine");
        Assert.Contains(
            "index.html is in the way",
            Report("--to", _folder.Root).WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void There_is_no_report_without_a_release()
    {
        Assert.Contains(
            "has no release",
            Fertility.Call("report", "--out", _folder["none"]).WithStatus(2).Error,
            StringComparison.Ordinal
        );
        Assert.Contains("'nonsense'", Report("--release", "nonsense").WithStatus(2).Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void A_release_from_before_a_setting_existed_has_a_report()
    {
        using var database = new SmallDatabase();
        var manifest = Path.Combine(
            database.Out,
            "releases",
            database.Run("--indicators", "tfr").Release,
            "manifest.json"
        );
        File.WriteAllText(
            manifest,
            File.ReadAllText(manifest).Replace("\"projection.horizon\"", "\"since.dropped\"", StringComparison.Ordinal)
        );
        Fertility.Call("report", "--out", database.Out, "--to", _folder.Root).WithStatus(0);
        Assert.Contains("since.dropped", File.ReadAllText(_folder["data-notes.js"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_needs_none_of_the_reports_assemblies()
    {
        string[] left = ["FertilityPipeline.Reporting.dll", "SpreadCheetah.dll"];
        foreach (
            var file in new DirectoryInfo(AppContext.BaseDirectory).GetFiles().Where(file => !left.Contains(file.Name))
        )
        {
            file.CopyTo(_folder[file.Name]);
        }

        Directory.CreateSymbolicLink(_folder["runtimes"], Path.Combine(AppContext.BaseDirectory, "runtimes"));
        CommandResult Call(params string[] arguments) =>
            Process
                .Start(
                    new ProcessStartInfo(_folder["fertility"], arguments)
                    {
                        RedirectStandardOutput = true,
                        RedirectStandardError = true,
                    }
                )!
                .Finish();
        using var database = new SmallDatabase();
        Call("run", database.Input, "--out", database.Out, "--indicators", "tfr").WithStatus(0);
        Assert.Contains(
            "FertilityPipeline.Reporting",
            Call("report", "--out", database.Out).WithStatus(1).Error,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => _folder.Dispose();

    private static CommandResult Report(params string[] options) =>
        Fertility.Call(["report", "--out", OddCountries.Out, .. options]);
}
