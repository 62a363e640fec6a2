using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Eurostat;

/// <summary>One observation a row: SDMX-CSV 1.0 and 2.0, with codes, labels or both, and the older CSV.</summary>
internal static class ObservationList
{
    public static bool IsHeader(HeadLine line) =>
        Find(line, "obs_value", "value", "values") is not null
        && Find(line, "geo") is not null
        && Find(line, "time_period", "time") is not null;

    public static void Read(HeadLine header, Rows rows, EurostatCells cells, InputFile file)
    {
        // SDMX-CSV 2.0 has a column of labels beside each column of codes, and the codes win.
        var columns = header
            .Names.Select((name, index) => (Dimension: Dimensions.Named(name), Index: index))
            .Where(column => column.Dimension is not null)
            .OrderBy(column => header.Names[column.Index].Contains(' ') || header.Names[column.Index] == "time")
            .DistinctBy(column => column.Dimension)
            .ToList();
        var (value, flags, time) = (
            Find(header, "obs_value", "value", "values")!.Value,
            Find(header, "obs_flag", "obs_status", "flags", "flag and footnotes"),
            Find(header, "time_period", "time")!.Value
        );
        var places = columns
            .Select(column => (Place: (int)column.Dimension!, column.Index))
            .Concat(
                OtherColumns(header, value, file.Mapping)
                    .Select(index => (Place: cells.Others.PlaceOf(header.Names[index]), Index: index))
            )
            .ToList();
        var key = new string?[Dimensions.Most];
        while (rows.Next())
        {
            if (rows.Line <= header.Number || IsNoData(rows, time, header))
            {
                continue;
            }

            if (rows.Count < header.Names.Length)
            {
                throw file.Refusal(
                    rows.Line,
                    Invariant(
                        $"the row has {rows.Count} of the header's {header.Names.Length} cells, "
                            + $"so the file is cut off or damaged. Download it again."
                    )
                );
            }

            foreach (var (place, index) in places)
            {
                key[place] = rows[index].Text.ToString();
            }

            cells.Add(key, rows[value], flags is { } column ? rows[column].Text : [], rows.Line);
        }
    }

    /// <summary>Dimensions stand before the value, and attributes after it.</summary>
    private static IEnumerable<int> OtherColumns(HeadLine header, int valueColumn, TableMapping mapping)
    {
        var firstPair = header.IndexOf("structure_name") is { } last
            ? Math.Max(last, header.IndexOf("action") ?? 0) + 1
            : valueColumn;
        bool HoldsLabels(int index) => index > firstPair && (index - firstPair) % 2 == 1;
        bool IsOther(string name) =>
            Dimensions.Named(name) is null
            && !Dimensions.IsNote(name)
            && !mapping.Ignored.Any(ignored => Dimensions.Plain(ignored) == Dimensions.Plain(name));
        return Enumerable.Range(0, valueColumn).Where(index => !HoldsLabels(index) && IsOther(header.Names[index]));
    }

    /// <summary>
    /// An empty row, a note, or the header again. A data flow such as ESTAT:DEMO_PJAN only looks like a note.
    /// </summary>
    private static bool IsNoData(Rows row, int timeColumn, HeadLine header)
    {
        var first = row[0].Text;
        var isNote = CellWords.IsNote(first) && !first.StartsWith("ESTAT", StringComparison.OrdinalIgnoreCase);
        return row[timeColumn].IsEmpty
            ? first.IsEmpty || isNote
            : CellText.Name(row[timeColumn].Text) == header.Names[timeColumn];
    }

    private static int? Find(HeadLine line, params string[] names) =>
        names
            .Select(name =>
                Array.FindIndex(line.Names, written =>
                    written.StartsWith(name, StringComparison.Ordinal) && written.AsSpan(name.Length) is [] or [':', ..]
                )
            )
            .Where(index => index >= 0)
            .Cast<int?>()
            .FirstOrDefault();
}
