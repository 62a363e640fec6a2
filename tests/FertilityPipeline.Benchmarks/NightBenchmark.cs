using System.Globalization;

namespace FertilityPipeline.Benchmarks;

internal sealed class NightBenchmark : Benchmark
{
    private const int Turns = 15;

    public override string Name => "night";

    public override string Description =>
        "one cell changed in one of 720 simulated regions, against an unchanged rerun";

    public override void Run(Bench bench)
    {
        var (folder, output) = (bench.NewPath(), bench.NewPath());
        string[] size = ["--countries", "720", "--years", "2012-2019", "--women", "60000", "--noise"];
        Bench.Fertility(["simulate", "--out", folder, .. size]);
        var input = Path.Combine(folder, "simulated.csv");
        Measurement Run() => Bench.Fertility("run", input, "--out", output);
        Console.WriteLine($"  first run: {Run()}");

        List<(double Unchanged, double Changed)> turns = [];
        for (var turn = 1; turn <= Turns; turn++)
        {
            var unchanged = Run();
            AddBirths(input, $"simulated-{turn * 45},2016,30,0,");
            turns.Add((unchanged.ProcessorSeconds, Run().ProcessorSeconds));
            Console.WriteLine($"  processor time: {turns[^1].Changed:0.0} s, against {turns[^1].Unchanged:0.0} s");
        }

        bench.AtMost(
            "times the processor time",
            turns.Sum(turn => turn.Changed) / turns.Sum(turn => turn.Unchanged),
            1.5
        );
    }

    private static void AddBirths(string file, string key)
    {
        var lines = File.ReadAllLines(file);
        var line = Array.FindIndex(lines, each => each.StartsWith(key, StringComparison.Ordinal));
        var cells = lines[line].Split(',');
        cells[4] = $"{double.Parse(cells[4], CultureInfo.InvariantCulture) + 200}";
        lines[line] = string.Join(',', cells);
        File.WriteAllLines(file, lines);
    }
}
