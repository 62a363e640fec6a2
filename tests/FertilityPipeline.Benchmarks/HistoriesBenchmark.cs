namespace FertilityPipeline.Benchmarks;

internal sealed class HistoriesBenchmark : Benchmark
{
    private const int Women = 5_000_000;

    public override string Name => "histories";

    public override string Description =>
        "a whole run on the (simulated) birth histories of 5 million women, with a row for each child";

    public override void Run(Bench bench)
    {
        var input = bench.NewPath() + ".csv";
        Simulate(input);
        var run = Bench.Fertility("run", input, "--out", bench.NewPath());
        Console.WriteLine($"  input: {new FileInfo(input).Length / 1e6:0} MB");
        bench.AtMost("seconds", run.Seconds, 60);
        bench.AtMost("MB", run.Megabytes, 1000);
    }

    /// <summary>The cohorts of 1935 to 2004, in no order, with exact dates, weights and first unions.</summary>
    private static void Simulate(string path)
    {
        var random = new Random(1);
        var end = new DateOnly(2020, 12, 31);
        using var file = new StreamWriter(path);
        file.Write("country,woman,born,observed_until,child_born,weight,first_union\n");
        for (var id = 0; id < Women; id++)
        {
            var born = new DateOnly(1935, 1, 1).AddDays(random.Next(70 * 365));
            var union = born.AddDays((16 * 365) + random.Next(3000) + random.Next(3000));
            var (woman, rest) = (
                $"SIM,w{id:D9},{born:O},{end:O},",
                $",{0.5 + random.NextDouble():0.00},{(union <= end ? $"{union:O}" : "")}\n"
            );
            var (birth, parity) = (union.AddDays(random.Next(1500)), 0);
            for (
                ;
                birth <= end && birth < born.AddYears(47) && random.NextDouble() < (parity < 2 ? 0.88 : 0.4);
                parity++
            )
            {
                file.Write($"{woman}{birth:O}{rest}");
                birth = birth.AddDays(random.Next(70) == 0 ? 0 : 330 + random.Next(1800));
            }

            file.Write(parity == 0 ? woman + rest : "");
        }
    }
}
