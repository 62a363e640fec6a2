using System.IO.Enumeration;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Histories;

/// <summary>
/// Where a table of birth histories has its columns. With one for births it is long: a row for each child.
/// </summary>
internal sealed record HistoryColumns(
    RecordTable Records,
    int? Woman,
    int Born,
    int Until,
    int[] Births,
    int? Weight,
    int? Union,
    bool IsLong
);

/// <summary>Birth histories, in our own columns or mapped ones.</summary>
internal sealed class HistoryLayout : ILayout
{
    private const string Births = "child_born";

    private static readonly string[] Required = ["born", "observed_until", Births];

    public Recognition? Recognise(Table table)
    {
        var mapping = table.File.Histories ?? HistoryMapping.None;
        int RequiredIn(HeadLine line) => Required.Count(name => Find(line, mapping, name).Length > 0);

        var header = table.Head.Where(line => !line.IsSpaced).MaxBy(RequiredIn);
        var isDeclared = table.File is { Histories: not null, IsNamed: true };
        if (header is null || (!isDeclared && RequiredIn(header) < 2))
        {
            return null;
        }

        var at = HistoryMapping.Names.ToDictionary(name => name, name => Find(header, mapping, name));
        int? One(string name) => at[name] is [var index] ? index : null;

        var records = new RecordTable(header, One("country"), table.File.Country);
        if (FaultOf(records, mapping, at) is { } fault)
        {
            return records.Fault(fault);
        }

        var columns = new HistoryColumns(
            records,
            One("woman"),
            at["born"][0],
            at["observed_until"][0],
            at[Births],
            One("weight"),
            One("first_union"),
            IsLong: at[Births].Length == 1
        );
        return new Readable("birth histories", header, (rows, cells) =>
            new HistoryReader(columns, new HistoryDates(mapping), cells).Read(rows)
        )
        {
            IsOfWomen = true,
        };
    }

    /// <summary>
    /// Without a header, the line that was tried is about a person, so no name from the file is shown.
    /// </summary>
    private static string? FaultOf(RecordTable records, HistoryMapping mapping, Dictionary<string, int[]> at)
    {
        var mapped = mapping.Columns.SelectMany(pair => pair.Value);
        if (mapped.FirstOrDefault(name => !records.Header.Names.Any(column => Matches(name, column))) is { } unmatched)
        {
            return $"no column is named {CellText.Quote(unmatched)}. "
                + "Correct the name under 'columns' in the pipeline file.";
        }

        if (Array.Find(Required, name => at[name].Length == 0) is { } absent)
        {
            return $"no column is named {absent}. "
                + "Birth histories have the columns country,woman,born,observed_until,child_born; "
                + "map other names under 'columns' in a pipeline file.";
        }

        if (at.Keys.FirstOrDefault(name => name != Births && at[name].Length > 1) is { } twice)
        {
            return $"several columns could be {twice}. Keep or name one.";
        }

        if (at.Values.SelectMany(indices => indices).CountBy(index => index).Any(index => index.Value > 1))
        {
            return "one column is mapped to two meanings. Correct 'columns' in the pipeline file.";
        }

        if (at[Births].Length == 1 && at["woman"].Length == 0)
        {
            return "with one row for each child, a column woman must tell whose child it is. Add or map it.";
        }

        return records.LacksCountry ? RecordTable.NoCountry : null;
    }

    private static int[] Find(HeadLine header, HistoryMapping mapping, string name) =>
        [
            .. header
                .Names.Index()
                .Where(column =>
                    mapping.Columns.TryGetValue(name, out var mapped)
                        ? mapped.Any(pattern => Matches(pattern, column.Item))
                        : RecordTable.Means(
                            name == Births ? column.Item.TrimEnd("0123456789_ ".ToCharArray()) : column.Item,
                            name
                        )
                )
                .Select(column => column.Index),
        ];

    private static bool Matches(string pattern, string column) =>
        FileSystemName.MatchesSimpleExpression(CellText.Name(pattern), column, ignoreCase: false);
}
