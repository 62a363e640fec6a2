namespace FertilityPipeline.Benchmarks;

internal sealed class SweepScalingBenchmark : Benchmark
{
    public override string Name => "sweep-scaling";

    public override string Description =>
        "a sweep with ten times the settings, and with ten times the (simulated) countries";

    public override void Run(Bench bench)
    {
        Measurement Sweep(string input, int settings)
        {
            var output = bench.NewPath();
            var measurement = SweepBenchmark.Sweep(input, output, settings);
            Directory.Delete(output, recursive: true);
            return measurement;
        }

        string Simulated(int countries)
        {
            var folder = bench.NewPath();
            Bench.Fertility(
                "simulate",
                "--out",
                folder,
                "--countries",
                $"{countries}",
                "--years",
                "1980-2009",
                "--noise"
            );
            return Path.Combine(folder, "simulated.csv");
        }

        var real = Bench.Shared("data/hfd-2014/input");
        var (thousand, tenThousand) = (Bench.Median(3, () => Sweep(real, 1000)), Sweep(real, 10_000));
        Console.WriteLine($"  1,000 settings: {thousand}; 10,000: {tenThousand}");
        bench.AtMost("ten times the settings, times the time", tenThousand.Seconds / thousand.Seconds, 11);
        bench.AtMost("10,000 settings, MB", tenThousand.Megabytes, 1000);

        var (few, many) = (Simulated(14), Simulated(140));
        var (small, large) = (Bench.Median(3, () => Sweep(few, 1000)), Sweep(many, 1000));
        Console.WriteLine($"  14 countries: {small}; 140: {large}");
        bench.AtMost("ten times the countries, times the time", large.Seconds / small.Seconds, 11);
    }
}
