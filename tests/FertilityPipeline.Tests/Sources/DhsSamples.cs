namespace FertilityPipeline.Tests.Sources;

/// <summary>A simulated survey of December 2015 in DHS's columns.</summary>
internal static class DhsSamples
{
    public const int Interview = 1392;

    public const string Header =
        "v000,v005,v008,v011,v020,awfactt,awfactu,v021,v022,v025,v106,b3_01,b3_02,b3_03,b3_04,b3_05";

    /// <summary>
    /// Each married woman, and how many single women there are like her: two under 20, and one under 25.
    /// </summary>
    public static IEnumerable<(int Born, int Cluster, int Weight, int[] Births, int Single)> Married(int count)
    {
        var random = new Random(1);
        for (var woman = 0; woman < count; woman++)
        {
            var (born, births) = (Interview - random.Next(15 * 12, 50 * 12), new List<int>());
            for (
                var month = born + random.Next(200, 330);
                month <= Interview && births.Count < 4 && random.Next(8) > 0;
                month += random.Next(15, 90)
            )
            {
                births.Insert(0, month);
            }

            yield return (
                born,
                woman % 20,
                500_000 + (woman % 20 * 50_000),
                [.. births],
                Math.Max(0, 5 - ((Interview - born) / 60))
            );
        }
    }

    /// <param name="marriedOnly">Whether the single are left out, and counted by the factors.</param>
    /// <param name="survey">Its v000.</param>
    /// <param name="shift">Is added to every month code.</param>
    /// <param name="count">Of the married.</param>
    public static string Csv(bool marriedOnly = false, string survey = "XX7", int shift = 0, int count = 600) =>
        Header
        + "\n"
        + string.Concat(
            from woman in Married(count)
            from births in Enumerable.Repeat(Array.Empty<int>(), marriedOnly ? 0 : woman.Single).Prepend(woman.Births)
            let factor = marriedOnly ? 100 * (1 + woman.Single) : 100
            let dates = string.Join(
                ',',
                Enumerable
                    .Range(0, 5)
                    .Select(index => index < births.Length ? Invariant($"{births[index] + shift}") : "")
            )
            select Invariant(
                $"{survey},{woman.Weight},{Interview + shift},{woman.Born + shift},"
                    + $"{(marriedOnly ? 1 : 0)},{factor},{factor},"
                    + $"{woman.Cluster},{woman.Cluster % 2},{(woman.Cluster < 8 ? "urban" : "rural")},"
                    + $"{woman.Born % 2},{dates}\n"
            )
        );
}
