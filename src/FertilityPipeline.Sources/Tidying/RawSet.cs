using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>A tidied table with its file, and the line of each cell (0 for a sum).</summary>
internal sealed record RawSet(InputFile File, RawTable Table, Func<RawCell, int> LineOf, int Decimals)
{
    public bool IsByOrder => Table.OrderCount > 0;

    /// <summary>Whether it needs no preparation.</summary>
    public bool IsPlain =>
        Table is { Shape: Shape.Square, Measure: <= Measure.Intensity }
        && Array.TrueForAll(Table.Cells, cell =>
            cell.Age != Band.Unknown
            && cell.Order != Band.Unknown
            && (cell.Age.IsSingle || cell.Age.FertileAges.Count() <= 1)
        );

    /// <summary>A table that <see cref="IsPlain"/>, by the rules for the files of single years.</summary>
    public ScheduleSet ToSchedules()
    {
        var isOfBirths = Table.Measure is Measure.Births or Measure.Rate;
        var orders = Enumerable.Range(0, Math.Max(1, Table.OrderCount)).ToList();
        double[][] values =
        [
            .. orders.Select(_ => Enumerable.Repeat(isOfBirths ? 0 : double.NaN, Ages.Count).ToArray()),
        ];
        int[][] lines = [.. orders.Select(_ => new int[Ages.Count])];
        foreach (var cell in Table.Cells.Where(cell => isOfBirths || (cell.Age.IsSingle && cell.Age.FertileAges.Any())))
        {
            var (order, index) = (
                Math.Max(0, cell.Order.First - 1),
                Math.Clamp(cell.Age.First, Ages.Youngest, Ages.Oldest) - Ages.Youngest
            );
            values[order][index] = cell.Value + (isOfBirths ? values[order][index] : 0);
            lines[order][index] = Math.Max(1, LineOf(cell));
        }

        return new ScheduleSet(File, Table.Year, (Quantity)Table.Measure, IsByOrder, values, lines, Decimals);
    }
}
