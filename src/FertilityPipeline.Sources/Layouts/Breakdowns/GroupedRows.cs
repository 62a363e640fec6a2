using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Breakdowns;

/// <summary>Reads a known layout once for each label of the column that its source names as <c>group</c>.</summary>
internal static class GroupedRows
{
    public static Recognition Of(Table table, Readable layout, string column)
    {
        if (layout.Header is not { } header || (layout.Columns is null && !layout.IsOfWomen))
        {
            return new Faulty(
                null,
                "its groups cannot be read from a column. List the source once for each group, "
                    + "with 'where' to choose its rows and 'group' to name it.",
                null
            );
        }

        var index = Array.FindIndex(header.Names, name => TableMapping.Key(name) == TableMapping.Key(column));
        if (index < 0)
        {
            return new Faulty(
                header.Number,
                $"no column is named {CellText.Quote(column)}. Correct 'group' in the pipeline file.",
                null
            );
        }

        var chosen = layout.Columns is { } use
            ? ChosenRows.Of(table, layout, use with { Labels = [.. use.Labels, index] })
            : layout;
        return chosen is Readable readable
            ? readable with
            {
                Read = (rows, cells) => Read(table, readable, index, rows, cells),
            }
            : chosen;
    }

    private static void Read(Table table, Readable layout, int column, Rows first, FileCells cells)
    {
        var labels = LabelsIn(first, column, table.File);
        labels.Remove(TableMapping.Key(layout.Header!.Names[column]));
        if (layout.IsOfWomen)
        {
            using var all = table.RowsBelow(layout.Header!);
            layout.Read(all, cells);
        }

        // A woman whose group is not known counts in the whole alone.
        var groups = labels
            .Where(label =>
                !label.Value.IsSkipped
                && !(layout.IsOfWomen && (CellWords.IsMissing(label.Key) || GroupOf(label.Value) is null))
            )
            .GroupBy(label => GroupOf(label.Value), label => label.Key);
        foreach (var group in groups)
        {
            cells.Group = group.Key;
            using var rows = table.RowsBelow(layout.Header!);
            layout.Read(new ChosenRows(rows, new() { [column] = [.. group] }), cells);
        }

        cells.Group = null;
    }

    /// <summary>Null for a total or a blank, which stand for the whole.</summary>
    private static string? GroupOf(Label label) =>
        label.Band == Band.All || label.Fault is not null ? null : label.Text;

    /// <summary>What each label means, by its key.</summary>
    private static Dictionary<string, Label> LabelsIn(Rows rows, int column, InputFile file)
    {
        var (reader, labels) = (new LabelReader(Role.Group, file.Mapping), new Dictionary<string, Label>());
        while (rows.Next())
        {
            if (
                rows.Filled() > 1
                && labels.TryAdd(TableMapping.Key(rows[column].Text), reader.Read(rows[column].Text))
                && labels.Count > InputLimits.GroupsPerFile
            )
            {
                throw FileCells.TooManyGroups(file);
            }
        }

        return labels;
    }
}
