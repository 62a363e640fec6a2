using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Demography;

/// <summary>
/// Simulated women whose chance of a delivery in a calendar year depends on age reached, parity and, if asked,
/// duration. From <see cref="ChangeYear"/> on, first births come <paramref name="Delay"/> years later in life.
/// </summary>
internal sealed record SimulatedWomen(bool DurationMatters, double Delay = 0, double Twins = 0.02)
{
    public const int ChangeYear = 1995;
    public const int LastYear = 2000;

    /// <summary>
    /// The expected births of a woman who lives all her life in the last year, by backward induction.
    /// </summary>
    public double Truth
    {
        get
        {
            var known = new Dictionary<(int, int, int), double>();
            double ToCome(int age, int parity, int duration)
            {
                if (age <= 49 && !known.ContainsKey((age, parity, duration)))
                {
                    var chance = Chance(LastYear, age, parity, duration);
                    var delivers =
                        ((1 - Twins) * (1 + ToCome(age + 1, parity + 1, 1)))
                        + (Twins * (2 + ToCome(age + 1, parity + 2, 1)));
                    known[(age, parity, duration)] =
                        (chance * delivers) + ((1 - chance) * ToCome(age + 1, parity, duration + 1));
                }

                return known.GetValueOrDefault((age, parity, duration));
            }

            return ToCome(15, 0, 1);
        }
    }

    public double Chance(int year, int age, int parity, int duration)
    {
        static double Bell(double x, double mean, double spread) =>
            Math.Exp(-0.5 * (x - mean) * (x - mean) / (spread * spread));
        return parity == 0
            ? 0.2 * Bell(age, 25 + (year >= ChangeYear ? Delay : 0), 4.5)
            : (parity == 1 ? 0.15 : 0.05) * Bell(age, 28, 8) * (DurationMatters ? 2.4 * Bell(duration, 3, 1.5) : 1);
    }

    /// <summary>
    /// The cohorts from 1940 to 1989, seen to the end of the last year. Those of 1968 to 1977 are twice as large.
    /// </summary>
    public IEnumerable<BirthHistory> Draw(int perCohort, int seed)
    {
        var random = new Random(seed);
        for (var cohort = 1940; cohort < 1990; cohort++)
        {
            for (var woman = 0; woman < (cohort is >= 1968 and <= 1977 ? 2 : 1) * perCohort; woman++)
            {
                List<HistoryDate> births = [];
                for (var year = cohort + 15; year <= Math.Min(LastYear, cohort + 49); year++)
                {
                    if (
                        random.NextDouble()
                        < Chance(year, year - cohort, births.Count, births.Count == 0 ? 0 : year - births[^1].Year)
                    )
                    {
                        births.AddRange(
                            Enumerable.Repeat(
                                new HistoryDate(year, random.Next(4, 10)),
                                random.NextDouble() < Twins ? 2 : 1
                            )
                        );
                    }
                }

                yield return new BirthHistory(
                    new HistoryDate(cohort, random.Next(1, 13)),
                    new HistoryDate(LastYear, 12, 31),
                    [.. births]
                );
            }
        }
    }
}
