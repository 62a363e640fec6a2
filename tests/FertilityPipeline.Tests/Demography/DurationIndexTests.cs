using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Demography;

public class DurationIndexTests
{
    /// <summary>
    /// Three standard errors of an index from 8,000 women a cohort, whose births have a variance of about 1.5.
    /// </summary>
    private const double Noise = 0.04;

    private static readonly BirthOrder First = new(1),
        Second = new(2),
        Third = new(3);

    [Fact]
    public void PADTFR_recovers_the_truth_and_the_indices_differ_as_in_France_in_1989()
    {
        var women = new SimulatedWomen(DurationMatters: true, Delay: 5);
        var indices = Indices(women);
        Assert.Equal(women.Truth, indices.Padtfr.Births(), Noise);

        // The paper's §IV: large cohorts at the fertile ages lift GFI; after a delay, parities and durations hold
        // births down.
        Assert.True(indices.AgeEffect > Noise, $"{indices.AgeEffect}");
        Assert.True(indices.ParityEffect < -Noise, $"{indices.ParityEffect}");
        Assert.True(indices.DurationEffect < -Noise, $"{indices.DurationEffect}");
        Assert.True(
            indices.Pdtfr!.Births() > indices.Padtfr.Births() + Noise,
            $"{indices.Pdtfr.Births()} {indices.Padtfr.Births()}"
        );
        Assert.True(indices.Patfr.Births(Second) < indices.Padtfr.Births(Second));
        Assert.Equal(
            indices.Gfi!.Value - indices.Padtfr.Births(),
            indices.AgeEffect!.Value + indices.ParityEffect + indices.DurationEffect,
            12
        );
    }

    [Fact]
    public void PADTFR_equals_PATFR_when_duration_does_not_matter()
    {
        var women = new SimulatedWomen(DurationMatters: false, Delay: 5);
        var indices = Indices(women);
        Assert.Equal(women.Truth, indices.Padtfr.Births(), Noise);
        Assert.Equal(indices.Patfr.Births(), indices.Padtfr.Births(), Noise / 2);
    }

    [Fact]
    public void In_unchanging_conditions_every_index_but_GFI_is_the_cohorts_fertility()
    {
        // Exact counts of a stationary population of 1,000 women a cohort.
        var model = new SimulatedWomen(DurationMatters: true, Twins: 0);
        List<DurationCell> cells = [];
        var women = new Dictionary<(int Parity, int Duration), double> { [(0, 1)] = 1000 };
        for (var age = 15; age <= 49; age++)
        {
            var year = women
                .Select(cell => new DurationCell(
                    age,
                    new Parity(cell.Key.Parity),
                    cell.Key.Duration,
                    cell.Value,
                    cell.Value * model.Chance(0, age, cell.Key.Parity, cell.Key.Duration)
                ))
                .ToList();
            cells.AddRange(year);
            women = year.Select(cell =>
                    (Key: (cell.Parity.Children, cell.Duration + 1), Women: cell.Women - cell.Births)
                )
                .Concat(year.Select(cell => (Key: (cell.Parity.Children + 1, 1), Women: cell.Births)))
                .AggregateBy(move => move.Key, 0.0, (sum, move) => sum + move.Women)
                .ToDictionary();
        }

        var counts = new DurationCounts(cells);
        var indices = new DurationIndices(counts, [.. Enumerable.Repeat(counts, 17)]);
        Assert.All([indices.Tfr, indices.Patfr.Births(), indices.Padtfr.Births()], total =>
            Assert.Equal(model.Truth, total, 1e-12)
        );
        Assert.Equal(model.Truth, indices.Pditfr!.Births(), 1e-9);

        // Women who pass 49 leave the counts by duration, so those who stay look a little more fertile.
        Assert.Equal(model.Truth, indices.Pdtfr!.Births(), 0.002);
        Assert.Equal(
            cells.Sum(cell => cell.Births * cell.Age) / cells.Sum(cell => cell.Births),
            indices.Padtfr.MeanAge()!.Value,
            1e-10
        );
        Assert.Null(new DurationIndices(counts).Pditfr);
    }

    [Fact]
    public void A_small_table_gives_the_values_worked_out_by_hand()
    {
        var indices = new DurationIndices(
            new DurationCounts([
                new(20, new Parity(0), 0, 100, 50),
                new(21, new Parity(0), 0, 60, 30),
                new(21, new Parity(1), 1, 40, 8, 50),
                new(22, new Parity(0), 0, 40, 0),
                new(22, new Parity(1), 1, 10, 1, 10),
                new(22, new Parity(1), 2, 50, 25, 100),
            ])
        );
        Assert.Equal(0.5 + 0.38 + 0.26, indices.Tfr, 12);
        Assert.Equal(0.75, indices.Padtfr.Births(First), 12);
        Assert.Equal((0.5 * 0.2) + (0.4 * 0.5) + (0.25 * 0.1), indices.Padtfr.Births(Second), 12);
        Assert.Equal((0.5 * 0.2) + (0.65 * 26 / 60), indices.Patfr.Births(Second), 12);
        Assert.Equal(1 - (0.82 * 0.5), indices.Pdtfr!.ProgressionRatio(Second)!.Value, 12);
        Assert.Equal(0.8 * ((9 / 60.0) + 0.25), indices.Pditfr!.Births(Second), 12);
        Assert.Equal(((20 * 0.5) + (21 * 0.25)) / 0.75, indices.Padtfr.MeanAge(First)!.Value, 12);
        Assert.Null(indices.Pdtfr.MeanAge());
    }

    [Fact]
    public void An_open_parity_repeats_its_births_unless_they_would_never_end()
    {
        DurationIndices With(double births) =>
            new(
                new DurationCounts(
                    [new(20, new Parity(0), 0, 10, 10), new(21, new Parity(1), 1, 10, births)],
                    openParity: new Parity(1)
                )
            );
        Assert.Equal(1 / (1 - 0.9), With(9).Pdtfr!.Births(), 9);
        Assert.Equal(0.81, With(9).Pdtfr!.Births(Third), 12);
        Assert.Null(With(10).Pdtfr);
    }

    [Fact]
    public void A_cell_without_women_borrows_its_probability_and_says_so()
    {
        var index = new DurationIndices(
            new DurationCounts([
                new(20, new Parity(0), 0, 10, 10),
                new(21, new Parity(1), 2, 10, 2),
                new(22, new Parity(1), 1, 10, 0),
                new(23, new Parity(1), 1, 10, 3),
            ])
        ).Padtfr;

        // At 21, duration 1 takes that age's 0.2. At 22 the age has no births, and at 23 duration 3 is unknown
        // everywhere.
        Assert.Equal(0.2, index.Births(Second), 12);
        Assert.True(index.EstimatedShare >= 0.2 / index.Births());
    }

    [Fact]
    public void The_order_of_the_women_changes_no_bit_and_no_birth_is_lost()
    {
        var random = new Random(3);
        var histories = new SimulatedWomen(DurationMatters: true)
            .Draw(20, seed: 3)
            .Select(one => new BirthHistory(one.Born, one.ObservedUntil, one.Births, 0.1 + random.NextDouble()))
            .ToList();
        var (forward, backward) = (Tabulate(histories), Tabulate(Enumerable.Reverse(histories)));
        Assert.Equal(forward.DurationCountsByYear()[1999].Cells, backward.DurationCountsByYear()[1999].Cells);
        Assert.Equal(forward.Rates(1999).Total, backward.Rates(1999).Total);

        var births = histories.Sum(one => one.Weight * one.Births.Length);
        Assert.Equal(
            births,
            forward.DurationCountsByYear().Values.Sum(year => year.Cells.Sum(cell => cell.Births)),
            1e-5
        );
        Assert.Equal(
            births,
            forward.Years.Sum(year =>
                Enumerable
                    .Range(Ages.Youngest, Ages.Count)
                    .Sum(age => forward.Rates(year)[age] * forward.PersonYears(year, age))
            ),
            1e-5
        );
    }

    private static HistoryTabulation Tabulate(IEnumerable<BirthHistory> histories)
    {
        var tabulation = new HistoryTabulation();
        foreach (var history in histories)
        {
            tabulation.Add(history);
        }

        return tabulation;
    }

    private static DurationIndices Indices(SimulatedWomen women) =>
        new(Tabulate(women.Draw(8000, seed: 1)).DurationCountsByYear()[SimulatedWomen.LastYear]);
}
