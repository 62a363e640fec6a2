using System.Globalization;

namespace FertilityPipeline.Benchmarks;

internal sealed class SweepBenchmark : Benchmark
{
    public override string Name => "sweep";

    public override string Description => "1,000 NVR settings, side by side with the R baseline";

    public static Measurement Sweep(string input, string output, int settings) =>
        Bench.Fertility(
            "sweep",
            input,
            "--out",
            output,
            "--nvr",
            $"3:3000:log{settings}",
            "--indicators",
            "gamma,delta,pf"
        );

    public override void Run(Bench bench)
    {
        var input = Bench.Shared("data/hfd-2014/input");
        var output = "";
        List<Measurement> Sweeps() =>
            [.. Enumerable.Range(0, 3).Select(_ => Sweep(input, output = bench.NewPath(), 1000))];
        var before = Sweeps();

        var nvrs = Bench
            .Fertility("export", "--out", output, "--table", "settings")
            .Out.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(',')[1]);
        string expected = bench.NewPath(),
            actual = bench.NewPath();
        var baseline = Bench.Measure(
            "Rscript",
            [Bench.Shared("baseline/kohler_ortega.R"), Path.Combine(input, "mi.txt"), string.Join(',', nvrs)],
            expected
        );
        // On both sides of R's minutes, so that a drift in the machine's speed shows.
        var after = Sweeps();
        var ours = Bench.Median([.. before, .. after]);
        Console.WriteLine($"  fertility: {ours}; before R, {Bench.Median(before)}; after it, {Bench.Median(after)}");
        Console.WriteLine($"  R baseline: {baseline}");

        Bench.Measure(Bench.Executable, ["export", "--out", output, "--table", "period"], actual);
        var (compared, gap) = Compare(expected, actual);
        Console.WriteLine($"  values compared: {compared:N0}");
        bench.AtMost("largest gap", gap, 1e-9);
        bench.AtLeast("times faster", baseline.Seconds / ours.Seconds, 60);
    }

    private static double Number(string text) =>
        text is "" or "NA" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A value that the baseline has and we lack is an infinite gap.</summary>
    private static (int Compared, double Gap) Compare(string expectedFile, string actualFile)
    {
        string[] indicators = ["gamma", "delta", "pf"];
        var expected = new Dictionary<(string Country, double Nvr, int Year, string Order, string Indicator), double>();
        foreach (var row in File.ReadLines(expectedFile).Skip(1).Select(line => line.Split(',')))
        {
            foreach (
                var (indicator, value) in indicators
                    .Zip(row[4..7].Select(Number))
                    .Where(pair => !double.IsNaN(pair.Second))
            )
            {
                expected[
                    (string.Intern(row[0]), Number(row[1]), (int)Number(row[2]), string.Intern(row[3]), indicator)
                ] = value;
            }
        }

        var (compared, gap) = (expected.Count, 0.0);
        foreach (
            var row in File.ReadLines(actualFile)
                .Skip(1)
                .Select(line => line.Split(','))
                .Where(row => row[5].Length > 0)
        )
        {
            if (
                expected.Remove(
                    (row[0], Number(row[4].Split('=')[1]), (int)Number(row[1]), row[3], row[2]),
                    out var value
                )
            )
            {
                gap = Math.Max(gap, Math.Abs(value - Number(row[5])));
            }
        }

        return (compared, expected.Count > 0 || compared == 0 ? double.PositiveInfinity : gap);
    }
}
