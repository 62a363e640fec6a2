using System.Globalization;

namespace FertilityPipeline.Tests.Cli;

/// <summary>German has a decimal comma, and in Turkish the capital of i is not I.</summary>
public sealed class LocaleTests : IDisposable
{
    private readonly SmallDatabase _database = new();
    private readonly string _pipeline;

    public LocaleTests()
    {
        _database.Edit("country,", header => header.ToUpperInvariant());
        _database.Edit("B,", row => "Iiİı" + row[1..]);
        _pipeline = _database.Folder.Write(
            "pipeline.YAML",
            "sources: [input.csv]\nsmoothing: {nvr_variance: 100.5}\nadjustment: {solver: PLAIN}\n"
                + "projection: {base_years: last}"
        );
    }

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.UTF-8")]
    public void The_executable_reads_and_writes_the_same_in_any_locale(string locale)
    {
        var environment = new Dictionary<string, string> { ["LANG"] = locale, ["LC_ALL"] = locale };
        Assert.Equal(
            Session(Fertility.Call, sweeps: false),
            Session(arguments => Fertility.Start(arguments, environment).Finish(), sweeps: false)
        );
    }

    /// <summary>
    /// The executable ignores the locale altogether. This holds the libraries to the same results where it is in force.
    /// </summary>
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_libraries_do_not_depend_on_the_culture(string name)
    {
        var expected = Session(Fertility.Call, sweeps: true);
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(name);
            Assert.Equal("3,5", 3.5.ToString(CultureInfo.CurrentCulture));
            Assert.Equal(expected, Session(Fertility.Call, sweeps: true));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private List<string> Session(Func<string[], CommandResult> call, bool sweeps)
    {
        string[][] calls =
        [
            ["run", _pipeline, "--out", _database.Out, "--nvr", "30.5", "--set", "scenarios.own.gamma=[0.05,-0.01]"],
            ["export", "--out", _database.Out, "--table", "period"],
            ["export", "--out", _database.Out, "--table", "cohort", "--format", "JSON"],
            ["sweep", _pipeline, "--out", _database.Out, "--nvr", "30.5:100.5:log3"],
            ["export", "--out", _database.Out, "--table", "settings", "--release", "sweep"],
            ["check", _pipeline],
            ["table", _database.Input, "--country", "Iiİı", "--year", "1995", "--gamma", "0.15,-0.05"],
        ];
        List<string> printed =
        [
            .. calls.Take(sweeps ? calls.Length : 2).Select(arguments => call(arguments).WithStatus(0).Out),
        ];
        Assert.All(_database.Table("convergence"), row =>
            Assert.Equal(("30.5", "100.5"), (row["nvr"], row["nvr_variance"]))
        );
        Directory.Delete(_database.Out, recursive: true);
        return printed;
    }
}
