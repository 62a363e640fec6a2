namespace FertilityPipeline.Tests.Slips;

/// <summary>One slip in one file.</summary>
/// <param name="Kind">Such as "drop block".</param>
/// <param name="Labels">Of the rows that it touches, by the columns' names in lower case.</param>
/// <param name="Column">The column of values that it touches, if it is only one.</param>
/// <param name="Result">The spoilt file.</param>
internal sealed record Spoiling(string Kind, Dictionary<string, string> Labels, string? Column, Sheet Result)
{
    private static readonly double[] Factors = [100, 1000, 0.001];

    public static Spoiling Of(Sheet sheet, Random random)
    {
        var row = sheet.Rows[random.Next(sheet.Rows.Count)];
        var column = random.Next(sheet.Labels, sheet.Columns.Length);
        var varying = Enumerable
            .Range(0, sheet.Labels)
            .Where(index => sheet.Rows.Exists(other => other[index] != row[index]))
            .ToArray();
        random.Shuffle(varying);

        // The rows of a category share one label, those of a block two, and a cell's row has them all.
        var (scope, shared) = random.GetItems<(string, int[])>(
            [("cell", varying), ("block", [.. varying.Take(2)]), ("category", varying[..1]), ("column", [])],
            1
        )[0];
        bool IsTouched(string[] other) => shared.All(index => other[index] == row[index]);
        var factor = Factors[random.Next(Factors.Length)];
        var labels = shared.ToDictionary(index => sheet.Columns[index].ToLowerInvariant(), index => row[index]);

        return (random.Next(5), scope) switch
        {
            (0, _) => new($"blank {scope}", labels, sheet.Columns[column], sheet.Changed(IsTouched, column, _ => "")),
            (1, not "column") => new($"drop {scope}", labels, null, sheet.Without(IsTouched)),
            (2, not "column") => new(
                $"repeat {scope}",
                labels,
                null,
                sheet with
                {
                    Rows = [.. sheet.Rows, .. sheet.Rows.Where(IsTouched)],
                }
            ),
            _ => new(
                Invariant($"scale by {factor} {scope}"),
                labels,
                sheet.Columns[column],
                sheet.Scaled(sheet.Columns[column], factor, IsTouched)
            ),
        };
    }

    public override string ToString() =>
        $"{Result.Name}: {Kind} {string.Join(' ', Labels.Select(label => $"{label.Key}={label.Value}"))} {Column}";
}
