using System.IO.Enumeration;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Histories;

/// <summary>Where a table of birth histories has its columns. With one for births it is long: a row for each child.</summary>
internal sealed record HistoryColumns(RecordTable Table, int? Woman, int Born, int Until, int[] Births, int? Weight, int? Union, bool IsLong);

/// <summary>Birth histories, in our own columns or mapped ones.</summary>
internal sealed class HistoryLayout : ILayout
{
    private const string Births = "child_born";

    private static readonly string[] Required = ["born", "observed_until", Births];

    public Recognition? Recognise(InputFile file, FileHead head)
    {
        var mapping = file.Histories ?? HistoryMapping.None;
        var header = head.Lines.Where(line => line.Delimiter is not null).MaxBy(line => Required.Count(name => Find(line, mapping, name).Length > 0));
        if (header is null || Required.Count(name => Find(header, mapping, name).Length > 0) < (file is { Histories: not null, IsNamed: true } ? 0 : 2))
        {
            return null;
        }

        var at = HistoryMapping.Names.ToDictionary(name => name, name => Find(header, mapping, name));
        int? One(string name) => at[name] is [var index] ? index : null;
        var isLong = at[Births].Length == 1;
        var unmatched = mapping.Columns.SelectMany(pair => pair.Value).FirstOrDefault(name => !header.Names.Any(column => Matches(name, column)));
        var fault = unmatched is not null ? $"no column is named {CellText.Quote(unmatched)}. Correct the name under 'columns' in the pipeline file."
            : Array.Find(Required, name => at[name].Length == 0) is { } absent
                ? $"no column is named {absent}. Birth histories have the columns country,woman,born,observed_until,child_born; map other names under 'columns' in a pipeline file."
            : at.FirstOrDefault(pair => pair.Key != Births && pair.Value.Length > 1).Key is { } twice ? $"several columns could be {twice}. Keep or name one."
            : at.Values.SelectMany(indices => indices).CountBy(index => index).Any(index => index.Value > 1) ? "one column is mapped to two meanings. Correct 'columns' in the pipeline file."
            : isLong && One("woman") is null ? "with one row for each child, a column woman must tell whose child it is. Add or map it."
            : One("country") is null && file.Country is null ? RecordTable.NoCountry
            : null;
        if (fault is not null)
        {
            // Without a header, the line that was tried is about a person, so no name from the file is shown.
            return new Faulty(header.Number, fault, One("country") is null ? file.Country : null);
        }

        var layout = new HistoryColumns(
            new RecordTable(header, One("country"), file.Country), One("woman"), at["born"][0], at["observed_until"][0], at[Births], One("weight"), One("first_union"), isLong);
        return new Readable("birth histories", header, (stream, encoding, cells) => new HistoryReader(layout, new HistoryDates(mapping), cells).Read(stream, encoding));
    }

    private static int[] Find(HeadLine header, HistoryMapping mapping, string name) => [.. header.Names.Index()
        .Where(column => mapping.Columns.TryGetValue(name, out var mapped)
            ? mapped.Any(pattern => Matches(pattern, column.Item))
            : RecordTable.Means(name == Births ? column.Item.TrimEnd("0123456789_ ".ToCharArray()) : column.Item, name))
        .Select(column => column.Index)];

    private static bool Matches(string pattern, string column) => FileSystemName.MatchesSimpleExpression(CellText.Name(pattern), column, ignoreCase: false);
}
