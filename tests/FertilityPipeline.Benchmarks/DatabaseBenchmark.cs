namespace FertilityPipeline.Benchmarks;

internal sealed class DatabaseBenchmark : Benchmark
{
    public override string Name => "database";

    public override string Description => "the whole database of 24 populations, and its unchanged rerun";

    public override void Run(Bench bench)
    {
        var input = Bench.Shared("data/hfd-2014/input");
        var output = "";
        var first = Bench.Median(3, () => Bench.Fertility("run", input, "--out", output = bench.NewPath()));
        var again = Bench.Median(3, () => Bench.Fertility("run", input, "--out", output));
        bench.AtMost("first run, seconds", first.Seconds, 10);
        bench.AtMost("first run, MB", first.Megabytes, 500);
        bench.AtMost("rerun, seconds", again.Seconds, 2);
        Console.WriteLine($"  first run over rerun: {first.Seconds / again.Seconds:0.0}");
    }
}
