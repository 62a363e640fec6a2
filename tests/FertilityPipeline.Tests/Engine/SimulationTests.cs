namespace FertilityPipeline.Tests.Engine;

/// <summary>The simulated cohorts add up: their women by parity are those that their own births leave.</summary>
public sealed class SimulationTests : IDisposable
{
    private const double Women = 500_000;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_women_of_a_parity_are_those_who_had_that_birth_less_those_who_had_the_next()
    {
        var cells = Simulate("--years", "1970-2019");
        var gaps =
            from cohort in cells.GroupBy(cell => (cell.Country, Born: cell.Year - cell.Integer("age")))
            where cohort.Key.Born + 15 >= 1970
            from cell in cohort
            let parity = ParityOf(cell)
            let arrived = parity == 0 ? Women : BirthsUntilMidYear(cohort, parity - 1, cell.Year)
            let left = parity == 4 ? 0 : BirthsUntilMidYear(cohort, parity, cell.Year)
            select cell.Number("exposure")!.Value - (arrived - left);

        Gaps.AtMost(1e-6, "women", gaps);
    }

    [Fact]
    public void Drawn_births_move_the_women_too_and_never_more_than_there_are()
    {
        var cells = Simulate("--years", "1970-2019", "--women", "100", "--noise");
        Assert.All(cells, cell => Assert.InRange(cell.Number("exposure")!.Value, 0, 100));

        // At 49 all births are over.
        var gaps =
            from cohort in cells.GroupBy(cell => (cell.Country, Born: cell.Year - cell.Integer("age")))
            where cohort.Key.Born + 15 >= 1970 && cohort.Key.Born + 49 <= 2019
            from order in Enumerable.Range(1, 4)
            let mothers = cohort
                .Where(cell => cell.Integer("age") == 49 && ParityOf(cell) >= order)
                .Sum(cell => cell.Number("exposure")!.Value)
            select mothers
                - cohort.Where(cell => ParityOf(cell) == order - 1).Sum(cell => cell.Number("births")!.Value);

        Gaps.AtMost(1e-9, "mothers", gaps);
    }

    [Fact]
    public void A_cohorts_births_are_those_of_its_intensities_in_continuous_time()
    {
        var cohorts = Simulate("--years", "1970-2019")
            .Where(cell => cell.Year - cell.Integer("age") == 1960)
            .GroupBy(cell => cell.Country)
            .ToList();
        Gaps.AtMost(
            0.002,
            "births per woman",
            cohorts.Select(InSmallSteps),
            cohorts.Select(cohort => cohort.Sum(cell => cell.Number("births")!.Value) / Women)
        );
    }

    [Fact]
    public void Parities_rebuilt_from_the_births_are_the_simulated_ones()
    {
        var cells = Simulate("--years", "1970-2019");
        var byOrder = cells.Select(cell =>
            Invariant($"{cell.Country},{cell.Year},{cell["age"]},{ParityOf(cell) + 1},{cell["births"]},{Women}\n")
        );
        Fertility.Run(
            _folder.Write("orders.csv", "country,year,age,order,births,exposure\n" + string.Concat(byOrder)),
            _folder["out"],
            "--indicators",
            "pf"
        );

        var supplied = cells.ToDictionary(
            cell => (cell.Country, cell.Year, cell["age"], ParityOf(cell) + 1),
            cell => cell.Number("exposure")!.Value
        );
        var rebuilt = Fertility
            .Table(_folder["out"], "ingest", "--stage", "ingest")
            .FindAll(row => row.Order != "all" && row.Year >= 2000 && row.Integer("age") is >= 15 and < 45);
        Assert.Equal(3 * 20 * 30 * 5, rebuilt.Count);

        // Rebuilding gives half a square to each of its two cohorts, which differs from its diagonal by γ·f′/4.
        Gaps.AtMost(
            1e-3,
            "shares",
            rebuilt.Select(row =>
                (row.Number("exposure") - supplied[(row.Country, row.Year, row["age"], row.Order[0] - '0')]) / Women
                ?? double.NaN
            )
        );
    }

    [Fact]
    public void Without_postponement_PF_the_TFR_and_completed_fertility_agree()
    {
        // The first year's women have always lived under its intensities, so repeating it gives a stationary
        // population.
        var first = Simulate("--years", "1970-1970");
        var rows =
            from year in Enumerable.Range(1970, 40)
            from cell in first
            select Invariant($"{year},{cell.Without("year")}\n");
        var input = _folder.Write("stationary.csv", "year,country,age,parity,births,exposure\n" + string.Concat(rows));
        Fertility.Run(
            input,
            _folder["out"],
            ["--indicators", "tfr,pf,ccf", "--set", "table.convention=hfd", .. SmallDatabase.LastBaseYear]
        );

        var period = Fertility
            .Table(_folder["out"], "period")
            .Where(row => row.Year == 1990)
            .ToLookup(row => row.Indicator, row => row.Value!.Value);
        var cohort = Fertility
            .Table(_folder["out"], "cohort")
            .Where(row => (row["cohort"], row["method"]) == ("1957", "observed"));
        Gaps.AtMost(1e-12, "completed fertility", period["tfr"], cohort.Select(row => row.Value!.Value));

        // HFD's table takes a year's new mothers as at risk for half of it, even those who have the next child.
        Gaps.AtMost(0.003, "PF", period["tfr"], period["pf"]);
    }

    private static List<Row> Simulate(params string[] options) =>
        Row.Parse(Fertility.Call(["simulate", .. options]).WithStatus(0).Out);

    private static int ParityOf(Row cell) => cell["parity"][0] - '0';

    private static double BirthsUntilMidYear(IEnumerable<Row> cohort, int parity, int year) =>
        cohort
            .Where(cell => ParityOf(cell) == parity && cell.Year <= year)
            .Sum(cell => cell.Number("births")!.Value / (cell.Year == year ? 2 : 1));

    /// <summary>
    /// Euler's method for the birth process whose intensities are the cohort's births over its exposures.
    /// </summary>
    private static double InSmallSteps(IEnumerable<Row> cohort)
    {
        const int Steps = 2000;
        double[] shares = [1, 0, 0, 0, 0];
        var total = 0.0;
        foreach (var year in cohort.GroupBy(cell => cell.Year))
        {
            double[] intensities =
            [
                .. year.Select(cell =>
                    cell.Number("births") is > 0 and var births ? births / cell.Number("exposure")!.Value : 0
                ),
            ];
            for (var step = 0; step < Steps; step++)
            {
                for (var parity = 4; parity >= 0; parity--)
                {
                    var births = shares[parity] * intensities[parity] / Steps;
                    shares[parity] -= births;
                    shares[Math.Min(parity + 1, 4)] += births;
                    total += births;
                }
            }
        }

        return total;
    }
}
