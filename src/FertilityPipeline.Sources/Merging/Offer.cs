using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>
/// What one file gives for one subject and year, in any form: a plain set, a raw table, or two triangles.
/// </summary>
internal sealed record Offer(
    InputFile File,
    int Year,
    Measure Measure,
    Shape Shape,
    bool IsByOrder,
    ScheduleSet? Plain,
    RawSet[] Raw
)
{
    /// <summary>Null for the women of a date, which compete only with their like.</summary>
    public Subject? Subject =>
        Measure switch
        {
            Measure.Births or Measure.Rate => IsByOrder ? Tidying.Subject.FertilityByOrder : Tidying.Subject.Fertility,
            Measure.Exposure or Measure.MidYearPopulation => IsByOrder
                ? Tidying.Subject.WomenByParity
                : Tidying.Subject.Women,
            Measure.Intensity => Tidying.Subject.Intensities,
            _ => null,
        };

    public string Name => MeasureNames.Of(Measure, IsByOrder);

    /// <summary>
    /// Higher is better: the later source, then counts, then squares before triangles and parallelograms, then finer
    /// ages.
    /// </summary>
    public (int, bool, int, int) Merit =>
        (
            File.Rank,
            Measure is not (Measure.Rate or Measure.MidYearPopulation),
            -(int)Shape,
            Plain is null
                ? Raw[0]
                    .Table.Cells.Where(cell => cell.Age.IsSingle)
                    .DistinctBy(cell => cell.Age)
                    .Count(cell => cell.Age.FertileAges.Any())
                : int.MaxValue
        );

    public double Rounding => Plain?.Rounding ?? 0.5 * Math.Pow(10, -Raw[0].Decimals);

    /// <summary>The cells that stand in the file, with their lines.</summary>
    public IEnumerable<(RawCell Cell, Shape Shape, int Line)> Cells =>
        Plain is { } set
            ? from order in Enumerable.Range(0, set.Values.Length)
            from index in Enumerable.Range(0, Ages.Count)
            where set.Lines[order][index] > 0 && !double.IsNaN(set.Values[order][index])
            let band = IsByOrder ? CellPlace.OrderBand(order + 1, open: set.Values.Length) : Band.All
            select (
                new RawCell(Band.Of(Ages.Youngest + index), band, set.Values[order][index]),
                Shape.Square,
                set.Lines[order][index]
            )
            : Raw.SelectMany(raw => raw.Table.Cells.Select(cell => (cell, raw.Table.Shape, raw.LineOf(cell))));

    /// <summary>
    /// Its part at each of the <see cref="Ages"/>, roughly: a group's is even, and 0 where it has none.
    /// </summary>
    public double[] ByAge()
    {
        if (Plain is not null)
        {
            return Array.ConvertAll(Plain.Values[0], value => value > 0 ? value : 0);
        }

        var values = new double[Ages.Count];
        foreach (var (ages, _, value) in Raw.SelectMany(raw => raw.Table.Cells))
        {
            foreach (var age in ages.FertileAges)
            {
                values[Ages.IndexOf(age)] += Measure == Measure.Rate ? value : value / ages.FertileAges.Count();
            }
        }

        return values;
    }

    public static Offer Of(ScheduleSet set) =>
        new(set.File, set.Year, (Measure)set.Quantity, Shape.Square, set.IsByOrder, set, []);

    public static IEnumerable<Offer> Of(RawPart part) =>
        part
            .Sets.GroupBy(set =>
                (
                    set.Table.Year,
                    set.Table.Date,
                    set.Table.Measure,
                    Shape: set.Table.Shape == Shape.UpperTriangle ? Shape.LowerTriangle : set.Table.Shape,
                    set.IsByOrder
                )
            )
            .Select(sets => new Offer(
                part.File,
                sets.Key.Year,
                sets.Key.Measure,
                sets.Key.Shape,
                sets.Key.IsByOrder,
                null,
                [.. sets]
            ));
}
