using System.Collections.ObjectModel;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography;

/// <summary>The choices of a <see cref="FertilityAnalysis"/>. The defaults are those of the command.</summary>
public sealed record AnalysisOptions : IAnalysisOptions
{
    /// <summary>The smoother, the solver, the age windows and the breaks.</summary>
    /// <exception cref="ArgumentException">It is set to null, or its ages leave a parity no window.</exception>
    public TempoSettings Tempo
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            field = value.HasWindows
                ? value
                : throw new ArgumentException(
                    Invariant(
                        $"MinAges and MaxAge must be from {Ages.Youngest} to {Ages.Oldest}, "
                            + $"with MaxAge above all of MinAges."
                    ),
                    nameof(value)
                );
        }
    } = new();

    /// <summary>How intensities become the births of a fertility table.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set to a number that names no convention.</exception>
    public TableConvention Convention
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>In person-years. The women of an age and parity who have fewer give no intensity.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// It is set to a negative number, or to one that is not finite.
    /// </exception>
    public double MinExposure
    {
        get;
        init =>
            field =
                value >= 0 && double.IsFinite(value)
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(value),
                        value,
                        "Person-years must be finite and not negative."
                    );
    } = 5;

    /// <summary>The parity that is pooled with all higher ones. Null keeps the population's own.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set to less than 1.</exception>
    public int? OpenParity
    {
        get;
        init =>
            field = value is null or >= 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "The open parity must be at least 1.");
    }

    /// <summary>
    /// Whether to rebuild the women's parities in the first 30 years of births by order too, by assuming the births
    /// before them. Figures that rest on that are flagged <c>parity_assumed</c>.
    /// </summary>
    public bool AssumeStart { get; init; }

    /// <summary>The share of outcomes that a projection's interval should hold.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set to less than 0.5, or more than 0.99.</exception>
    public double IntervalLevel
    {
        get;
        init =>
            field = value is >= 0.5 and <= 0.99
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "The level must be from 0.5 to 0.99.");
    } = 0.9;

    IReadOnlyList<int> IAnalysisOptions.Breaks => Tempo.Breaks;

    IReadOnlyList<Correction> IAnalysisOptions.Corrections => [];

    IReadOnlyDictionary<int, string> IAnalysisOptions.ProvisionalYears => ReadOnlyDictionary<int, string>.Empty;

    IReadOnlyList<Scenario> IAnalysisOptions.Scenarios => [];

    bool IAnalysisOptions.IsPart => false;

    int IAnalysisOptions.PoolYears => 1;

    Sex IAnalysisOptions.MortalitySex => Sex.Female;
}
