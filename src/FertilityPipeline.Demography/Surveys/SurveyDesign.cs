namespace FertilityPipeline.Demography;

/// <summary>The clusters in which a survey's women were drawn, and the strata of those.</summary>
internal sealed class SurveyDesign
{
    /// <summary>Stands for the cluster of a woman who was drawn on her own.</summary>
    public const int NoCluster = -1;

    private readonly Dictionary<(string Stratum, string Cluster), int> _clusters = [];

    public int ClusterCount => _clusters.Count;

    /// <summary>Numbers the clusters from 0 as they are met.</summary>
    public int NumberOf(string stratum, string cluster)
    {
        _clusters.TryAdd((stratum, cluster), _clusters.Count);
        return _clusters[(stratum, cluster)];
    }

    /// <summary>
    /// The clusters of each stratum, in an order that the rows' order does not change. One cluster shows no variance,
    /// so the strata of one are taken together, which errs towards a wider interval.
    /// </summary>
    public List<int[]> Strata()
    {
        var strata = _clusters
            .OrderBy(cluster => cluster.Key.Stratum, StringComparer.Ordinal)
            .ThenBy(cluster => cluster.Key.Cluster, StringComparer.Ordinal)
            .GroupBy(cluster => cluster.Key.Stratum, (_, clusters) => clusters.Select(one => one.Value).ToArray())
            .ToLookup(clusters => clusters.Length == 1);
        int[] lone = [.. strata[true].SelectMany(clusters => clusters)];
        return lone.Length == 0 ? [.. strata[false]] : [.. strata[false], lone];
    }
}
