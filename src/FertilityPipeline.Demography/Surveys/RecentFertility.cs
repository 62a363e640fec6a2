namespace FertilityPipeline.Demography;

/// <summary>
/// The TFR of the 36 months before each interview as the DHS defines it, five times the sum of the rates from 15-19 to
/// 45-49, and its standard error by a jackknife that leaves out one cluster of a stratum, or else one woman.
/// </summary>
internal sealed class RecentFertility(SurveyDesign design)
{
    private const int Width = 5;
    private const int Groups = 7;
    private const int TicksPerGroup = Width * HistoryDate.TicksPerYear;
    private const int Window = HistoryTabulation.RecentMonths * HistoryDate.TicksPerMonth;

    // Each holds the groups' births and then their time, as whole numbers so that the women's order changes nothing.
    private readonly Dictionary<int, Int128[]> _clusters = [];
    private readonly Dictionary<Woman, int> _alikeWomen = [];

    /// <summary>From the births and the person-years at each of the <see cref="Ages"/>.</summary>
    public static double Tfr(double[] births, double[] personYears)
    {
        static IEnumerable<double> ByGroup(double[] values) =>
            values.Skip(Ages.IndexOf(Ages.FirstRequired)).Chunk(Width).Take(Groups).Select(group => group.Sum());
        return Tfr([.. ByGroup(births), .. ByGroup(personYears)]);
    }

    /// <param name="history">One woman.</param>
    /// <param name="cluster">As the design numbers it.</param>
    /// <param name="allWomen">How many women's time she stands for, if those who never married were not asked.</param>
    public void Add(BirthHistory history, int cluster, double allWomen)
    {
        // Time is counted from 10 years of age, so that 15-19 is group 1.
        var origin = history.Born.Start + ((Ages.FirstRequired - Width) * HistoryDate.TicksPerYear);
        var end = Math.Max(0, history.End - origin);
        var woman = new Woman(end, 0, 0, Units(history.Weight), Units(history.Weight * allWomen));
        foreach (var birth in history.Births)
        {
            if (history.TimeOf(birth) - origin is var time && time < end && time >= Math.Max(0, end - Window))
            {
                woman =
                    time / TicksPerGroup == end / TicksPerGroup
                        ? woman with
                        {
                            Births = woman.Births + 1,
                        }
                        : woman with
                        {
                            EarlierBirths = woman.EarlierBirths + 1,
                        };
            }
        }

        if (cluster == SurveyDesign.NoCluster)
        {
            _alikeWomen[woman] = _alikeWomen.GetValueOrDefault(woman) + 1;
        }
        else
        {
            woman.AddTo(_clusters.GetValueOrDefault(cluster) ?? (_clusters[cluster] = new Int128[2 * Groups]));
        }
    }

    /// <returns>Null without two clusters, or two women, to compare.</returns>
    public double? StandardError()
    {
        // A cluster without any of these women counts too: their number in each is part of the chance.
        var strata = design
            .Strata()
            .ConvertAll(clusters =>
                clusters.Select(cluster => (_clusters.GetValueOrDefault(cluster) ?? new Int128[2 * Groups], Count: 1))
            );
        strata.Add(_alikeWomen.Select(alike => (alike.Key.AddTo(new Int128[2 * Groups]), alike.Value)));
        var total = Sum(strata.SelectMany(units => units));
        var variance = strata.Sum(units => VarianceOf(units, total));
        return variance > 0 && _clusters.Count + _alikeWomen.Count > 1 ? Math.Sqrt(variance) : null;
    }

    /// <summary>
    /// (n − 1) / n times the squared changes, where the n − 1 that stay stand for all n of the stratum.
    /// </summary>
    private static double VarianceOf(IEnumerable<(Int128[] Sums, int Count)> units, double[] total)
    {
        var (stratum, tfr) = (Sum(units), Tfr(total));
        double n = units.Sum(unit => unit.Count);
        double SquaredChange(Int128[] unit)
        {
            var rest = Scaled(unit);
            for (var i = 0; i < rest.Length; i++)
            {
                rest[i] = total[i] - stratum[i] + (n / (n - 1) * (stratum[i] - rest[i]));
            }

            return Math.Pow(Tfr(rest) - tfr, 2);
        }

        return n < 2 ? 0 : (n - 1) / n * units.Select(unit => unit.Count * SquaredChange(unit.Sums)).Order().Sum();
    }

    private static double Tfr(double[] sums) =>
        Width
        * Enumerable.Range(0, Groups).Sum(group => sums[Groups + group] > 0 ? sums[group] / sums[Groups + group] : 0);

    private static long Units(double weight) => (long)Math.Round(weight * LexisTally.WeightUnit);

    private static double[] Sum(IEnumerable<(Int128[] Sums, int Count)> units)
    {
        var total = new Int128[2 * Groups];
        foreach (var (sums, count) in units)
        {
            for (var i = 0; i < total.Length; i++)
            {
                total[i] += count * sums[i];
            }
        }

        return Scaled(total);
    }

    private static double[] Scaled(Int128[] sums) =>
        [.. sums.Select((sum, i) => (double)sum / (i < Groups ? 1 : HistoryDate.TicksPerYear))];

    /// <summary>Her last 36 months lie in the group that she is in at their end, and perhaps the one before.</summary>
    private readonly record struct Woman(int End, int Births, int EarlierBirths, long Weight, long WeightOfTime)
    {
        public Int128[] AddTo(Int128[] sums)
        {
            var (group, ticks) = ((End / TicksPerGroup) - 1, Math.Min(Window, End % TicksPerGroup));
            AddTo(sums, group, Births, ticks);
            AddTo(sums, group - 1, EarlierBirths, Window - ticks);
            return sums;
        }

        private void AddTo(Int128[] sums, int group, int births, int ticks)
        {
            if (group is >= 0 and < Groups)
            {
                sums[group] += Math.BigMul(Weight, births);
                sums[Groups + group] += Math.BigMul(WeightOfTime, ticks);
            }
        }
    }
}
