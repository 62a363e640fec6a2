using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Changes;

namespace FertilityPipeline.Tests.Demography;

/// <summary>On simulated countries.</summary>
public sealed class DecompositionTests
{
    private static readonly ChangingCountry Both = new(Level: 0.8, Pace: 0.1);

    public static TheoryData<string, bool> Measures =>
        [.. from measure in SplitMeasure.All from ofBirths in new[] { false, true } select (measure.Name, ofBirths)];

    [Fact]
    public void The_same_shift_at_every_parity_leaves_quantum_alone()
    {
        var change = new ChangingCountry(Pace: 0.15).Analysis().Decompose(1975, 2010);
        Assert.Equal("pf", change.Measure);
        Assert.True(change.Change() < -0.2);
        Assert.InRange(change.Change("quantum") / change.Change(), -0.05, 0.05);
    }

    [Fact]
    public void A_change_of_level_has_no_tempo_part()
    {
        var change = new ChangingCountry(Level: 0.75).Analysis().Decompose(1975, 2010);
        Assert.True(change.Change() < -0.2);
        Assert.InRange(change.Change("tempo") / change.Change(), -0.05, 0.05);
    }

    [Theory]
    [MemberData(nameof(Measures))]
    public void Parts_add_up_every_way_and_swapping_the_ends_changes_the_signs(string measure, bool ofBirths)
    {
        var analysis = Both.Analysis();
        var other = new ChangingCountry(Level: 1.1).Analysis(new() { OpenParity = 1 });
        double Of(FertilityAnalysis population, int year, string? name = null) =>
            population.Period(name ?? (ofBirths ? "births" : "tfr"), year).Value!.Value;
        var (span, gap) = (
            analysis.Decompose(1980, 2003, measure, ofBirths),
            analysis.DecomposeVersus(other, 2003, measure, ofBirths)
        );
        AssertExact(span, analysis.Decompose(2003, 1980, measure, ofBirths), Of(analysis, 2003) - Of(analysis, 1980));
        AssertExact(
            gap,
            other.DecomposeVersus(analysis, 2003, measure, ofBirths),
            Of(analysis, 2003) - Of(other, 2003)
        );
        if (!ofBirths && measure != "tfr")
        {
            Assert.Equal(Of(analysis, 2003, measure) - Of(analysis, 1980, measure), span.Change("quantum"), 1e-12);
            Assert.Equal(Of(analysis, 2003, measure) - Of(other, 2003, measure), gap.Change("quantum"), 1e-12);
        }
    }

    [Fact]
    public void The_parts_are_those_of_the_published_indicators()
    {
        var analysis = Both.Analysis();
        var change = analysis.Decompose(1980, 2003);
        double Step(string name, BirthOrder? order = null) =>
            analysis.Period(name, 2003, order).Value!.Value - analysis.Period(name, 1980, order).Value!.Value;
        Assert.Equal(Step("tfr_ko") - Step("pf"), change.Change("parity"), 1e-12);
        Assert.Equal(Step("tfr", new(2)) - Step("tfr_ko", new(2)), change.Change("tempo", order: "2"), 1e-12);

        // First births that do not happen are charged with the later ones.
        Assert.True(change.Change("quantum", order: "1") < 1.5 * Step("pf", new(1)));
    }

    [Fact]
    public void At_steady_rates_all_of_a_change_in_births_is_the_women()
    {
        var change = new ChangingCountry().Analysis().Decompose(1980, 2000, ofBirths: true);
        var before = new ChangingCountry().Cells().Where(cell => cell.Year == 1980).Sum(cell => cell.Births);
        Assert.Equal(before * (Math.Pow(0.99, 20) - 1), change.Change("women"), 1e-4);
    }

    [Theory]
    [InlineData(TableConvention.Papers)]
    [InlineData(TableConvention.HalfYear)]
    [InlineData(TableConvention.Hfd)]
    public void Shares_by_cell_are_those_of_stepwise_replacement_in_both_directions(TableConvention convention)
    {
        var random = new Random(3);
        double[][] Draw(double mean, double level) =>
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(parity =>
                        Enumerable
                            .Range(12, 44)
                            .Select(age =>
                                level
                                * (0.9 + (0.2 * random.NextDouble()))
                                * (parity < 2 ? 0.2 : 0.07)
                                * Math.Exp(-Math.Pow((age - mean - parity) / 7, 2))
                            )
                            .ToArray()
                    ),
            ];
        var (before, after) = (Draw(29, 1), Draw(30, 0.8));
        IntensitySchedule[] Schedules(double[][] cells) =>
            Array.ConvertAll(cells, values => new IntensitySchedule(Ages.Youngest, values));
        double[,] Stepwise(double[][] from, double[][] to)
        {
            var (cells, steps) = (Array.ConvertAll(from, values => values.ToArray()), new double[4, 44]);
            double Total() => FertilityTable.Build(Schedules(cells), convention).TotalBirths();
            for (var cell = 0; cell < 4 * 44; cell++)
            {
                var (parity, age, last) = (cell % 4, cell / 4, Total());
                cells[parity][age] = to[parity][age];
                steps[parity, age] = Total() - last;
            }

            return steps;
        }

        var (there, back) = (Stepwise(before, after), Stepwise(after, before));
        var shares = TableShares.Between(Schedules(before), Schedules(after), convention);
        Assert.True(shares[0].Min() < -0.02);
        Assert.All(Enumerable.Range(0, 4 * 44), cell =>
            Assert.Equal((there[cell % 4, cell / 4] - back[cell % 4, cell / 4]) / 2, shares[cell % 4][cell / 4], 0.001)
        );
        Assert.Equal(there.Cast<double>().Sum(), shares.Sum(parity => parity.Sum()), 1e-8);
    }

    [Fact]
    public void A_gap_is_one_step_and_a_break_is_refused()
    {
        var gapped = Both.Analysis(new() { Tempo = new() { Breaks = [2010] } }, 1990, 1991);
        Assert.Equal(["spans_gap"], gapped.Decompose(1980, 2000).Flags.Except(["sparse_data"]));
        Assert.DoesNotContain("spans_gap", gapped.Decompose(2010, 2020).Flags);
        Assert.Contains(
            "break in 2010",
            Assert.Throws<ArgumentException>(() => gapped.Decompose(2009, 2010)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no TFR in 1990",
            Assert.Throws<ArgumentException>(() => gapped.Decompose(1990, 2000)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no tfr_bf in 1989",
            Assert.Throws<ArgumentException>(() => gapped.Decompose(1980, 1989, "tfr_bf")).Message,
            StringComparison.Ordinal
        );
    }

    private static void AssertExact(Decomposition change, Decomposition reverse, double total)
    {
        Assert.Equal(total, change.Change(), 1e-9);
        foreach (
            var (part, age, order) in from part in change.Parts.Append("all")
            from age in Decomposition.AgeGroups.Append("all")
            from order in change.Orders.Append("all")
            select (part, age, order)
        )
        {
            Assert.Equal(-change.Change(part, age, order), reverse.Change(part, age, order), 1e-9);
            Assert.Equal(
                change.Change(part, "all", order),
                Decomposition.AgeGroups.Sum(each => change.Change(part, each, order)),
                1e-9
            );
            Assert.Equal(
                change.Change("all", age, order),
                change.Parts.DefaultIfEmpty("all").Sum(each => change.Change(each, age, order)),
                1e-9
            );
            Assert.Equal(
                change.Change(part, age),
                change.Orders.DefaultIfEmpty("all").Sum(each => change.Change(part, age, each)),
                1e-9
            );
        }
    }
}
