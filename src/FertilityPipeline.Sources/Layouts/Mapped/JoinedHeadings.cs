using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>Finds the columns whose headings fit a source's <c>heading</c>. The others are not read.</summary>
internal sealed class JoinedHeadings(Headings headings, TableMapping mapping)
{
    private const int MostSplits = 100;

    private readonly Dictionary<Role, LabelReader> _readers = mapping.Across.ToDictionary(
        role => role,
        role => new LabelReader(role, mapping)
    );

    /// <summary>With as few of the header's last rows as give every pattern a column. Else none.</summary>
    public List<PlannedColumn> Among(List<int> columns) =>
        Enumerable
            .Range(1, headings.Rows.Count)
            .Select(rows => mapping.Patterns.Select(pattern => Fitting(pattern, columns, rows)).ToList())
            .FirstOrDefault(found => found.TrueForAll(fitting => fitting.Exists(IsUnderstood)), [])
            .SelectMany(fitting => fitting)
            .DistinctBy(column => column.Index)
            .Where(column => !column.Labels.Any(label => label.Label.IsSkipped))
            .ToList();

    private static bool IsUnderstood(PlannedColumn column) => column.Labels.All(label => label.Label.Fault is null);

    /// <summary>A month or a quarter beside the years is no slip, while an age that is not understood is one.</summary>
    private static bool IsOfAYear(PlannedColumn column) =>
        column.Labels.All(label => label.Role != Role.Year || label.Label.Fault is null);

    private List<PlannedColumn> Fitting(HeadingPattern pattern, List<int> columns, int rows)
    {
        PlannedColumn? Read(int column)
        {
            var heading = string.Join(' ', headings.Over(column, columns[0]).TakeLast(rows));
            var readings = pattern
                .Splits(heading)
                .Take(MostSplits)
                .Select(labels => new PlannedColumn(
                    column,
                    heading,
                    mapping.Values!,
                    [.. pattern.Roles.Zip(labels, (role, label) => (role, _readers[role].Read(label)))]
                )
                {
                    Member = mapping.Patterns.Count > 1 ? $"{pattern.Words}\n" : "",
                });
            return readings.Where(IsOfAYear).OrderBy(reading => !IsUnderstood(reading)).FirstOrDefault();
        }

        return [.. columns.Select(Read).OfType<PlannedColumn>()];
    }
}
