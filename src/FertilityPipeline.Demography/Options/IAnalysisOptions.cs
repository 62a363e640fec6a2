using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Options;

/// <summary>
/// The choices that reach a figure. The library's <see cref="AnalysisOptions"/> has them all. A job of the pipeline has
/// only those that its key covers, and throws for any other: so read an option only where it changes the result.
/// </summary>
internal interface IAnalysisOptions
{
    /// <summary>In the order in which they are applied.</summary>
    IReadOnlyList<Correction> Corrections { get; }

    /// <summary>The years that are declared provisional, each with its reason.</summary>
    IReadOnlyDictionary<int, string> ProvisionalYears { get; }

    /// <summary>The years that start a new series.</summary>
    IReadOnlyList<int> Breaks { get; }

    /// <summary>Fewer person-years give no intensity.</summary>
    double MinExposure { get; }

    /// <summary>The parity that is pooled with all higher ones. Null keeps the input's.</summary>
    int? OpenParity { get; }

    /// <summary>Whether parities are rebuilt from a series' first year on, by assuming the births before it.</summary>
    bool AssumeStart { get; }

    /// <summary>Whether the population is a region or a group, which women enter and leave.</summary>
    bool IsPart { get; }

    /// <summary>The width of the moving window over counts from birth histories, and by duration.</summary>
    int PoolYears { get; }

    Sex MortalitySex { get; }

    TempoSettings Tempo { get; }

    TableConvention Convention { get; }

    IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>The share of outcomes that an interval should hold.</summary>
    double IntervalLevel { get; }
}
