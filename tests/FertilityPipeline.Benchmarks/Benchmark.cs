namespace FertilityPipeline.Benchmarks;

/// <summary>One measurement of whole processes. Every subclass is found and listed by its name.</summary>
internal abstract class Benchmark
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract void Run(Bench bench);
}
