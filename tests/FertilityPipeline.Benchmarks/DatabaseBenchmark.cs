namespace FertilityPipeline.Benchmarks;

internal sealed class DatabaseBenchmark : Benchmark
{
    private const int Turns = 9;

    public override string Name => "database";

    public override string Description =>
        "the whole database of 24 populations, its unchanged rerun and one export, beside the first release";

    public override void Run(Bench bench)
    {
        var input = Bench.Shared("data/hfd-2014/input");
        string[] programs = [FirstRelease.Build(bench), Bench.Executable];
        var outputs = new Dictionary<string, string>();

        // They take turns, so that a drift in the machine's speed meets both.
        Measurement Compare(string what, double target, Func<string, string[]> argumentsOf)
        {
            var turns = Enumerable
                .Range(0, Turns)
                .Select(_ => Array.ConvertAll(programs, program => Bench.Measure(program, argumentsOf(program))))
                .ToList();
            var (first, today) = (
                Bench.Median(turns.Select(turn => turn[0])),
                Bench.Median(turns.Select(turn => turn[1]))
            );
            Console.WriteLine($"  {what}: {today}; the first release: {first}");
            bench.AtLeast($"{what}, times as fast", first.Seconds / today.Seconds, target);
            return today;
        }

        var whole = Compare("database", 1.5, program => ["run", input, "--out", outputs[program] = bench.NewPath()]);
        bench.AtMost("database, MB", whole.Megabytes, 500);
        Compare("rerun", 2, program => ["run", input, "--out", outputs[program]]);
        Compare("export", 2, program =>
            ["export", "--out", outputs[program], "--table", "period", "--countries", "SWE"]
        );
    }
}
