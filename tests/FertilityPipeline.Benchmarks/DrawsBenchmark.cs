namespace FertilityPipeline.Benchmarks;

internal sealed class DrawsBenchmark : Benchmark
{
    public override string Name => "draws";

    public override string Description =>
        "the whole database of 24 populations, with sampling intervals from 500 draws";

    public override void Run(Bench bench)
    {
        var input = Bench.Shared("data/hfd-2014/input");
        var without = Bench.Fertility("run", input, "--out", bench.NewPath());
        var with = Bench.Fertility("run", input, "--out", bench.NewPath(), "--set", "uncertainty.draws=500");
        bench.AtMost("500 draws, seconds", with.Seconds, 60);
        Console.WriteLine($"  with draws: {with}; over the run without: {with.Seconds / without.Seconds:0.0}");
    }
}
