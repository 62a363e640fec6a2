using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Demography;

/// <summary>Sobotka 2004, from his printed inputs.</summary>
public class SobotkaTableTests
{
    /// <summary>Table 4.1: ages 15–19 to 40–44, every fifth year.</summary>
    private static readonly double[][] Illustration =
    [
        [0.300, 0.650, 0.240, 0.100, 0.050, 0.010],
        [0.250, 0.560, 0.310, 0.160, 0.060, 0.010],
        [0.200, 0.470, 0.380, 0.220, 0.070, 0.010],
        [0.150, 0.360, 0.490, 0.260, 0.080, 0.010],
        [0.100, 0.275, 0.560, 0.310, 0.090, 0.015],
        [0.070, 0.210, 0.550, 0.380, 0.120, 0.020],
        [0.040, 0.150, 0.540, 0.440, 0.150, 0.030],
        [0.020, 0.110, 0.480, 0.500, 0.200, 0.040],
    ];

    [Fact]
    public void Table41HasAStableTfrUnderCohortsThatHaveMoreChildren()
    {
        // A group's births fall at its middle age, and a column holds for five years.
        var rates = Enumerable
            .Range(0, 40)
            .ToDictionary(
                year => year,
                year => new IncidenceSchedule(
                    15,
                    [.. Illustration[year / 5].SelectMany(births => new[] { 0, 0, births, 0, 0 })]
                )
            );
        for (var column = 0; column < Illustration.Length; column++)
        {
            Assert.Equal(1.35, rates[5 * column].Total, 0.0005);
            Assert.Equal(23.72 + column, rates[5 * column].MeanAge!.Value, 0.005);
        }

        Assert.Equal(
            [1.61, 1.67, 1.69],
            Enumerable
                .Range(0, 3)
                .Select(cohort => Math.Round(CohortHistory.Observe(rates, (5 * cohort) - 15).Rates.Total, 3))
        );
    }

    [Theory]
    [InlineData(0.897, 0.526, 0.853, -0.044, -0.327, 12)]
    [InlineData(0.715, 0.458, 0.578, -0.137, -0.120, 53)]
    [InlineData(0.282, 0.189, 0.227, -0.055, -0.038, 59)]
    [InlineData(1.893, 1.133, 1.608, -0.285, -0.475, 38)]
    public void Table410SplitsTheCzechDecline(
        double from,
        double to,
        double adjusted,
        double quantum,
        double tempo,
        double quantumPercent
    )
    {
        var change = new TfrChange(from, to, adjusted);
        Assert.Equal(quantum, change.Quantum, 0.0005);
        Assert.Equal(tempo, change.Tempo, 0.0005);
        Assert.Equal(quantumPercent, Math.Round(100 * change.QuantumShare!.Value, 6), 0.5);
    }

    [Fact]
    public void AScoreCountsOnlyYearsWithACohort()
    {
        var score = IndicatorScore.Of([new(1.9, 1.6, 2), new(1.1, 0.95, 1), new(3, 1, null), new(0, 0, 0)]);
        Assert.Equal((2, 1), (score.Years, score.YearsCloser));
        Assert.Equal(
            [7.5, 12.5, 2.5, 0.4],
            new[] { score.GapPercent, score.TfrGapPercent, score.BiasPercent, score.Improvement }.Select(value =>
                Math.Round(value!.Value, 9)
            )
        );
        Assert.Null(IndicatorScore.Of([]).Improvement);
    }

    [Fact]
    public void AYearIsLinkedToTheCohortAtItsMeanAge()
    {
        var even = new IncidenceSchedule(20, [.. Enumerable.Repeat(0.1, 10)]);
        Assert.Equal(1965, PeriodCohortLink.CohortOf(1990, even));
        Assert.Equal(5, PeriodCohortLink.InterquartileRange(even)!.Value, 1e-9);
    }
}
