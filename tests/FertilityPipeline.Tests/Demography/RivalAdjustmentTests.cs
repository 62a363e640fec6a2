using FertilityPipeline.Demography;
using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Tests.Demography;

/// <summary>
/// Each adjustment on simulated rates that meet its own assumptions, where the true quantum is known.
/// </summary>
public class RivalAdjustmentTests
{
    [Fact]
    public void BongaartsFeeneyRecoversTheQuantumOfAShiftingSchedule()
    {
        var random = new Random(1);
        for (var draw = 0; draw < 50; draw++)
        {
            var (quantum, r, spread) = (
                0.3 + (0.6 * random.NextDouble()),
                -0.3 + (0.8 * random.NextDouble()),
                2 + random.NextDouble()
            );
            IncidenceSchedule In(int year) =>
                new(Ages.Youngest, ByAge(age => (1 - r) * quantum * Normal.PDF(30 + (r * year), spread, age)));
            var adjusted = BongaartsFeeney.Tfr(In(-1), In(0), In(1))!.Value;
            Assert.Equal(quantum, adjusted.Value, 1e-6);
            Assert.Equal(r, adjusted.Tempo, 1e-6);
        }
    }

    [Fact]
    public void ARiseOfAYearAYearIsCappedAndAnOrderWithoutBirthsNeedsNoTempo()
    {
        IncidenceSchedule At(int age) => new(age, [0.05]);
        var none = new IncidenceSchedule(20, []);
        var capped = BongaartsFeeney.Tfr(At(29), At(30), At(31))!.Value;
        Assert.True(capped is { IsCapped: true, IsExtreme: true });
        Assert.Equal(0.5, capped.Value, 1e-12);
        Assert.Equal(0, BongaartsFeeney.Tfr(none, none, At(30))!.Value.Value);
        Assert.Null(BongaartsFeeney.Tfr(none, At(30), At(30)));
    }

    [Fact]
    public void KohlerPhilipovRecoversTheQuantumWhereAChangingVarianceMisleadsBongaartsFeeney()
    {
        const double Quantum = 0.9,
            Gamma = 0.15,
            Curvature = 0.0004;
        var rates = Enumerable
            .Range(-20, 41)
            .ToDictionary(
                year => year,
                year =>
                {
                    var (mean, spread, delta) = (
                        31 + (Gamma * year),
                        3.5 * Math.Exp(Curvature * year * year),
                        2 * Curvature * year
                    );

                    // A gamma density of shape 25 is skewed to the right, as ages at birth are.
                    return new IncidenceSchedule(
                        Ages.Youngest,
                        ByAge(age =>
                            Quantum
                            * (1 - Gamma - (delta * (age - mean)))
                            * MathNet.Numerics.Distributions.Gamma.PDF(
                                25,
                                5 / spread,
                                Math.Max(0, age - mean + (5 * spread))
                            )
                        )
                    );
                }
            );
        var adjustment = KohlerPhilipov.Estimate(rates);
        foreach (var year in Enumerable.Range(-5, 11))
        {
            Assert.Equal(Quantum, adjustment.Tfr(year)!.Value.Value, 0.002);
            Assert.Equal(2 * Curvature * year, adjustment.PaceIn(year)!.Value.Delta, 0.0002);
            Assert.True(
                BongaartsFeeney.Tfr(rates[year - 1], rates[year], rates[year + 1])!.Value.Value < Quantum - 0.008
            );
        }

        Assert.Equal(ConvergenceStatus.ShortSeries, KohlerPhilipov.Estimate(rates.Take(4).ToDictionary()).Status);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TfrPStarRecoversTheShareWhoEverHaveABirthWhateverTheWomensParities(int order)
    {
        const double Hazard = 1.6,
            R = 0.2;

        // The second population has had fewer births in the past, which raises its incidence rates but is no change in
        // quantum.
        foreach (var past in new[] { 1, 0.7 })
        {
            double Without(double age, int year) => Math.Exp(-past * Hazard * Normal.CDF(30 + (R * year), 3, age));
            IncidenceSchedule In(int year) =>
                new(
                    Ages.Youngest,
                    ByAge(age => (1 - R) * Hazard * Normal.PDF(30 + (R * year), 3, age) * Without(age, year))
                );
            var women = ByAge(age => Without(age, 0))
                .Select(share => new ParityDistribution(
                    order == 1 ? [share, 1 - share, 0] : [share / 3, share * 2 / 3, 1 - share]
                ))
                .ToList();
            Assert.Equal(
                1 - Math.Exp(-Hazard),
                BongaartsFeeney.TfrPStar(In(-1), In(0), In(1), new BirthOrder(order), women)!.Value.Value,
                1e-6
            );
        }
    }

    [Theory]
    [InlineData(0.2, 0, 1e-4)]
    [InlineData(0.2, 0.01, 0.002)]
    public void SobotkasAdjustmentRecoversTheTableOfSteadilyMovingIntensities(
        double gamma,
        double delta,
        double tolerance
    )
    {
        double[] hazards = [1.8, 1.2, 0.3];
        IntensitySchedule In(int parity, int year)
        {
            var mean = 30 + parity + (gamma * year);
            return new(
                Ages.Youngest,
                ByAge(age =>
                    (1 - gamma - (delta * (age - mean)))
                    * hazards[parity]
                    * Normal.PDF(mean, 2.5 * Math.Exp(delta * year), age)
                )
            );
        }

        var parities = Enumerable.Range(0, 3).ToList();
        var truth = FertilityTable.Build([
            .. parities.Select(parity => new IntensitySchedule(
                Ages.Youngest,
                ByAge(age => hazards[parity] * Normal.PDF(30 + parity, 2.5, age))
            )),
        ]);
        var adjusted = FertilityTable.Build([
            .. parities.Select(parity =>
                SobotkaAdjustment
                    .Change(In(parity, -1), In(parity, 0), In(parity, 1), new Parity(parity))!
                    .Adjust(In(parity, 0))
            ),
        ]);
        Assert.Equal(1 - Math.Exp(-hazards[0]), adjusted.TotalBirths(new BirthOrder(1)), tolerance);
        Assert.Equal(truth.TotalBirths(), adjusted.TotalBirths(), tolerance);
        Assert.Equal(
            truth.TotalBirths(new BirthOrder(1)) + truth.TotalBirths(new BirthOrder(2)) + 0.25,
            SobotkaAdjustment.CombinedTfr(adjusted, [new(30, [0.7]), new(30, [0.5]), new(30, [0.25])]),
            tolerance
        );
    }

    private static double[] ByAge(Func<double, double> rate) =>
        [.. Enumerable.Range(Ages.Youngest, Ages.Count).Select(age => rate(age + 0.5))];
}
