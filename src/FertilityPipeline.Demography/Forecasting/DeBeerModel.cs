namespace FertilityPipeline.Demography;

/// <summary>
/// De Beer's (1985) cohort ARIMA. With d the yearly change of an age's rate, B the step to the cohort before at the
/// same age, and L the step to the age before in the same cohort, (1 − φ₁B − φ₂B²)(1 − θL) d is noise.
/// </summary>
/// <param name="LastYear">φ₁.</param>
/// <param name="YearBefore">φ₂.</param>
/// <param name="AlongCohort">θ.</param>
internal readonly record struct DeBeerModel(double LastYear, double YearBefore, double AlongCohort)
{
    /// <summary>The years of rates that it is fitted on, where there are as many.</summary>
    public const int MostYears = 30;

    public const int FewestYears = 10;

    private const int FirstFitted = 16 - Ages.Youngest;
    private const int LastFitted = 44 - Ages.Youngest;

    /// <summary>The steps of the search for θ, each over 19 places to either side of the best so far.</summary>
    private static readonly double[] Steps = [5e-2, 5e-3, 5e-4, 5e-5, 5e-6];

    /// <summary>No root of a forecast comes nearer to 1, so that every change dies away.</summary>
    private const double MostPersistence = 0.95;

    /// <summary>Beside squared changes of about 0.001, it matters only where the rates never change.</summary>
    private const double Ridge = 1e-12;

    /// <summary>
    /// Conditional least squares. The squares often have two minima in θ, so its whole range is searched.
    /// </summary>
    /// <param name="recent">The base year's rates, and then those of each year before it.</param>
    public static DeBeerModel Fit(IReadOnlyList<IncidenceSchedule> recent)
    {
        var products = Products(ChangesOf(recent));
        var theta = 0.0;
        foreach (var step in Steps)
        {
            // Of equal fits, as where rates never change, the nearest wins.
            var (centre, least) = (theta, FitInTime(products, theta).Squares);
            for (var place = -1; place is >= -19 and <= 19; place = place < 0 ? -place : -place - 1)
            {
                var candidate = Math.Clamp(centre + (place * step), -MostPersistence, MostPersistence);
                if (FitInTime(products, candidate).Squares is var squares && squares < least)
                {
                    (theta, least) = (candidate, squares);
                }
            }
        }

        var (first, second, _) = FitInTime(products, theta);
        var shrinking = Math.Min(1, MostPersistence / LargestRoot(first, second));
        return new(first * shrinking, second * shrinking * shrinking, theta);
    }

    /// <summary>The rates of each later year in turn, without end. A rate that would be negative is zero.</summary>
    /// <param name="recent">As for <see cref="Fit"/>; four years are read.</param>
    public IEnumerable<IncidenceSchedule> Forecast(IReadOnlyList<IncidenceSchedule> recent)
    {
        var changes = ChangesOf([.. recent.Take(4)]);
        var (last, second, third) = (changes[0], changes[1], changes[2]);
        var rates = recent[0].Values.ToArray();
        while (true)
        {
            var next = new double[Ages.Count];
            for (var i = 0; i < next.Length; i++)
            {
                var surprise = i == 0 ? 0 : last[i - 1] - (LastYear * second[i - 1]) - (YearBefore * third[i - 1]);
                next[i] = (LastYear * last[i]) + (YearBefore * second[i]) + (AlongCohort * surprise);
                rates[i] += next[i];
            }

            (last, second, third) = (next, last, second);

            yield return Bounded(rates, recent[0]);
        }
    }

    /// <summary>
    /// A change is handed on along its cohort, but must not give births to the ages that have hardly any.
    /// </summary>
    private static IncidenceSchedule Bounded(double[] rates, IncidenceSchedule last)
    {
        var bounded = last.Values.ToArray();
        for (var i = 0; i <= LastFitted; i++)
        {
            bounded[i] = Math.Max(0, rates[i]);
        }

        return new(bounded);
    }

    private static double[][] ChangesOf(IReadOnlyList<IncidenceSchedule> recent) =>
        [
            .. recent.Zip(recent.Skip(1), (year, before) =>
                Enumerable.Range(0, Ages.Count).Select(i => year.Values[i] - before.Values[i]).ToArray()
            ),
        ];

    /// <summary>The φ₁ and φ₂ of least squares at one θ, and the sum of squares that they leave.</summary>
    private static (double First, double Second, double Squares) FitInTime(double[,] products, double theta)
    {
        // Of (1 − θL) d at two lags.
        double Product(int i, int j) =>
            products[i, j]
            - (theta * (products[i, j + 3] + products[i + 3, j]))
            + (theta * theta * products[i + 3, j + 3]);
        var ridge = Ridge + (1e-9 * (Product(1, 1) + Product(2, 2)));
        var (ofFirst, ofSecond, ofBoth) = (Product(1, 1) + ridge, Product(2, 2) + ridge, Product(1, 2));
        var determinant = (ofFirst * ofSecond) - (ofBoth * ofBoth);
        var first = ((ofSecond * Product(0, 1)) - (ofBoth * Product(0, 2))) / determinant;
        var second = ((ofFirst * Product(0, 2)) - (ofBoth * Product(0, 1))) / determinant;
        return (first, second, Product(0, 0) - (first * Product(0, 1)) - (second * Product(0, 2)));
    }

    /// <summary>The sums of products of d, Bd, B²d, Ld, LBd and LB²d.</summary>
    private static double[,] Products(double[][] changes)
    {
        var sums = new double[6, 6];
        Span<double> terms = stackalloc double[6];
        for (var back = 0; back + 3 < changes.Length; back++)
        {
            for (var i = FirstFitted; i <= LastFitted; i++)
            {
                for (var lag = 0; lag < 3; lag++)
                {
                    (terms[lag], terms[lag + 3]) = (changes[back + lag][i], changes[back + lag + 1][i - 1]);
                }

                for (var row = 0; row < terms.Length; row++)
                {
                    for (var column = 0; column <= row; column++)
                    {
                        sums[column, row] = sums[row, column] += terms[row] * terms[column];
                    }
                }
            }
        }

        return sums;
    }

    /// <summary>Of z² − φ₁z − φ₂, by its size.</summary>
    private static double LargestRoot(double first, double second)
    {
        var discriminant = (first * first) + (4 * second);
        return discriminant < 0 ? Math.Sqrt(-second) : (Math.Abs(first) + Math.Sqrt(discriminant)) / 2;
    }
}
