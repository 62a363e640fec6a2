using System.Diagnostics;

namespace FertilityPipeline.Benchmarks;

/// <summary>A process's wall time from start to exit, its peak resident memory, and what it printed.</summary>
internal sealed record Measurement(double Seconds, double Megabytes, string Out)
{
    /// <summary>On all cores, as last seen: up to 25 ms before the exit.</summary>
    public double ProcessorSeconds { get; init; }

    public override string ToString() => $"{Seconds:0.00} s, {Megabytes:0} MB";
}

/// <summary>A benchmark's scratch folder, stopwatch and scorecard.</summary>
internal sealed class Bench : IDisposable
{
    private readonly string _scratch = Directory.CreateTempSubdirectory("fertility-bench-").FullName;
    private int _paths;

    public static string Executable { get; } =
        Environment.GetEnvironmentVariable("FERTILITY")
        ?? throw new InvalidOperationException("Start the benchmarks with tests/benchmark.");

    public int Missed { get; private set; }

    /// <summary>A path under <c>../shared</c>, as seen from the checkout.</summary>
    public static string Shared(string relativePath) =>
        Path.GetFullPath(Path.Combine("..", "shared", relativePath)) is var path && Path.Exists(path)
            ? path
            : throw new FileNotFoundException($"This benchmark needs ../shared/{relativePath}.");

    public static Measurement Fertility(params string[] arguments) => Measure(Executable, arguments);

    /// <summary>The run of median time among several.</summary>
    public static Measurement Median(int runs, Func<Measurement> measure) =>
        Median(Enumerable.Range(0, runs).Select(_ => measure()));

    public static Measurement Median(IEnumerable<Measurement> runs)
    {
        var sorted = runs.OrderBy(run => run.Seconds).ToList();
        return sorted[sorted.Count / 2];
    }

    /// <summary>With <paramref name="outputFile"/>, standard output goes there and not into memory.</summary>
    public static Measurement Measure(string program, IEnumerable<string> arguments, string? outputFile = null)
    {
        using Stream output = outputFile is null ? new MemoryStream() : File.Create(outputFile);
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var copied = process.StandardOutput.BaseStream.CopyToAsync(output);
        var error = process.StandardError.ReadToEndAsync();
        var (peak, used) = (0L, 0.0);
        while (!process.WaitForExit(25))
        {
            var now = UseOf(process);
            (peak, used) = (Math.Max(peak, now.PeakBytes), Math.Max(used, now.ProcessorSeconds));
        }

        var seconds = clock.Elapsed.TotalSeconds;
        copied.Wait();
        return process.ExitCode == 0
            ? new Measurement(
                seconds,
                peak / 1e6,
                output is MemoryStream text ? System.Text.Encoding.UTF8.GetString(text.ToArray()) : ""
            )
            {
                ProcessorSeconds = used,
            }
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {error.Result}");
    }

    /// <summary>A path in the scratch folder at which there is nothing yet.</summary>
    public string NewPath() => Path.Combine(_scratch, $"{++_paths}");

    public void AtMost(string what, double value, double target) =>
        Score(what, value, $"at most {target:G}", value <= target);

    public void AtLeast(string what, double value, double target) =>
        Score(what, value, $"at least {target:G}", value >= target);

    public void Dispose() => Directory.Delete(_scratch, recursive: true);

    private static (long PeakBytes, double ProcessorSeconds) UseOf(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception ended) when (ended is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return default;
        }
    }

    private void Score(string what, double value, string target, bool isMet)
    {
        Missed += isMet ? 0 : 1;
        Console.WriteLine($"  {what}: {value:G3} (target {target}: {(isMet ? "met" : "MISSED")})");
    }
}
