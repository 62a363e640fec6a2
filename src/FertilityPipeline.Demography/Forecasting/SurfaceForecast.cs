using System.Collections.Concurrent;
using static FertilityPipeline.Demography.SurfacePrior;

namespace FertilityPipeline.Demography;

/// <summary>
/// The posterior mean of a surface under the built-in <see cref="SurfacePrior"/>, with the observed rates taken as
/// exact. The youngest cohort is 15 in the base year. The mean is linear in those rates, so its system is factored once
/// for each length of series.
/// </summary>
internal sealed class SurfaceForecast
{
    /// <summary>No earlier year shares a penalty with a rate that is still to come.</summary>
    public const int MostYears = AgeCount;

    public const int FewestYears = 10;

    private static readonly ConcurrentDictionary<int, Lazy<Conditioned>> ByYears = new();

    private readonly IncidenceSchedule _last;
    private readonly double[] _surface = new double[Cells];

    /// <param name="recent">The base year's rates, and then those of each year before it.</param>
    public SurfaceForecast(IReadOnlyList<IncidenceSchedule> recent)
    {
        _last = recent[0];
        var years = Math.Min(recent.Count, MostYears);
        var (system, pulls) = ByYears.GetOrAdd(years, count => new(() => Condition(count))).Value;
        for (var cell = 0; cell < Cells; cell++)
        {
            _surface[cell] = IsObserved(cell, years) ? recent[YearsBack(cell)][FirstAge + (cell % AgeCount)] : 0;
        }

        foreach (var (unknown, observed, value) in pulls)
        {
            _surface[unknown] -= value * _surface[observed];
        }

        system.Substitute(_surface);
    }

    /// <summary>
    /// Later cohorts take the rates of the youngest, and ages outside the surface keep the base year's. None is
    /// negative.
    /// </summary>
    public IncidenceSchedule RatesAhead(int years)
    {
        var rates = _last.Values.ToArray();
        for (var age = 0; age < AgeCount; age++)
        {
            var cohort = Math.Min(Cohorts - 1, Cohorts - 1 - age + years);
            rates[Ages.IndexOf(FirstAge + age)] = Math.Max(0, _surface[Cell(cohort, age)]);
        }

        return new IncidenceSchedule(rates);
    }

    private static int YearsBack(int cell) => Cohorts - 1 - (cell / AgeCount) - (cell % AgeCount);

    private static bool IsObserved(int cell, int years) => YearsBack(cell) >= 0 && YearsBack(cell) < years;

    /// <summary>The prior's precision among the unknown cells. An observed cell's row says that it stays.</summary>
    private static Conditioned Condition(int years)
    {
        var system = new BandedSystem(Cells, Memory * AgeCount);
        List<(int, int, double)> pulls = [];
        foreach (var (penalty, row, column, value) in BuiltIn.Terms().Where(term => !IsObserved(term.Row, years)))
        {
            if (IsObserved(column, years))
            {
                pulls.Add((row, column, BuiltIn.Weights[penalty] * value));
            }
            else if (column <= row)
            {
                system[row, column] += BuiltIn.Weights[penalty] * value;
            }
        }

        for (var cell = 0; cell < Cells; cell++)
        {
            // Beside precisions of 10,000 and more, the small term only settles cells that no penalty reaches.
            system[cell, cell] += IsObserved(cell, years) ? 1 : 1e-6;
        }

        system.Factor();
        return new(system, [.. pulls]);
    }

    private sealed record Conditioned(BandedSystem System, (int Unknown, int Observed, double Value)[] Pulls);
}
