using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>
/// One file's raw cells of a country, tidied: those that turn out to be plain schedules, the others, and the source's
/// marks.
/// </summary>
internal sealed record RawPart(
    InputFile File,
    List<ScheduleSet> Plain,
    List<RawSet> Sets,
    IReadOnlyDictionary<(Measure Measure, int Year), Marks> Marks
)
{
    public static RawPart From(CountryCells cells)
    {
        TakeOverPlainCells(cells);
        EdgeBirths.Fold(cells);
        List<RawSet> sets = [];
        foreach (
            var kind in cells
                .Raw.Tables.OrderBy(table => table.Key)
                .GroupBy(table => (table.Key.Measure, table.Key.Shape))
        )
        {
            var tidied = Tidy(
                cells,
                [
                    .. kind.Select(table =>
                        (new RawTable(kind.Key.Measure, kind.Key.Shape, table.Key.Year, []), table.Value)
                    ),
                ]
            );
            WarnIfBirthsAreLost(cells, tidied);
            sets.AddRange(tidied);
        }

        foreach (var (date, written) in cells.Raw.Censuses.OrderBy(census => census.Key))
        {
            sets.AddRange(
                Tidy(cells, [(new RawTable(Measure.Census, Shape.Square, date.Year, []) { Date = date }, written)])
            );
        }

        // A year's total and its orders are prepared alike, so that they still add up afterwards.
        static (int, Measure, Shape) YearOf(RawSet set) => (set.Table.Year, set.Table.Measure, set.Table.Shape);
        var needPreparing = sets.Where(set => !set.IsPlain).Select(YearOf).ToHashSet();
        var plain = sets.Where(set => !needPreparing.Contains(YearOf(set))).Select(set => set.ToSchedules());
        var raw = sets.Where(set => needPreparing.Contains(YearOf(set)) && HasBothTriangles(set, sets));
        return new RawPart(cells.File, [.. plain], [.. raw], cells.Raw.Marked);
    }

    private static List<RawSet> Tidy(
        CountryCells cells,
        List<(RawTable Blank, List<(RawCell Cell, int Line)> Written)> tables
    )
    {
        var all = tables
            .SelectMany(table => table.Written)
            .Select(entry => entry.Cell)
            .Where(cell => !double.IsNaN(cell.Value));
        List<Band> agesInFile =
        [
            .. all.Select(cell => cell.Age).Where(band => band != Band.All && band != Band.Unknown).Distinct(),
        ];
        var highestOrder = all.Max(cell => (int?)cell.Order.First) ?? 0;
        if (cells.NamesOpenOrder && highestOrder > 1 && !all.Any(cell => cell.Order is { First: > 0, IsOpen: true }))
        {
            highestOrder++;
        }

        return
        [
            .. tables.SelectMany(table =>
                new TableTidying(cells, table.Blank, agesInFile).Tidy(table.Written, highestOrder)
            ),
        ];
    }

    private static bool HasBothTriangles(RawSet set, List<RawSet> sets) =>
        set.Table.Shape is not (Shape.LowerTriangle or Shape.UpperTriangle)
        || sets.Count(other =>
            other.Table.Shape is Shape.LowerTriangle or Shape.UpperTriangle
            && (other.Table.Measure, other.Table.Year, other.Table.OrderCount)
                == (set.Table.Measure, set.Table.Year, set.Table.OrderCount)
        ) == 2;

    private static void WarnIfBirthsAreLost(CountryCells cells, List<RawSet> sets)
    {
        foreach (
            var table in sets.Where(set => set is { IsByOrder: false, Table.Measure: Measure.Births or Measure.Rate })
                .Select(set => set.Table)
                .Where(table =>
                    !cells
                        .Raw.Marked.GetValueOrDefault((table.Measure, table.Year))
                        .HasFlag(Demography.Observations.Marks.EdgesFolded)
                )
        )
        {
            if (
                AbsentAges
                    .WithBirths(
                        [.. table.Cells.Where(cell => cell.Age != Band.Unknown)],
                        table.Measure == Measure.Births
                    )
                    .FirstOrDefault()
                is > 0
                    and var age
            )
            {
                cells.Notes.Add(AbsentAges.Note(null, Invariant($"{cells.File.ShortName} has nothing at age {age}")));
                return;
            }
        }
    }

    /// <summary>
    /// A reader may give a year's single ages as plain cells and its groups as raw ones. They are one table.
    /// </summary>
    private static void TakeOverPlainCells(CountryCells cells)
    {
        foreach (var year in cells.Years())
        {
            foreach (
                var quantity in Enum.GetValues<Quantity>()
                    .Where(quantity => cells.Raw.Tables.ContainsKey(((Measure)quantity, Shape.Square, year.Year)))
            )
            {
                for (var order = 0; order <= cells.HighestOrder; order++)
                {
                    if (year[quantity, order] is not { } plain)
                    {
                        continue;
                    }

                    if (quantity is Quantity.Births or Quantity.Rate)
                    {
                        plain.FoldOuterAges();
                    }

                    foreach (var index in Enumerable.Range(0, Ages.Count).Where(index => plain.Lines[index] > 0))
                    {
                        cells.Raw.Add(
                            (Measure)quantity,
                            Shape.Square,
                            year.Year,
                            Band.Of(Ages.Youngest + index),
                            order == 0 ? Band.All : Band.Of(order),
                            plain.Values[index],
                            plain.Lines[index]
                        );
                    }

                    year[quantity, order] = null;
                }
            }
        }
    }
}
