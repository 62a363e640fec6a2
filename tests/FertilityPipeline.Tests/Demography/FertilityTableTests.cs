using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Demography;

public class FertilityTableTests
{
    [Theory]
    [InlineData(TableConvention.Papers)]
    [InlineData(TableConvention.HalfYear)]
    [InlineData(TableConvention.Hfd)]
    public void No_woman_is_lost_and_births_are_the_moves_between_parities(TableConvention convention)
    {
        var random = new Random(1);
        for (var i = 0; i < 100; i++)
        {
            var (parities, fromAge, highest) = (random.Next(1, 9), random.Next(12, 56), i % 4 == 0 ? 6 : 0.3);
            IntensitySchedule[] intensities =
            [
                .. Enumerable
                    .Range(0, parities)
                    .Select(_ => new IntensitySchedule(
                        12,
                        [
                            .. Enumerable
                                .Range(0, Ages.Count)
                                .Select(_ => random.Next(4) == 0 ? 0 : highest * random.NextDouble()),
                        ]
                    )),
            ];
            var from = random.Next(parities);
            var table = FertilityTable.Build(intensities, convention, fromAge, new Parity(from));

            double[] final = [.. table.Orders.Select(order => table.FinalShare(order.AtRisk))];
            Assert.Equal(1, final.Sum(), 1e-12);
            Assert.All(final, share => Assert.InRange(share, 0, 1 + 1e-12));
            Assert.All(table.Orders.SkipLast(1), order =>
                Assert.Equal(order.Number > from ? final[order.Number..].Sum() : 0, table.TotalBirths(order), 1e-12)
            );
            Assert.Equal(56 - fromAge, table.Orders.Sum(order => table.WaitingTime(order.AtRisk, 0, 100)), 1e-10);
            Assert.Equal(table.TotalBirths(), table.Orders.Sum(order => table.TotalBirths(order)), 1e-12);
        }
    }

    /// <summary>With one chance at every parity and step, the number of births is binomial.</summary>
    [Theory]
    [InlineData(TableConvention.Papers, 1)]
    [InlineData(TableConvention.HalfYear, 2)]
    public void Equal_intensities_give_binomial_parities(TableConvention convention, int stepsPerYear)
    {
        var table = FertilityTable.Build(
            [.. Enumerable.Repeat(new IntensitySchedule(20, [.. Enumerable.Repeat(0.2, 10)]), 6)],
            convention
        );
        var binomial = new MathNet.Numerics.Distributions.Binomial(
            1 - Math.Exp(-0.2 / stepsPerYear),
            10 * stepsPerYear
        );
        Gaps.AtMost(
            1e-12,
            "shares",
            Enumerable.Range(0, 5).Select(parity => table.FinalShare(new Parity(parity)) - binomial.Probability(parity))
        );
    }

    [Fact]
    public void Two_births_at_fixed_ages_have_the_obvious_measures()
    {
        var (first, second) = (1 - Math.Exp(-1), 1 - Math.Exp(-0.5));
        var table = FertilityTable.Build([
            new IntensitySchedule(25, [1]),
            new IntensitySchedule(29, [0.5]),
            new IntensitySchedule(20, [0]),
        ]);
        Assert.Equal(second, table.ProgressionRatio(new BirthOrder(2))!.Value, 1e-12);
        Assert.Equal(4, table.BirthInterval(new BirthOrder(2))!.Value, 1e-12);
        Assert.Equal((1 + (2 * second)) / (1 + second), table.MeanBirthOrder()!.Value, 1e-12);
        Assert.Equal(2, table.MeanBirthOrder(29));
        Assert.Equal(10.5 + (24.5 * (1 - first)), table.WaitingTime(default, 15, 50), 1e-12);
        Assert.Null(table.MeanAge(new BirthOrder(3, isOpen: true)));
        Assert.Null(table.MeanBirthOrder(40));
    }

    [Fact]
    public void Impossible_values_are_refused_when_a_type_is_made()
    {
        Assert.ThrowsAny<ArgumentException>(() => new IntensitySchedule(20, [-0.1]));
        Assert.ThrowsAny<ArgumentException>(() => new IncidenceSchedule(20, [double.NaN]));
        Assert.ThrowsAny<ArgumentException>(() => new IncidenceSchedule(55, [0.1, 0.1]));
        Assert.ThrowsAny<ArgumentException>(() => new BirthOrder(0));
        Assert.ThrowsAny<ArgumentException>(() => new Pace(double.NaN, 0));
        Assert.ThrowsAny<ArgumentException>(() => new ParityDistribution([0, 0]));
        Assert.ThrowsAny<ArgumentException>(() => new TempoSettings { Nvr = 0 });
    }
}
