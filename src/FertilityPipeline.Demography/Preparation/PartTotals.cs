using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Checks a population's regions, or its groups, against its own births and women.</summary>
internal static class PartTotals
{
    public const string Check = "parts";

    /// <summary>The share by which counts of different dates or sources commonly differ.</summary>
    private const double Slack = 0.01;

    /// <param name="whole">The parent.</param>
    /// <param name="parts">All that it has of one kind.</param>
    /// <param name="kind">Their name in the plural.</param>
    public static IEnumerable<QualityNote> Notes(CountryData whole, IReadOnlyList<CountryData> parts, string kind)
    {
        (string Name, Func<YearData, double?> Of)[] counts =
        [
            ("births", year => year.All.TotalBirths),
            ("women of 15 to 49", Women),
        ];
        foreach (var (year, (name, count)) in whole.Years.SelectMany(_ => counts, (year, count) => (year, count)))
        {
            var ofParts = parts
                .Select(part => (part.Code, Count: part.Find(year.Year) is { } own ? count(own) : null))
                .ToList();
            var sum = ofParts.Sum(part => part.Count) ?? 0;
            if (count(year) is > 0 and var total && sum > 0 && Math.Abs((sum / total) - 1) > Slack)
            {
                var lacking = ofParts.Find(part => part.Count is null).Code;
                var advice =
                    sum > total ? "Look for one that holds others, or is in another unit."
                    : lacking is null ? "Look for one that is missing."
                    : $"{lacking} has none.";
                yield return new(
                    year.Year,
                    Check,
                    Severity.Warning,
                    Invariant(
                        $"Its {kind} have {sum:N0} {name}, which is {100 * sum / total:0.0}% of its own {total:N0}. "
                            + $"{advice}"
                    )
                );
            }
        }
    }

    /// <summary>A part that has as many births as all the others together, and so is likely their total.</summary>
    public static CountryData? TotalAmong(IReadOnlyList<CountryData> parts)
    {
        bool HoldsHalf(CountryData part, YearData year) =>
            parts.Sum(other => other.Find(year.Year)?.All.TotalBirths ?? 0) is > 0 and var sum
            && Math.Abs((2 * (year.All.TotalBirths ?? 0) / sum) - 1) < Slack / 10;
        return parts.Count > 2
            ? parts.FirstOrDefault(part => part.Years.Count > 0 && part.Years.All(year => HoldsHalf(part, year)))
            : null;
    }

    private static double? Women(YearData year) =>
        year.All.Exposure is { } women
        && Band.RequiredAges.FertileAges.Sum(age => women[Ages.IndexOf(age)]) is >= 0 and var sum
            ? sum
            : null;
}
