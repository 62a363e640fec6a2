namespace FertilityPipeline.Demography;

/// <summary>A year's births and person-years of one parity, at each of the <see cref="Ages"/>, in one draw.</summary>
internal sealed record SurveyDraw(int Draw, int Year, int Parity, double[] Births, double[] Exposure);

/// <summary>
/// Draws a survey anew: n − 1 of each stratum's n clusters, with replacement, which then stand for all n (Rao and Wu
/// 1988). It is done while the file is read, so that only the sums over all women are ever stored.
/// </summary>
internal sealed class SurveyBootstrap(SurveyDesign design, int openParity)
{
    /// <summary>Women without clusters are dealt into this many at random, which have the same variance.</summary>
    private const int RandomClusters = 1000;

    /// <summary>Of a cluster that is not drawn. A cell that only such clusters have then keeps its rate.</summary>
    private const double LeastWeight = 1e-6;

    private readonly List<(BirthHistory History, int Cluster, double AllWomen)> _women = [];

    public void Add(BirthHistory history, int cluster, double allWomen) => _women.Add((history, cluster, allWomen));

    /// <returns>None without two clusters to choose from.</returns>
    public List<SurveyDraw> Draw(int draws, int seed, IReadOnlyList<int> years)
    {
        var random = new Random(seed);
        var strata = design.ClusterCount > 0 ? design.Strata() : [DealWomen(random)];
        if (!strata.Exists(clusters => clusters.Length > 1))
        {
            return [];
        }

        var weights = Enumerable.Range(0, draws).Select(_ => Weights(strata, random)).ToList();
        var sums = (
            from year in years
            from parity in Enumerable.Range(0, openParity + 1)
            select Enumerable
                .Range(0, draws)
                .Select(draw => new SurveyDraw(draw, year, parity, new double[Ages.Count], new double[Ages.Count]))
                .ToArray()
        ).ToList();
        var byCluster = _women.ToLookup(woman => woman.Cluster);
        foreach (var cluster in strata.SelectMany(clusters => clusters))
        {
            var counts = new HistoryTabulation(openParity);
            foreach (var (history, _, allWomen) in byCluster[cluster])
            {
                counts.Add(history, allWomen);
            }

            sums.ForEach(ofCell => AddCluster(ofCell, counts, draw => weights[draw][cluster]));
        }

        return [.. sums.SelectMany(ofCell => ofCell)];
    }

    private static void AddCluster(SurveyDraw[] draws, HistoryTabulation cluster, Func<int, double> weightIn)
    {
        var tally = cluster.ByParity[draws[0].Parity];
        var (births, exposure) = (tally.Events(draws[0].Year), tally.PersonYears(draws[0].Year));
        int[] ages = [.. Enumerable.Range(0, Ages.Count).Where(age => exposure[age] > 0 || births[age] > 0)];
        foreach (var draw in ages.Length > 0 ? draws : [])
        {
            var weight = weightIn(draw.Draw);
            foreach (var age in ages)
            {
                draw.Births[age] += weight * births[age];
                draw.Exposure[age] += weight * exposure[age];
            }
        }
    }

    private static double[] Weights(List<int[]> strata, Random random)
    {
        var weights = new double[strata.Sum(clusters => clusters.Length)];
        Array.Fill(weights, LeastWeight);
        foreach (var clusters in strata)
        {
            var drawn = Math.Max(1, clusters.Length - 1);
            foreach (var cluster in random.GetItems(clusters, drawn))
            {
                weights[cluster] += (double)clusters.Length / drawn;
            }
        }

        return weights;
    }

    /// <summary>They are sorted first, so that the order of the file's rows changes nothing.</summary>
    private int[] DealWomen(Random random)
    {
        static (int, int, double, long) SortKey(BirthHistory woman) =>
            (
                woman.Born.Start,
                woman.End,
                woman.Weight,
                woman.Births.ToArray().Aggregate(0L, (key, birth) => unchecked((31 * key) + birth.Middle))
            );
        var dealt = _women.OrderBy(woman => SortKey(woman.History)).ToArray();
        random.Shuffle(dealt);
        _women.Clear();
        _women.AddRange(dealt.Select((woman, index) => woman with { Cluster = index % RandomClusters }));
        return [.. Enumerable.Range(0, Math.Min(RandomClusters, dealt.Length))];
    }
}
