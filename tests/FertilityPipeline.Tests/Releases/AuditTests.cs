using System.Security.Cryptography;
using System.Text.Json;

namespace FertilityPipeline.Tests.Releases;

/// <summary><c>explain</c> and <c>verify</c>.</summary>
public sealed class AuditTests : IDisposable
{
    private static readonly string[] Few = ["--indicators", "tfr,pf"];

    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void AFigureIsTracedToItsSettingsSourcesAndJobs()
    {
        _database.Run(Few);
        _database.Run([.. Few, "--set", "countries.A.smoothing.nvr=100"]);

        var pf = Explain("--country", "A", "--indicator", "pf");

        var figure = pf.GetProperty("figure");
        var row = _database
            .Table("period")
            .Single(row => row is { Country: "A", Year: 2001, Indicator: "pf", Order: "all" });
        Assert.Equal(row.Value, figure.GetProperty("value").GetDouble());
        Assert.Equal(row.Flags, figure.GetProperty("flags").EnumerateArray().Select(flag => flag.GetString()));
        Assert.Equal("100", figure.GetProperty("settings").GetProperty("smoothing.nvr").GetString());
        Assert.Equal(HashOfInput(), figure.GetProperty("sources")[0].GetProperty("sha256").GetString());
        var jobs = Jobs(pf);
        Assert.Equal(("", "", "smoothing.nvr: 30 → 100"), (jobs["observations A"], jobs["ingest A"], jobs["smooth A"]));
        Assert.Contains("input from adjust", jobs["table A 1990-2001"], StringComparison.Ordinal);
        Assert.False(
            Explain("--country", "A", "--indicator", "tfr", "--year", "1995")
                .GetProperty("figure")
                .GetProperty("settings")
                .TryGetProperty("smoothing.nvr", out _)
        );
        Assert.Contains(
            "Kohler and Ortega 2002",
            _database.Do("explain", "--country", "A", "--indicator", "pf").WithStatus(0).Out,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "1990-2001",
            _database.Do("explain", "--country", "A", "--indicator", "pf", "--year", "1970").WithStatus(2).Error,
            StringComparison.Ordinal
        );
        _database.Do("explain", "--indicator", "pf").WithStatus(2);
    }

    [Fact]
    public void TheJobsThatItExplainsAreThoseThatTheRunComputed()
    {
        _database.Run(Few);
        _database.Scale("B,1998,", 1.04);
        var run = _database.Run(Few);

        var recomputed = Jobs(Explain()).Where(job => job.Value.Length > 0).ToDictionary();

        Assert.Equal(run.Jobs("computed") + 1, recomputed.Count);
        Assert.Equal(
            ("the sources changed", "its input from observations changed"),
            (recomputed["observations B"], recomputed["ingest B"])
        );
    }

    [Fact]
    public void AStaleFigureIsTracedToTheFileThatWasGood()
    {
        string[] cohorts = ["--indicators", "ccf"];
        var (good, hash) = (_database.Run(cohorts).Release, HashOfInput());
        _database.Scale("B,1995,30,0,", -1);
        _database.Try("run", cohorts).WithStatus(3);

        var figure = Explain("--country", "B", "--indicator", "ccf", "--cohort", "1975", "--method", "stops")
            .GetProperty("figure");

        Assert.Equal(
            (good, hash),
            (
                figure.GetProperty("sources_read_for").GetString(),
                figure.GetProperty("sources")[0].GetProperty("sha256").GetString()
            )
        );
        Assert.Equal(
            _database
                .Table("cohort")
                .Single(row =>
                    row is { Country: "B", Order: "all" } && row["cohort"] == "1975" && row["method"] == "stops"
                )
                .Value,
            figure.GetProperty("value").GetDouble()
        );
    }

    [Fact]
    public void AFlippedBitOrALossIsFoundInEveryFileAndNothingIsTouched()
    {
        _database.Run("--indicators", "tfr");
        _database.Do("verify").WithStatus(0);
        foreach (
            var file in _database
                .Files("objects")
                .Concat(_database.Files("artifacts"))
                .Concat(_database.Files("releases", "*.parquet"))
        )
        {
            var bytes = File.ReadAllBytes(file);
            ReleaseSupport.FlipBit(file);
            Assert.Contains(
                Path.GetRelativePath(_database.Out, file),
                _database.Do("verify").WithStatus(1).Error,
                StringComparison.Ordinal
            );
            Assert.True(File.Exists(file));
            File.Delete(file);
            _database.Do("verify", "--release", "run").WithStatus(1);
            File.WriteAllBytes(file, bytes);
        }

        var manifest = _database.Files("releases", "manifest.json")[0];
        File.WriteAllText(
            manifest,
            File.ReadAllText(manifest)
                .Replace("\"smoothing.nvr\": \"30\"", "\"smoothing.nvr\": \"31\"", StringComparison.Ordinal)
        );
        Assert.Contains("does not give its ID", _database.Do("verify").WithStatus(1).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AReleaseWithAStaleCountryAndASweepAreRecomputedWithoutTheirSources()
    {
        _database.Sweep("--nvr", "10,30");
        _database.Run("--indicators", "tfr");
        _database.Scale("B,1995,30,0,", -1);
        _database.Try("run", "--set", "countries.A.smoothing.nvr=100").WithStatus(3);
        File.Delete(_database.Input);
        var files = _database.Files("");

        foreach (var kind in new[] { "run", "sweep" })
        {
            var tables = _database
                .Json("verify", "--release", kind, "--recompute")
                .Json.GetProperty("tables")
                .EnumerateArray()
                .ToList();
            Assert.True(tables.Count > 3 && tables.TrueForAll(table => table.GetProperty("identical").GetBoolean()));
        }

        Assert.Equal(files, _database.Files(""));
    }

    [Theory]
    [InlineData(1e-9, 0, "period: equal within")]
    [InlineData(1e-5, 1, "period: differs: value in row")]
    public void RecomputingNoticesFiguresThatTheInputsDoNotGive(double error, int status, string message)
    {
        var other = _database.AsIfByAnotherMethod(_database.Run("--indicators", "tfr").Release, error);

        _database.Do("verify", "--release", other).WithStatus(0);
        Assert.Contains(
            message,
            _database.Do("verify", "--release", other, "--recompute").WithStatus(status).Out,
            StringComparison.Ordinal
        );
    }

    private static Dictionary<string, string> Jobs(JsonElement explanation) =>
        explanation
            .GetProperty("jobs")
            .EnumerateArray()
            .ToDictionary(
                job => job.GetProperty("name").GetString()!,
                job => string.Join("; ", job.GetProperty("reasons").EnumerateArray())
            );

    private JsonElement Explain(params string[] options) => _database.Json(["explain", .. options]).Json;

    private string HashOfInput() => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_database.Input)));
}
