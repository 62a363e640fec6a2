using FertilityPipeline.Demography;
using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Tests.Demography;

public class LifeCycleTests
{
    [Fact]
    public void The_translation_formula_gives_Table_3()
    {
        var tempo = (29.1 - 26.6) / 20;
        var period = Translation.PeriodQuantum(new[] { 2.11, 2.13, 2.10, 1.99 }.Average(), tempo);
        Assert.Equal(1.82, period, 0.005);
        Assert.Equal(2.0825, Translation.CohortQuantum(period, tempo), 12);

        // Note 1: TFR = CFR / (1 + the cohort tempo).
        Assert.Equal(period, 2.0825 / (1 + Translation.CohortTempo(tempo)), 12);
        Assert.Equal(1.8, Translation.RyderPeriodQuantum(2, 0.1), 12);
    }

    [Fact]
    public void The_pill_lifts_life_expectancy_to_nearly_73_and_the_adjustment_takes_that_back()
    {
        // Gompertz deaths with a life expectancy of 70. On 1 January 2000 every death is put off by three months.
        static EventIntensities Deaths(double shift, double level) =>
            Mortality.FromRates(
                0,
                [
                    .. Enumerable
                        .Range(0, 121)
                        .Select(age => level * 0.11 * Math.Exp(0.11 * (age + 0.5 - shift - 75.236))),
                ]
            );
        var years = Enumerable
            .Range(1900, 103)
            .ToDictionary(year => year, year => year < 2000 ? Deaths(0, 1) : Deaths(0.25, year == 2000 ? 0.75 : 1));
        Assert.Equal(70, years[1999].MeanAge!.Value, 0.02);
        Assert.InRange(years[2000].MeanAge!.Value, 72.75, 73);
        Assert.Equal(70.25, years[2001].MeanAge!.Value, 0.02);

        var cohorts = CohortSurvival.Chain(years);
        var measures = new EventMeasures(cohorts[2000].Incidence, years[2000]);
        Assert.Equal(1, cohorts[1999].Incidence.Total, 9);
        Assert.Equal(70, cohorts[1999].AverageLength, 0.02);
        Assert.Equal(0.75, measures.Distortion!.Value, 0.01);
        Assert.Equal(70.25, measures.Incidence!.MeanAge!.Value, 0.15);
        Assert.Equal(70.25, measures.AdjustedIntensities!.MeanAge!.Value, 0.15);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(-0.15)]
    public void Both_kinds_of_rates_recover_the_quantum_of_a_shifting_schedule(double tempo)
    {
        // Appendix B: 80% ever marry, and the share married by each age shifts by r a year.
        double Married(double age, int year) => 0.8 * Normal.CDF(28 + (tempo * year), 3.5, age);
        double[] Incidence(int year) =>
            [.. Enumerable.Range(10, 40).Select(age => (1 - tempo) * (Married(age + 1, year) - Married(age, year)))];
        double[] intensities =
        [
            .. Enumerable
                .Range(10, 40)
                .Select(age => (1 - tempo) * Math.Log((1 - Married(age, 0)) / (1 - Married(age + 1, 0)))),
        ];
        var measures = new EventMeasures(
            new(10, Incidence(0)),
            new(10, intensities),
            new(10, Incidence(-1)),
            new(10, Incidence(1))
        );

        Assert.Equal(tempo, measures.Tempo!.Value, 1e-6);
        Assert.Equal(0.8, measures.AdjustedTotal!.Value.Value, 1e-6);
        Assert.Equal(0.8, measures.AdjustedIntensities!.Quantum, 1e-6);
        Assert.Equal(28, measures.AdjustedIntensities.MeanAge!.Value, 0.02);
        Assert.Equal(1 - Math.Pow(0.2, 1 - tempo), measures.Intensities!.Quantum, 1e-6);
        Assert.Equal(Math.Sign(tempo), Math.Sign(measures.Intensities.MeanAge!.Value - 28));
    }

    [Fact]
    public void A_constant_death_rate_gives_its_reciprocal_and_a_gap_makes_cohorts_unseen()
    {
        var deaths = Mortality.FromCounts(
            30,
            [.. Enumerable.Repeat(50.0, 60), 0, 0],
            [.. Enumerable.Repeat(1000.0, 60), 0, 0]
        )!;
        Assert.Equal(30 + 20, deaths.MeanAge!.Value, 1e-9);

        var cohorts = CohortSurvival.Chain(
            Enumerable.Range(1800, 221).Where(year => year != 2010).ToDictionary(year => year, _ => deaths)
        );
        Assert.Equal(0, cohorts[2009].UnseenShare);
        Assert.Equal(Math.Exp(-0.05 * 10), cohorts[2020].UnseenShare, 1e-9);
    }
}
