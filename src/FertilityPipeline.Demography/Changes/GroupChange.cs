using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Changes;

/// <summary>
/// A population's rate is the mean of its groups' rates, weighted by their women. By Kitagawa's (1955) rule, its change
/// is that within the groups plus that in their mix.
/// </summary>
internal static class GroupChange
{
    /// <summary>
    /// The column of what the groups do not hold, such as the births to women whose group is unknown.
    /// </summary>
    public const string Other = "other";

    /// <summary>The share of the whole by which the groups may miss it: without a flag, and at all.</summary>
    private const double Slight = 0.01;
    private const double Most = 0.1;

    /// <param name="path">Of the whole.</param>
    /// <param name="labels">Of the groups.</param>
    /// <param name="groupOf">By a year of the path and a label, that group's year; null if it lacks it.</param>
    /// <exception cref="BadCountryException">At an end, the groups are far from making up the whole.</exception>
    public static Change Of(
        ChangePath path,
        IReadOnlyList<string> labels,
        Func<YearMeasures, string, YearData?> groupOf
    )
    {
        var mixes = path
            .Years.Where(year => year.Data.Has(path.OfBirths ? Needs.Rates | Needs.Births : Needs.Rates, null))
            .Select(year => new Mix(
                year,
                [
                    .. labels.Select(label =>
                        groupOf(year, label) is { All: { Rates: not null, Exposure: not null } } group ? group : null
                    ),
                ]
            ))
            .ToList();
        var (first, last) = (mixes[0], mixes[^1]);
        foreach (var end in new[] { first, last }.Where(end => end.Gap > Most))
        {
            throw new BadCountryException(
                Invariant(
                    $"In {end.Whole.Data.Year}, the parts of {end.Whole.Country.Code} that "
                        + $"have births and women miss its own figures by {100 * end.Gap:0}%. "
                        + $"Add those that are missing, or take out those that overlap."
                )
            );
        }

        mixes.RemoveAll(mix => mix.Gap > Most);
        var hasOther = mixes.Exists(mix => mix.HasOther);
        string[] parts = [ChangePart.Within, ChangePart.Composition];
        var cells = new ChangeCells(
            path.OfBirths ? [.. parts, ChangePart.Women] : parts,
            hasOther ? [.. labels, Other] : labels
        );
        foreach (var (before, after) in mixes.Zip(mixes.Skip(1)))
        {
            AddStep(cells, before, after, path.OfBirths ? new WomenWeights(before.Whole.Data, after.Whole.Data) : null);
        }

        var flags = first.Flags | last.Flags | ChangePath.FlagsOnTheWay(mixes.ConvertAll(mix => mix.Whole));
        return new(
            SplitMeasure.Tfr,
            Change.TotalOf(first.Whole.Data, path.OfBirths),
            Change.TotalOf(last.Whole.Data, path.OfBirths),
            cells,
            flags
        );
    }

    private static void AddStep(ChangeCells cells, Mix before, Mix after, WomenWeights? women)
    {
        var groups = before.Groups.Length;
        for (var age = 0; age < Ages.Count; age++)
        {
            var (weight, terms) = (women?.Mean[age] ?? 1, new double[groups]);
            var (sharesThen, sharesNow) = (before.SharesAt(age), after.SharesAt(age));
            var (wholeThen, wholeNow) = (
                before.Whole.Data.All.Rates!.Values[age],
                after.Whole.Data.All.Rates!.Values[age]
            );
            var meanRate =
                sharesThen.Sum() > 0 && sharesNow.Sum() > 0 ? (before.MeanAt(age) + after.MeanAt(age)) / 2 : 0;
            for (var group = 0; group < groups; group++)
            {
                // A group without women at one end has no rate there, so its coming or going is all composition.
                var (then, now) = (before.RateAt(group, age), after.RateAt(group, age));
                var (rateThen, rateNow) = (then ?? now ?? 0, now ?? then ?? 0);
                var meanShare = (sharesThen[group] + sharesNow[group]) / 2;
                cells.Add(ChangePart.Within, age, group, weight * meanShare * (rateNow - rateThen));

                // Against the whole's rate, so that a group counts only as far as it differs. The sum is the same.
                var excess = ((rateThen + rateNow) / 2) - meanRate;
                cells.Add(ChangePart.Composition, age, group, weight * (sharesNow[group] - sharesThen[group]) * excess);
                terms[group] = (sharesThen[group] * rateThen) + (sharesNow[group] * rateNow);
            }

            women?.AddEffect(cells, age, terms);
            if (cells.Columns.Count > groups)
            {
                cells.Add(
                    ChangePart.Within,
                    age,
                    groups,
                    weight * (wholeNow - after.MeanAt(age) - (wholeThen - before.MeanAt(age)))
                );
            }
        }
    }

    /// <summary>One year of the whole, with that of each group that has rates and women.</summary>
    private sealed class Mix
    {
        private readonly double[] _means;

        public Mix(YearMeasures whole, YearData?[] groups)
        {
            (Whole, Groups) = (whole, groups);
            _means =
            [
                .. Enumerable
                    .Range(0, Ages.Count)
                    .Select(age => SharesAt(age).Select((share, group) => share * (RateAt(group, age) ?? 0)).Sum()),
            ];
        }

        public YearMeasures Whole { get; }

        public YearData?[] Groups { get; }

        /// <summary>By what share the groups miss the whole's TFR or its births.</summary>
        public double Gap
        {
            get
            {
                static double Off(double sum, double? whole) => whole > 0 ? Math.Abs((sum / whole.Value) - 1) : 0;
                var births = Groups.Sum(group => group?.All.TotalBirths ?? 0);
                return Math.Max(Off(_means.Sum(), Whole.Data.All.Tfr), Off(births, Whole.Data.All.TotalBirths));
            }
        }

        /// <summary>Whether the whole's rates differ from its groups' mean by more than arithmetic does.</summary>
        public bool HasOther =>
            _means.Where((mean, age) => Math.Abs(mean - Whole.Data.All.Rates!.Values[age]) > 1e-15).Any();

        public Flag Flags =>
            Groups.Aggregate(Whole.Data.AllFlags | (Gap > Slight ? Flag.MissingData : Flag.None), (flags, group) =>
                flags | (group?.AllFlags ?? Flag.None)
            );

        public double MeanAt(int age) => _means[age];

        public double? RateAt(int group, int age) =>
            WomenAt(group, age) > 0 ? Groups[group]!.All.Rates!.Values[age] : null;

        /// <summary>All zero at an age without women.</summary>
        public double[] SharesAt(int age)
        {
            double[] women = [.. Enumerable.Range(0, Groups.Length).Select(group => WomenAt(group, age))];
            var all = women.Sum();
            return all > 0 ? Array.ConvertAll(women, count => count / all) : women;
        }

        private double WomenAt(int group, int age) =>
            Groups[group]?.All.Exposure![age] is > 0 and var women ? women : 0;
    }
}
