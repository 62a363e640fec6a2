using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>
/// HFD's Short-Term Fertility Fluctuations: a row for each year, with its months across. Its own TFRs are not read.
/// </summary>
internal sealed class StffLayout : ILayout
{
    /// <summary>
    /// Some months are published in round thousands, so a total may miss their sum by this share and still be right.
    /// </summary>
    private const double MostGap = 0.01;

    private static readonly string[] Months =
    [
        .. Enumerable.Range(1, 12).Select(month => CellText.Name(MonthCells.NameOf(month))),
    ];

    public Recognition? Recognise(Table table)
    {
        if (
            table.Head.Find(line => CodeColumn(line) is not null && line.Has("year") && Months.All(line.Has))
            is not { } header
        )
        {
            return null;
        }

        var records = new RecordTable(header, CodeColumn(header), null);
        return header.RepeatsAName()
            ? records.Fault("two columns have the same name. Remove or rename one.")
            : new Readable("STFF births by month", header, (rows, cells) =>
                records.Read(rows, cells, row => ReadRow(row, header, cells))
            );
    }

    private static int? CodeColumn(HeadLine line) => line.IndexOf("countrycode") ?? line.IndexOf("country code");

    private static void ReadRow(CountryRow row, HeadLine header, FileCells cells)
    {
        var isTotal = CellWords.IsTotal(row.Country.Country);
        if (isTotal || row.Year(header.IndexOf("year")!.Value) is not { } year || !cells.KeepsYear(year))
        {
            return;
        }

        double In(string column) =>
            header.IndexOf(column) is { } index
                ? row.Value(index, ValueSort.Of(Measure.Births)) ?? double.NaN
                : double.NaN;
        var territory = header.IndexOf("area") is { } area ? row[area].Text.ToString() : "";
        double[] births = [.. Months.Select(In), In("unk")];
        foreach (var (index, count) in births.Index())
        {
            if (row.Country.Months.Add(new(year, index + 1, count, territory), row.Line) is { } fault)
            {
                row.Fail(fault);
                return;
            }
        }

        var (sum, total) = (births[..^1].Sum() + (double.IsNaN(births[^1]) ? 0 : births[^1]), In("tot"));
        if (Math.Abs(sum - total) > MostGap * total)
        {
            row.Country.Warn(
                year,
                "months_mismatch",
                Invariant(
                    $"The months of {cells.File.ShortName} add up to {sum:G10} births, and its total is {total:G10}. "
                        + $"The months are used."
                )
            );
        }
    }
}
