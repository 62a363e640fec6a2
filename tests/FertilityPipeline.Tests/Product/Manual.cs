using System.Text.RegularExpressions;

namespace FertilityPipeline.Tests.Product;

/// <summary>The README and the pages under <c>docs</c>, by their paths in the checkout.</summary>
internal static partial class Manual
{
    public const string Update = "UPDATE_DOCS=1 tests/run --filter ManualTests";

    public static IEnumerable<string> Pages =>
        Directory
            .GetFiles(PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
            .Append("README.md");

    public static string PathOf(string page) => Path.Combine(Repository.Root, page);

    public static string Text(string page) => File.ReadAllText(PathOf(page));

    public static IEnumerable<(string Language, string Code)> Blocks(string page) =>
        Fence().Matches(Text(page)).Select(block => (block.Groups["language"].Value, block.Groups["code"].Value));

    public static string Prose(string page) => Fence().Replace(Text(page), "");

    /// <summary>The cells of each row of the page's table that has this first heading.</summary>
    public static List<string[]> Table(string page, string heading) =>
        [
            .. Text(page)
                .Split('\n')
                .SkipWhile(line => !line.StartsWith($"| {heading} |", StringComparison.Ordinal))
                .Skip(2)
                .TakeWhile(line => line.StartsWith('|'))
                .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]),
        ];

    /// <summary>The names that a cell writes as code, singly or as a list.</summary>
    public static IEnumerable<string> Names(string cell) =>
        cell.Split('`').Where((_, index) => index % 2 == 1).SelectMany(code => code.Split(", "));

    /// <summary>Holds a generated file to its text, or writes it if that is asked for.</summary>
    public static void AssertGenerated(string file, string text)
    {
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(PathOf(file), text);
        }

        Assert.True(text == Text(file), $"The declarations behind {file} have changed. Run: {Update}");
    }

    public static void AssertSame(IEnumerable<string> inCode, IEnumerable<string> written)
    {
        var (missing, extra) = (inCode.Except(written).ToList(), written.Except(inCode).ToList());
        Assert.True(
            missing.Count + extra.Count == 0,
            $"Missing: {string.Join(", ", missing)}. Not in the code: {string.Join(", ", extra)}."
        );
    }

    [GeneratedRegex(@"^ *```(?<language>\w*)\n(?<code>.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
