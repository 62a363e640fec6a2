using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Support;

/// <summary>
/// A simulated country from 1960 to 2025, whose three parities have bell-shaped intensities. Their level and their pace
/// of postponement move between 1985 and 1995, and are steady before and after.
/// </summary>
/// <param name="Level">The later intensities over the earlier ones.</param>
/// <param name="Pace">The later yearly shift of every parity's ages. The earlier one is zero.</param>
internal sealed record ChangingCountry(double Level = 1, double Pace = 0)
{
    private static readonly double[] Levels = [2.0, 1.8, 0.7];
    private static readonly double[] Means = [26, 28.5, 31];

    /// <summary>
    /// Cohorts live through the intensities in twelve steps a year. Each has 1% fewer women than the last.
    /// </summary>
    public List<(int Year, int Age, int Parity, double Births, double Women)> Cells()
    {
        List<(int, int, int, double, double)> cells = [];
        var women = Enumerable.Range(0, 12 * 35).Select(_ => new double[] { 1, 0, 0 }).ToList();
        var shift = 0.0;
        for (var year = 1920; year <= 2025; year++)
        {
            var (births, exposure) = (new double[35, 3], new double[35, 3]);
            for (var month = 0; month < 12; month++)
            {
                var way = Math.Clamp((year + (month / 12.0) - 1985) / 10, 0, 1);
                shift += way * Pace / 12;
                foreach (var (index, cohort) in women.Index())
                {
                    var size = 1e4 * Math.Pow(0.99, year - 1960 + ((month - index) / 12.0));
                    for (var parity = 2; parity >= 0; parity--)
                    {
                        var distance = (15 + ((index + 0.5) / 12) - Means[parity] - shift) / 3.2;
                        var bell = Math.Exp(-distance * distance / 2) / (3.2 * Math.Sqrt(2 * Math.PI));
                        var born =
                            cohort[parity]
                            * Levels[parity]
                            * (1 + (way * (Level - 1)))
                            * (1 - (way * Pace))
                            * bell
                            / 12;
                        exposure[index / 12, parity] += size * cohort[parity] / 12;
                        births[index / 12, parity] += size * born;
                        cohort[parity] -= born;
                        cohort[Math.Min(parity + 1, 2)] += born;
                    }
                }

                women.RemoveAt(women.Count - 1);
                women.Insert(0, [1, 0, 0]);
            }

            cells.AddRange(
                from age in Enumerable.Range(0, year < 1960 ? 0 : 35)
                from parity in Enumerable.Range(0, 3)
                select (year, 15 + age, parity, births[age, parity], exposure[age, parity])
            );
        }

        return cells;
    }

    public FertilityAnalysis Analysis(AnalysisOptions? options = null, params int[] without)
    {
        var cells = Cells().FindAll(cell => !without.Contains(cell.Year));
        return new(
            Population.FromCounts(
                cells.Select(cell => new BirthCount(cell.Year, cell.Age, cell.Births, cell.Parity + 1)),
                cells.Select(cell => new WomenCount(cell.Year, cell.Age, cell.Women, cell.Parity))
            ),
            options
        );
    }
}
