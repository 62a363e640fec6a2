using System.CommandLine.Parsing;
using FertilityPipeline.Tests.Cluster;

namespace FertilityPipeline.Tests.Product;

/// <summary>Follows a page's code blocks in a folder, with the real executable.</summary>
internal sealed class Walkthrough(TempFolder folder, TestCluster? cluster = null)
{
    private const string FromCheckout = "dotnet run --project src/FertilityPipeline.Cli -c Release --";

    /// <summary>Installing is left to <c>tests/check-packages</c>, and the test gives its own database.</summary>
    private static readonly string[] LeftOut =
    [
        "tests/run",
        "dotnet pack ",
        "dotnet tool install ",
        "export FERTILITY_DATABASE=",
    ];

    public Action? BeforeCommand { get; init; }

    /// <summary>What each command printed, in order.</summary>
    public List<(string Command, string Out)> Printed { get; } = [];

    public string OutputOf(string commandStart) =>
        Printed.First(step => step.Command.StartsWith(commandStart, StringComparison.Ordinal)).Out;

    /// <summary>Saves each YAML block under the name in its first line, and runs each shell block.</summary>
    public Walkthrough Follow(string page)
    {
        foreach (var (language, code) in Manual.Blocks(page))
        {
            var lines = code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (language == "yaml")
            {
                folder.Write(lines[0].TrimStart('#', ' '), code);
            }
            else if (language == "sh")
            {
                lines
                    .Where(line => !LeftOut.Any(start => line.StartsWith(start, StringComparison.Ordinal)))
                    .ToList()
                    .ForEach(Run);
            }
        }

        return this;
    }

    private void Run(string line)
    {
        BeforeCommand?.Invoke();
        string[] words =
        [
            .. CommandLineParser.SplitCommandLine(line.Replace(FromCheckout, "fertility", StringComparison.Ordinal)),
        ];
        Assert.Equal("fertility", words[0]);
        string[] arguments =
            words[1] == "serve" ? [.. words[1..], "--listen", $"127.0.0.1:{Machine.FreePort()}"] : words[1..];
        var process = Fertility.Start(arguments, cluster?.Variables ?? [], folder.Root);
        if (words[1] is "worker" or "serve")
        {
            cluster!.Keep(new Daemon(process)).WaitFor(words[1] == "serve" ? "Serving" : "is ready");
            return;
        }

        var result = process.Finish();
        Assert.True(result.Status == 0, $"{line}\nexits with {result.Status}:\n{result.Error}");
        Printed.Add((string.Join(' ', words), result.Out));
    }
}
