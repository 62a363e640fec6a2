using MathNet.Numerics.LinearAlgebra;

namespace FertilityPipeline.Demography;

/// <summary>
/// What one base year adds to the normal equations of a <see cref="RateRegression"/>. It is made once, and then serves
/// every fit that may know it. Each age counts by its share of the base year's TFR.
/// </summary>
internal sealed class RegressionSums
{
    private const int Terms = RateSigns.Terms;

    /// <summary>A horizon with fewer base years to learn from takes the weights of the one before it.</summary>
    private const int FewestCases = 100;

    /// <summary>
    /// The years after which an outcome counts half, since the ways of change have themselves changed.
    /// </summary>
    private const double HalfLife = 10;

    /// <summary>The share by which each term's own sum of squares is raised.</summary>
    private const double Ridge = 0.03;

    /// <summary>Holds a weight at zero if its sign hardly ever moves. Real signs' mean squares pass 1e-6.</summary>
    private const double LeastSquare = 1e-8;

    private readonly int _baseYear;
    private readonly double[] _products = new double[Terms * Terms];
    private readonly double[]?[] _withOutcomes = new double[RateRegression.LongestHorizon][];

    /// <param name="baseYear">The calendar year.</param>
    /// <param name="signs">What was known then.</param>
    /// <param name="later">The rates of each year after it; null where they are unknown.</param>
    public RegressionSums(int baseYear, RateSigns signs, IReadOnlyList<IncidenceSchedule?> later)
    {
        _baseYear = baseYear;
        for (var age = RateSigns.FirstAge; age <= RateSigns.LastAge; age++)
        {
            var share = signs.Rates[age] / (signs.Rates.Total + 1e-4);
            var terms = signs.At(age);
            for (var term = 0; term < Terms; term++)
            {
                AddTo(_products.AsSpan(term * Terms, Terms), terms, share * terms[term]);
            }

            for (var ahead = 0; ahead < _withOutcomes.Length; ahead++)
            {
                if (later[ahead] is { } rates)
                {
                    var change = Math.Log((rates[age] + 1e-4) / (signs.Rates[age] + 1e-4));
                    AddTo(_withOutcomes[ahead] ??= new double[Terms], terms, share * change);
                }
            }
        }
    }

    /// <summary>Ridge regression, for each horizon that enough outcomes until this year reach.</summary>
    public static RateRegression Fit(IReadOnlyList<RegressionSums> all, int knownBy)
    {
        List<double> weights = [];
        for (var horizon = 1; horizon <= RateRegression.LongestHorizon; horizon++)
        {
            var known = all.Where(each =>
                    each._baseYear + horizon <= knownBy && each._withOutcomes[horizon - 1] is not null
                )
                .ToList();
            if (known.Count < FewestCases)
            {
                break;
            }

            weights.AddRange(Solve(known, horizon));
        }

        return new([.. weights]);
    }

    private static Vector<double> Solve(List<RegressionSums> known, int horizon)
    {
        var (products, withOutcomes) = (new double[Terms * Terms], new double[Terms]);
        var (latest, total) = (known.Max(each => each._baseYear), 0.0);
        foreach (var each in known)
        {
            var weight = Math.Pow(0.5, (latest - each._baseYear) / HalfLife);
            AddTo(products, each._products, weight);
            AddTo(withOutcomes, each._withOutcomes[horizon - 1], weight);
            total += weight;
        }

        var normal = Matrix<double>.Build.Dense(Terms, Terms, products);
        normal.SetDiagonal((normal.Diagonal() * (1 + Ridge)) + (LeastSquare * total));
        return normal.Cholesky().Solve(Vector<double>.Build.Dense(withOutcomes));
    }

    private static void AddTo(Span<double> sums, ReadOnlySpan<double> values, double weight)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += weight * values[i];
        }
    }
}
