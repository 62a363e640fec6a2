using FertilityPipeline.Demography;
using static FertilityPipeline.Tests.Support.PaperTables;

namespace FertilityPipeline.Tests.Demography;

/// <summary>
/// Ortega and Kohler 2002, Tables 1 to 7. Their inputs are printed to four decimals, which sets the tolerances.
/// </summary>
public class Sweden1998Tests
{
    private static readonly int[] Parities = [0, 1, 2, 3];
    private static readonly BirthOrder[] Orders = [new(1), new(2), new(3), new(4, isOpen: true)];

    private static IntensitySchedule[] Observed =>
        [.. Parities.Select(parity => new IntensitySchedule(16, Rates(1, parity)))];

    private static IntensitySchedule[] Adjusted =>
        [.. Parities.Select(parity => new IntensitySchedule(16, Rates(1, 8 + parity)))];

    private static IncidenceSchedule[] Frequencies =>
        [.. Parities.Select(parity => new IncidenceSchedule(16, Rates(2, parity)))];

    private static TempoChange[] Changes =>
        [
            .. Parities.Select(parity => new TempoChange(
                new Pace(
                    PaperTables.Row(1, "Gamma x 100")[parity] / 100,
                    PaperTables.Row(1, "Delta x 10000")[parity] / 10_000
                ),
                PaperTables.Row(1, "Mean Ages")[8 + parity],
                new AgeWindow(15, 45)
            )),
        ];

    [Fact]
    public void Table_1_follows_from_gamma_delta_and_the_mean_age()
    {
        var (observed, changes) = (Observed, Changes);
        IntensitySchedule[] adjusted = [.. changes.Zip(observed, (change, schedule) => change.Adjust(schedule))];
        var cells = ByAge(1)
            .SelectMany(row =>
                Parities
                    .Where(parity => row.Value[parity] > 0)
                    .Select(parity => (Age: row.Key, Parity: parity, Printed: row.Value))
            )
            .ToList();

        // The printed r is itself off by up to 0.003 at parity 3+, and rounded to 0.001.
        Gaps.AtMost(
            0.0035,
            "r",
            cells.Select(cell => changes[cell.Parity].At(cell.Age) - (cell.Printed[4 + cell.Parity] / 100))
        );
        Gaps.AtMost(
            0.0005,
            "adjusted intensities",
            cells.Select(cell => adjusted[cell.Parity][cell.Age] - (cell.Printed[8 + cell.Parity] / 1000))
        );
        Gaps.AtMost(
            0.01,
            "mean ages",
            PaperTables.Row(1, "Mean Ages")[..4],
            observed.Select(schedule => schedule.MeanAge!.Value)
        );
        Gaps.AtMost(
            0.01,
            "adjusted mean ages",
            PaperTables.Row(1, "Mean Ages")[8..],
            adjusted.Select(schedule => schedule.MeanAge!.Value)
        );
        Gaps.AtMost(0.002, "PF", Of1998("Adjusted PATFR")[..5], Totals(FertilityTable.Build(adjusted)));
    }

    [Fact]
    public void Table_2_adjusts_the_incidence_rates_by_the_same_r()
    {
        IncidenceSchedule[] both =
        [
            .. Frequencies,
            .. Changes.Zip(Frequencies, (change, rates) => change.Adjust(rates)),
        ];
        Gaps.AtMost(0.002, "TFR by order", PaperTables.Row(2, "TFRj"), both.Select(rates => rates.Total));
        Gaps.AtMost(0.01, "mean ages", PaperTables.Row(2, "Mean Ages"), both.Select(rates => rates.MeanAge!.Value));
        Gaps.AtMost(
            0.0001,
            "rates",
            ByAge(2).SelectMany(row => both.Select((rates, column) => rates[row.Key] - (row.Value[column] / 1000)))
        );
    }

    [Fact]
    public void Table_3_is_the_table_of_the_adjusted_intensities()
    {
        var table = FertilityTable.Build(Adjusted);
        var printed = ByAge(3);
        Gaps.AtMost(
            0.0002,
            "women",
            printed.SelectMany(row =>
                Parities.Select(parity => table.Women(new Parity(parity), row.Key) - (row.Value[parity] / 1000))
            )
        );
        Gaps.AtMost(
            0.0001,
            "births",
            printed.SelectMany(row =>
                Parities.Select(parity => table.Births(Orders[parity], row.Key) - (row.Value[4 + parity] / 1000))
            )
        );
        Gaps.AtMost(0.0005, "totals", PaperTables.Row(3, "Sum per woman"), Totals(table).Take(4));
        Gaps.AtMost(
            0.01,
            "mean ages",
            PaperTables.Row(3, "Mean Age"),
            Orders.Select(order => table.MeanAge(order)!.Value)
        );
    }

    [Fact]
    public void Table_4_starts_at_age_35_and_parity_1()
    {
        var table = FertilityTable.Build(Adjusted, fromAge: 35, fromParity: new Parity(1));
        Gaps.AtMost(
            0.0002,
            "women",
            ByAge(4)
                .SelectMany(row =>
                    Parities[1..].Select(parity => table.Women(new Parity(parity), row.Key) - row.Value[parity - 1])
                )
        );
        Gaps.AtMost(0.0002, "totals", PaperTables.Row(4, "Sum"), Orders[1..].Select(order => table.TotalBirths(order)));
        Gaps.AtMost(
            0.01,
            "mean ages",
            PaperTables.Row(4, "Mean Age"),
            Orders[1..].Select(order => table.MeanAge(order)!.Value)
        );
        Assert.Equal(table.TotalBirths(Orders[1]), table.ProgressionRatio(Orders[1]));
        Assert.Null(table.BirthInterval(Orders[1]));
    }

    [Fact]
    public void Birth_intervals_are_those_of_Table_7_since_Table_5_is_shifted_by_a_parity()
    {
        var printed = Of1998("Adj. Mean Birth Interval").Where(value => value > 0);
        FertilityTable[] tables = [FertilityTable.Build(Adjusted), FertilityTable.Build(Observed)];
        Gaps.AtMost(
            0.01,
            "intervals",
            printed,
            tables.SelectMany(table => Orders[1..3].Select(order => table.BirthInterval(order)!.Value))
        );
    }

    [Fact]
    public void Table_6_gives_the_years_lived_at_each_parity()
    {
        var table = FertilityTable.Build(Adjusted);
        Gaps.AtMost(
            0.001,
            "years by age",
            ByAge(6)
                .SelectMany(row =>
                    Parities.Select(parity =>
                        table.WaitingTime(new Parity(parity), row.Key, row.Key + 1) - row.Value[parity]
                    )
                )
        );
        Gaps.AtMost(
            0.02,
            "waiting times",
            PaperTables.Row(6, "Waiting Time"),
            Parities.Select(parity => table.WaitingTime(new Parity(parity), 16, 46))
        );
    }

    [Fact]
    public void Table_7_decomposes_the_births()
    {
        static double[] WithTotal(IEnumerable<double> orders) => [.. orders, orders.Sum()];
        var tfr = WithTotal(Frequencies.Select(rates => rates.Total));
        var adjustedTfr = WithTotal(Parities.Select(parity => Rates(2, 4 + parity).Sum()));
        var pf = Totals(FertilityTable.Build(Adjusted));
        Gaps.AtMost(0.002, "PATFR", Of1998("PATFR")[..5], Totals(FertilityTable.Build(Observed)));
        Gaps.AtMost(
            0.01,
            "mean age of all births",
            [FertilityTable.Build(Adjusted).MeanAge()!.Value - Of1998("Mean Age Stable Distr.")[9]]
        );

        // Table 2 gives order 4+ a TFR of 0.0528, and Table 7's births over G give 0.0526, so that order is compared
        // more loosely.
        var r = tfr.Zip(adjustedTfr, (x, y) => BirthDecomposition.TempoEffect(x, y)!.Value)
            .Zip(Of1998("TFR")[5..], (ours, printed) => ours - (printed / 100))
            .ToList();
        var d = adjustedTfr
            .Zip(pf, (x, y) => BirthDecomposition.ParityEffect(x, y)!.Value)
            .Zip(Of1998("Adjusted TFR")[5..], (ours, printed) => ours - (printed / 100))
            .ToList();
        var g = Of1998("Births")[..5]
            .Zip(tfr, (x, y) => BirthDecomposition.GenerationSize(x, y)!.Value)
            .Zip(Of1998("Births")[5..], (ours, printed) => (ours / printed) - 1)
            .ToList();
        Gaps.AtMost(
            0.002,
            "r, d and relative G",
            new[] { r, d, g }.SelectMany(gaps => gaps.Where((_, order) => order != 3))
        );
        Gaps.AtMost(0.01, "the same at order 4+", [r[3], d[3], g[3]]);
    }

    private static double[] Totals(FertilityTable table) =>
        [.. Orders.Select(order => table.TotalBirths(order)), table.TotalBirths()];
}
