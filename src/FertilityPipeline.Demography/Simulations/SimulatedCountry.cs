using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Demography.Simulations;

/// <summary>The births and person-years of one parity in one Lexis square.</summary>
internal readonly record struct SimulatedCell(int Year, int Age, int Parity, double Births, double Exposure);

/// <summary>
/// A country that follows Kohler and Ortega's model exactly: each parity has a constant level, and a bell-shaped
/// schedule whose mean and log standard deviation move at a steady pace. No one dies or migrates, so the women of each
/// parity are those that their cohort's own births leave.
/// </summary>
internal sealed class SimulatedCountry
{
    public const int Parities = 5;

    private const int OpenParity = Parities - 1;

    // The bells stay inside the default age windows. Each starts only once women have reached its parity, or its first
    // intensities would be lost for want of exposure.
    private static readonly double[] MidMeans = [29.5, 31.5, 33.5, 35.5, 37.5];
    private static readonly double[] MidSpreads = [3.8, 3.4, 3.1, 2.8, 2.3];
    private static readonly double[] TypicalLevels = [2.0, 2.6, 0.9, 0.6, 0.7];
    private static readonly double[] PaceShares = [1, 0.9, 0.7, 0.6, 0.4];

    private readonly int _fromYear;
    private readonly int _toYear;
    private readonly Random _random;

    public SimulatedCountry(int fromYear, int toYear, int seed)
    {
        (_fromYear, _toYear, _random) = (fromYear, toYear, new Random(seed));

        // Over any span, the mean moves by at most 4.8 years and the spread by at most 8%.
        var years = Math.Max(40, toYear - fromYear + 1);
        double gamma = Between(-1.5, 4.8) / years,
            delta = Between(-0.08, 0.08) / years;
        Paces = [.. PaceShares.Select(share => new Pace(gamma * share, delta * share))];
        Levels = [.. TypicalLevels.Select(level => level * Between(0.8, 1.2))];
    }

    public IReadOnlyList<Pace> Paces { get; }

    /// <summary>Each parity's cumulated adjusted intensity.</summary>
    public IReadOnlyList<double> Levels { get; }

    public IntensitySchedule[] Adjusted(int year) => Schedules(year, distorted: false);

    /// <summary>
    /// Births and exposures, from cohorts that live through the observed intensities along the diagonals of the Lexis
    /// squares. Before the first year, they lived through that year's.
    /// </summary>
    /// <param name="cohortSize">The women of each birth cohort.</param>
    /// <param name="noise">Whether births are drawn from a Poisson distribution.</param>
    public IEnumerable<SimulatedCell> Cells(double cohortSize, bool noise)
    {
        double[] girls = [cohortSize, .. new double[OpenParity]];
        var atBirthdays = Stationary(girls, Schedules(_fromYear, distorted: true));
        for (var year = _fromYear; year <= _toYear; year++)
        {
            var intensities = Schedules(year, distorted: true);
            List<double[]> nextYear = [girls];
            for (var age = Ages.FirstRequired; age <= Ages.LastRequired; age++)
            {
                var women = atBirthdays[age - Ages.FirstRequired];
                var (exposures, expected) = YearOfAge(women, intensities, age);
                var births = noise ? Drawn(expected, women) : expected;
                nextYear.Add(After(women, births));
                for (var parity = 0; parity < Parities; parity++)
                {
                    yield return new SimulatedCell(year, age, parity, births[parity], exposures[parity]);
                }
            }

            atBirthdays = nextYear;
        }
    }

    /// <summary>The women by parity at each birthday, if these intensities had always held.</summary>
    private static List<double[]> Stationary(double[] girls, IntensitySchedule[] intensities)
    {
        List<double[]> atBirthdays = [girls];
        for (var age = Ages.FirstRequired; age < Ages.LastRequired; age++)
        {
            atBirthdays.Add(After(atBirthdays[^1], YearOfAge(atBirthdays[^1], intensities, age).Births));
        }

        return atBirthdays;
    }

    /// <summary>
    /// Births fall on average in mid-year, so the exposure is E = women + (arrivals − m·E) / 2. No one leaves the open
    /// parity.
    /// </summary>
    private static (double[] Exposures, double[] Births) YearOfAge(
        double[] women,
        IntensitySchedule[] intensities,
        int age
    )
    {
        var (exposures, births) = (new double[Parities], new double[Parities]);
        for (var parity = 0; parity < Parities; parity++)
        {
            var intensity = intensities[parity][age];
            var leavingRate = parity == OpenParity ? 0 : intensity;
            exposures[parity] = (women[parity] + (Arrivals(births, parity) / 2)) / (1 + (leavingRate / 2));
            births[parity] = intensity * exposures[parity];
        }

        return (exposures, births);
    }

    private static double Arrivals(double[] births, int parity) => parity == 0 ? 0 : births[parity - 1];

    private static double[] After(double[] women, double[] births) =>
        [
            .. women.Select(
                (count, parity) => count + Arrivals(births, parity) - (parity == OpenParity ? 0 : births[parity])
            ),
        ];

    /// <summary>A draw cannot give births to more women than there are.</summary>
    private double[] Drawn(double[] expected, double[] women)
    {
        var births = new double[Parities];
        for (var parity = 0; parity < Parities; parity++)
        {
            var draw = expected[parity] > 0 ? Poisson.Sample(_random, expected[parity]) : 0;
            births[parity] = Math.Min(draw, Math.Floor(women[parity] + Arrivals(births, parity)));
        }

        return births;
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private IntensitySchedule[] Schedules(int year, bool distorted) =>
        [
            .. Paces.Select(
                (pace, parity) =>
                {
                    var time = year - ((_fromYear + _toYear) / 2.0);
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
                }
            ),
        ];
}
