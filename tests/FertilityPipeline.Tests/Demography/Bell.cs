using FertilityPipeline.Demography;
using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Tests.Demography;

/// <summary>
/// A normal schedule that moves as Kohler and Ortega 2002 assume in Result 5, so that every answer is known.
/// </summary>
internal sealed record Bell(double Level, double Mean, double Spread, double Gamma = 0, double Delta = 0)
{
    public Pace Pace => new(Gamma, Delta);

    public Postponement Future => new(Adjusted(0), Mean, Pace);

    public IntensitySchedule Adjusted(double time) => Schedule(age => AdjustedAt(age, time));

    public IntensitySchedule Observed(double time) => Schedule(age => ObservedAt(age, time));

    /// <summary>Eq. 9 and 13.</summary>
    public double ObservedAt(double age, double time) =>
        (1 - Gamma - (Delta * (age - Mean - (Gamma * time)))) * AdjustedAt(age, time);

    private static IntensitySchedule Schedule(Func<double, double> at) =>
        new(Ages.Youngest, [.. Enumerable.Range(Ages.Youngest, Ages.Count).Select(age => at(age + 0.5))]);

    private double AdjustedAt(double age, double time) =>
        Level * Normal.PDF(Mean + (Gamma * time), Spread * Math.Exp(Delta * time), age);
}
