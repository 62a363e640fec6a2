using System.Text.Json;

namespace FertilityPipeline.Tests.Support;

/// <summary>A folder with two short, noisy simulated countries, A and B, for a test to edit and run.</summary>
internal sealed class SmallDatabase : IDisposable
{
    private static readonly Lazy<string[]> Simulated = new(() =>
        Fertility
            .Call("simulate", "--countries", "2", "--years", "1990-2001", "--noise")
            .WithStatus(0)
            .Out.Replace("simulated-1", "A", StringComparison.Ordinal)
            .Replace("simulated-2", "B", StringComparison.Ordinal)
            .TrimEnd()
            .Split('\n')
    );

    public SmallDatabase() => Restore();

    /// <summary>Projections from every base year would be most of the work.</summary>
    public static string[] LastBaseYear { get; } = ["--set", "projection.base_years=last"];

    public TempFolder Folder { get; } = new();

    public string Input => Folder["input.csv"];

    public string Out => Folder["out"];

    public string Current(string kind = "run") =>
        JsonDocument
            .Parse(File.ReadAllText(Path.Combine(Out, "current.json")))
            .RootElement.GetProperty(kind)
            .GetString()!;

    public CommandResult Try(string command, params string[] options) =>
        Fertility.Call([command, Input, "--out", Out, "--json", .. LastBaseYear, .. options]);

    public CommandResult Run(params string[] options) => Try("run", options).WithStatus(0);

    public CommandResult Sweep(params string[] options) => Try("sweep", options).WithStatus(0);

    public List<Row> Table(string table, params string[] options) => Fertility.Table(Out, table, options);

    public string Csv(string table, params string[] options) => Fertility.Csv(Out, table, options);

    public string[] Files(string folder, string pattern = "*") =>
        Directory.Exists(Path.Combine(Out, folder))
            ?
            [
                .. Directory
                    .GetFiles(Path.Combine(Out, folder), pattern, SearchOption.AllDirectories)
                    .Order(StringComparer.Ordinal),
            ]
            : [];

    public void Restore() => File.WriteAllLines(Input, Simulated.Value);

    /// <summary>
    /// Rewrites the rows that start with a prefix, or drops them for null, and returns the first one's line number.
    /// </summary>
    public int Edit(string prefix, Func<string, string?> change)
    {
        var lines = File.ReadAllLines(Input);
        bool Matches(string line) => line.StartsWith(prefix, StringComparison.Ordinal);
        Assert.Contains(lines, Matches);
        File.WriteAllLines(Input, lines.Select(line => Matches(line) ? change(line) : line).OfType<string>());
        return Array.FindIndex(lines, Matches) + 1;
    }

    public void Dispose() => Folder.Dispose();
}
