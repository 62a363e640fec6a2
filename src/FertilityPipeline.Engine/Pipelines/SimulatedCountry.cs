using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>
/// A country that follows Kohler and Ortega's model exactly: each parity has a constant level, and a bell-shaped schedule
/// whose mean and log standard deviation move at a steady pace. The bells stay inside the default age windows.
/// </summary>
internal sealed class SimulatedCountry
{
    public const int Parities = 5;

    /// <summary>Keeps every cell that has an intensity above the threshold of exposure, however few women the cohorts bring to it.</summary>
    private const double MinExposure = 50;

    private static readonly double[] MidMeans = [29.5, 31.5, 32.5, 33, 34];
    private static readonly double[] MidSpreads = [3.8, 3.4, 3.2, 3.0, 2.8];
    private static readonly double[] TypicalLevels = [2.0, 2.6, 0.9, 0.6, 0.7];
    private static readonly double[] PaceShares = [1, 0.9, 0.7, 0.6, 0.4];

    private readonly Simulation _simulation;
    private readonly Random _random;

    public SimulatedCountry(Simulation simulation, int number)
    {
        _simulation = simulation;
        _random = new Random(unchecked((simulation.Seed * 100_003) + number));
        Code = Invariant($"simulated-{number}");

        // Over any span, the mean moves by at most 4.8 years and the spread by at most 8%.
        var years = Math.Max(40, simulation.ToYear - simulation.FromYear + 1);
        double gamma = Between(-1.5, 4.8) / years, delta = Between(-0.08, 0.08) / years;
        Paces = [.. PaceShares.Select(share => new Pace(gamma * share, delta * share))];
        Levels = [.. TypicalLevels.Select(level => level * Between(0.8, 1.2))];
    }

    public string Code { get; }

    public IReadOnlyList<Pace> Paces { get; }

    /// <summary>Each parity's cumulated adjusted intensity.</summary>
    public IReadOnlyList<double> Levels { get; }

    public IntensitySchedule[] Adjusted(int year) => Schedules(year, distorted: false);

    /// <summary>Births and exposures, from cohorts that live through the observed intensities.</summary>
    public IEnumerable<(int Year, int Age, int Parity, double Births, double Exposure)> Cells()
    {
        var first = FertilityTable.Build(Schedules(_simulation.FromYear, distorted: true));
        var shares = Enumerable.Range(Ages.Youngest, Ages.Count)
            .Select(age => Enumerable.Range(0, Parities).Select(parity => first.Women(new Parity(parity), age)).ToArray())
            .ToList();
        for (var year = _simulation.FromYear; year <= _simulation.ToYear; year++)
        {
            var intensities = Schedules(year, distorted: true);
            List<double[]> next = [shares[0]];
            for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
            {
                var before = shares[age - Ages.Youngest];
                var after = AYearOn(before, intensities, age);
                next.Add(after);
                for (var parity = 0; parity < Parities && age is >= Ages.FirstRequired and <= Ages.LastRequired; parity++)
                {
                    var intensity = intensities[parity][age];
                    var exposure = Math.Max(_simulation.Women * (before[parity] + after[parity]) / 2, intensity > 0 ? MinExposure : 0);
                    var expected = intensity * exposure;
                    yield return (year, age, parity, _simulation.Noise && expected > 0 ? Poisson.Sample(_random, expected) : expected, exposure);
                }
            }

            shares = next;
        }
    }

    private static double[] AYearOn(double[] shares, IntensitySchedule[] intensities, int age)
    {
        double Leaving(int parity) => parity is < 0 or Parities - 1 ? 0 : shares[parity] * (1 - Math.Exp(-intensities[parity][age]));
        return [.. shares.Select((share, parity) => share - Leaving(parity) + Leaving(parity - 1))];
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private IntensitySchedule[] Schedules(int year, bool distorted) => [.. Paces.Select((pace, parity) =>
    {
        var time = year - ((_simulation.FromYear + _simulation.ToYear) / 2.0);
        var mean = MidMeans[parity] + (pace.Gamma * time);

        // The triweight bell, which ends three standard deviations from its mean.
        var reach = 3 * MidSpreads[parity] * Math.Exp(pace.Delta * time);
        double At(int index)
        {
            var distance = Ages.Midpoint(index) - mean;
            var bell = 35.0 / 32 * Math.Pow(Math.Max(0, 1 - Math.Pow(distance / reach, 2)), 3) / reach;
            return Levels[parity] * bell * (distorted ? 1 - pace.Gamma - (pace.Delta * distance) : 1);
        }

        return new IntensitySchedule(Ages.Youngest, [.. Enumerable.Range(0, Ages.Count).Select(At)]);
    })];
}
