using FertilityPipeline.Benchmarks;

var all = typeof(Benchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)))
    .Select(type => (Benchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
if (args.Length == 0 || args.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.WriteLine("Usage: tests/benchmark NAME...");
    all.ForEach(benchmark => Console.WriteLine($"  {benchmark.Name, -16}{benchmark.Description}"));
    return 2;
}

var missed = 0;
Console.WriteLine($"{Environment.ProcessorCount} cores, .NET {Environment.Version}");
foreach (var benchmark in all.Where(benchmark => args.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n{benchmark.Name}: {benchmark.Description}");
    using var bench = new Bench();
    benchmark.Run(bench);
    missed += bench.Missed;
}

return missed > 0 ? 1 : 0;
