namespace FertilityPipeline.Benchmarks;

internal sealed class LargeCsvBenchmark : Benchmark
{
    private const long Bytes = 500_000_000;

    public override string Name => "large-csv";

    public override string Description => "checking a simulated CSV of 500 MB: all its countries, and one";

    public override void Run(Bench bench)
    {
        var (large, small) = (Write(bench.NewPath() + ".csv", Bytes), Write(bench.NewPath() + ".csv", Bytes / 10));
        var all = Bench.Fertility("check", large);
        var one = Bench.Median(3, () => Bench.Fertility("check", large, "--countries", "simulated-1"));
        var oneOfFew = Bench.Fertility("check", small, "--countries", "simulated-1");
        bench.AtLeast("all countries kept, MB/s", new FileInfo(large).Length / 1e6 / all.Seconds, 50);
        bench.AtLeast("one country kept, MB/s", new FileInfo(large).Length / 1e6 / one.Seconds, 50);
        bench.AtMost(
            "memory for one country, over that from a file a tenth the size",
            one.Megabytes / oneOfFew.Megabytes,
            1.5
        );
        Console.WriteLine($"  all: {all}; one: {one}");
    }

    /// <summary>
    /// Numbers with the few decimals that agencies print, which gives more cells to the megabyte than full precision.
    /// </summary>
    private static string Write(string path, long bytes)
    {
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        var random = new Random(1);
        writer.WriteLine("country,year,age,parity,births,exposure");
        for (var country = 1; writer.BaseStream.Position < bytes; country++)
        {
            foreach (
                var (year, age, parity) in from year in Enumerable.Range(1950, 70)
                from age in Enumerable.Range(12, 44)
                from parity in Enumerable.Range(0, 5)
                select (year, age, parity)
            )
            {
                var women = 20_000 + (1000 * random.NextDouble());
                writer.WriteLine(
                    $"simulated-{country},{year},{age},{parity},"
                        + $"{0.12 * women * Math.Exp(-Math.Pow((age - 28 - parity) / 8.0, 2)):0.00},{women:0.00}"
                );
            }
        }

        return path;
    }
}
