namespace FertilityPipeline.Tests.Engine;

public sealed class PipelineFileTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Theory]
    [InlineData("smoothing:\n  nvrr: 30", 4, "smoothing.nvr")]
    [InlineData("smothing: {nvr: 30}", 3, "smoothing.nvr")]
    [InlineData("smoothing:\n  nvr: 3,5", 4, "decimal point")]
    [InlineData("smoothing:\n  nvr: -1", 4, "'-1'")]
    [InlineData("smoothing:\n  nvr: .nan", 4, "number")]
    [InlineData("smoothing:\n  nvr:", 4, "number")]
    [InlineData("smoothing:\n  nvr: 10\n  nvr: 20", 5, "nvr")]
    [InlineData("smoothing:\n\tnvr: 30", 4, "tab")]
    [InlineData("smoothing:\n  nvr: 30\n\tnvr_variance: 30", 5, "tab")]
    [InlineData("smoothing:\n  nvr: 30\n nvr_variance: 30", 5, "not valid YAML")]
    [InlineData("table: {convention: paper}", 3, "papers or half-year or hfd")]
    [InlineData("indicators: [tfr, pff]", 3, "'pf'")]
    [InlineData("years: 2000-1990", 3, "range of years")]
    [InlineData("countries:\n  C: {smoothing: {nvr: 10}}", 4, "no country 'C'")]
    [InlineData("countries:\n  A:\n    breaks: [{year: 1995}]", 5, "reason")]
    [InlineData("scenarios:\n  stops: {gamma: 0.1}", 4, "scenario named")]
    [InlineData("scenarios:\n  fast: {gamma: 5}", 4, "0.9")]
    public void A_mistake_is_refused_with_its_file_line_and_cause(string yaml, int line, string cause)
    {
        var error = Fertility
            .Call("run", _database.Folder.Write("pipeline.yaml", $"out: out\nsources: [input.csv]\n{yaml}\n"))
            .WithStatus(2)
            .Error;
        Assert.Matches(Invariant($@"pipeline\.yaml\D+{line}\D"), error);
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_database.Out));
    }

    [Fact]
    public void Paths_are_relative_to_the_file_options_win_over_it_and_NO_is_a_country()
    {
        _database.Edit("B,", row => "NO" + row[1..]);
        var pipeline = _database.Folder.Write(
            "config/pipeline.yaml",
            "\uFEFF"
                + """
                out: ../out
                sources:
                  - ../input.csv
                indicators: [gamma]
                smoothing: {nvr: 10, nvr_variance: 50}
                countries:
                  NO: {smoothing: {nvr: 100}}
                """.ReplaceLineEndings("\r\n")
        );
        Fertility.Call("run", pipeline, "--nvr", "20").WithStatus(0);
        Assert.Equal(
            ["A 20 50", "NO 100 50"],
            _database.Table("convergence").Select(row => $"{row.Country} {row["nvr"]} {row["nvr_variance"]}").Distinct()
        );
    }

    [Theory]
    [InlineData("run", "demo.yaml")]
    [InlineData("sweep", "nvr-sweep.yaml")]
    public void The_example_pipelines_run_and_say_that_they_are_simulated(string command, string name)
    {
        var result = Fertility
            .Call([
                command,
                Path.Combine(Repository.Root, "pipelines", name),
                "--out",
                _database.Out,
                "--years",
                "2005-2019",
                .. SmallDatabase.LastBaseYear,
            ])
            .WithStatus(0);
        Assert.Contains("simulated", result.Out, StringComparison.Ordinal);
        Assert.All(_database.Table("convergence"), row =>
            Assert.StartsWith("simulated", row.Country, StringComparison.Ordinal)
        );
    }
}
