namespace FertilityPipeline.Demography;

/// <summary>The shares of women at each parity. The highest parity is open.</summary>
public sealed class ParityDistribution
{
    private readonly double[] _shares;

    /// <summary>Creates the distribution from counts or shares of women, from parity 0 up.</summary>
    public ParityDistribution(ReadOnlySpan<double> women)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(women.Length, TableRecursion.MaxParities, nameof(women));
        _shares = women.ToArray();
        var total = _shares.Sum();
        if (!(total > 0) || !double.IsFinite(total) || Array.Exists(_shares, count => count < 0))
        {
            throw new ArgumentException(
                "Counts of women must be finite, not negative and not all zero.",
                nameof(women)
            );
        }

        foreach (ref var share in _shares.AsSpan())
        {
            share /= total;
        }
    }

    /// <summary>The number of parities.</summary>
    public int Count => _shares.Length;

    internal ReadOnlySpan<double> Shares => _shares;

    /// <summary>The open parity counts as its lowest.</summary>
    internal double MeanParity => _shares.Select((share, parity) => share * parity).Sum();

    /// <summary>The share at exactly this parity.</summary>
    public double Share(Parity parity) => _shares[parity.Children];

    /// <summary>
    /// The share of women who have had a birth of this order. Births beyond the open parity cannot be seen.
    /// </summary>
    public double ShareWith(BirthOrder order)
    {
        var share = 0.0;
        for (var parity = order.Number; parity < _shares.Length; parity++)
        {
            share += _shares[parity];
        }

        return share;
    }
}
