using System.Diagnostics;
using System.Text;
using System.Text.Json;
using FertilityPipeline.Cli;

namespace FertilityPipeline.Tests.Support;

internal sealed record CommandResult(int Status, string Out, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    public string Release => Json.GetProperty("release").GetString()!;

    public int Jobs(string outcome) => Json.GetProperty("jobs").GetProperty(outcome).GetInt32();

    public CommandResult WithStatus(int expected)
    {
        Assert.True(
            Status == expected,
            $"Exit status {Status}, not {expected}.\n{Error}\n{Out[..Math.Min(Out.Length, 2000)]}"
        );
        return this;
    }
}

/// <summary>Calls the command as a user would: in this process for speed, or as a process of its own.</summary>
internal static class Fertility
{
    public static CommandResult Call(params string[] arguments)
    {
        using MemoryStream output = new(),
            error = new();
        int status;
        using (var terminal = new Terminal(output, error))
        {
            status = FertilityCommand.Run(arguments, terminal);
        }

        return new CommandResult(
            status,
            Encoding.UTF8.GetString(output.ToArray()),
            Encoding.UTF8.GetString(error.ToArray())
        );
    }

    /// <summary>A run that must succeed, with its result as JSON.</summary>
    public static CommandResult Run(string source, string output, params string[] options) =>
        Call(["run", source, "--out", output, "--json", .. options]).WithStatus(0);

    public static CommandResult Sweep(string source, string output, params string[] options) =>
        Call(["sweep", source, "--out", output, "--json", .. options]).WithStatus(0);

    public static string Csv(string output, string table, params string[] options) =>
        Call(["export", "--out", output, "--table", table, .. options]).WithStatus(0).Out;

    public static List<Row> Table(string output, string table, params string[] options) =>
        Row.Parse(Csv(output, table, options));

    /// <summary>
    /// Writes simulated countries into a folder, and returns the input file. The truth lies beside it.
    /// </summary>
    public static string Simulate(string folder, params string[] options)
    {
        Call(["simulate", "--out", folder, .. options]).WithStatus(0);
        return Path.Combine(folder, "simulated.csv");
    }

    /// <summary>Starts the real executable. The caller reads its output, and ends it.</summary>
    public static Process Start(
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        string? directory = null
    )
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "fertility"), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = directory ?? "",
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Waits for a process to end, and disposes of it.</summary>
    public static CommandResult Finish(this Process process)
    {
        using (process)
        {
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new CommandResult(process.ExitCode, output, error.Result);
        }
    }
}
