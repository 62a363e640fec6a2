using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>A process that a test has started and will end, with all that it has printed.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string?> _lines = new();

    public Daemon(Process process)
    {
        _process = process;
        process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public string Log => string.Join('\n', _lines);

    public static Daemon Start(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return new Daemon(Process.Start(start)!);
    }

    public Daemon WaitFor(string text)
    {
        Machine.WaitUntil(
            () => _process.HasExited || Log.Contains(text, StringComparison.Ordinal),
            $"the log says '{text}'",
            () => Log
        );
        Assert.Contains(text, Log, StringComparison.Ordinal);
        return this;
    }

    public void Signal(string name) =>
        Machine.Call("sh", "-c", "kill -s $0 $1", name, Id.ToString(CultureInfo.InvariantCulture)).WithStatus(0);

    /// <returns>Its exit status.</returns>
    public int Terminate()
    {
        Signal("TERM");
        Machine.WaitUntil(() => _process.HasExited, "the process ends", () => Log);
        return _process.ExitCode;
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
