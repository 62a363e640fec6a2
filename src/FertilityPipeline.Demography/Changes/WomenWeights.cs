using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Changes;

/// <summary>
/// Births are rates times women. By Kitagawa's (1955) rule, a change in a rate counts with the mean of both ends'
/// women, and a change in the women with the mean of their rates.
/// </summary>
internal sealed class WomenWeights
{
    public WomenWeights(YearData before, YearData after)
    {
        for (var age = 0; age < Ages.Count; age++)
        {
            var (then, now) = (WomenAt(before, age), WomenAt(after, age));
            Mean[age] = ((then ?? now ?? 0) + (now ?? then ?? 0)) / 2;
            var ofRate = Mean[age] * (after.All.Rates!.Values[age] - before.All.Rates!.Values[age]);
            Effect[age] = after.All.Births![age] - before.All.Births![age] - ofRate;
        }
    }

    /// <summary>By single age: the births that a change of 1 in the rate gives.</summary>
    public double[] Mean { get; } = new double[Ages.Count];

    /// <summary>By single age: the change in births that is left for the women.</summary>
    public double[] Effect { get; } = new double[Ages.Count];

    /// <summary>Those that give the year's births at its rate. Null if nothing tells.</summary>
    public static double? WomenAt(YearData year, int ageIndex) =>
        year.All.Rates!.Values[ageIndex] is > 0 and var rate && year.All.Births is { } births ? births[ageIndex] / rate
        : year.All.Exposure?[ageIndex] is >= 0 and var women ? women
        : null;

    /// <summary>
    /// Shares the women's effect at an age out among the terms of its rate, by their means at both ends.
    /// </summary>
    public void AddEffect(ChangeCells cells, int ageIndex, IReadOnlyList<double> meanTerms)
    {
        var sum = meanTerms.Sum();
        foreach (var (column, term) in meanTerms.Index())
        {
            cells.Add(
                ChangePart.Women,
                ageIndex,
                column,
                Effect[ageIndex] * (sum > 0 ? term / sum : 1.0 / meanTerms.Count)
            );
        }
    }
}
