namespace FertilityPipeline.Demography;

/// <summary>
/// One year's Lexis squares in their two parts, for each of the <see cref="Ages"/>: the lower after the birthday, of
/// the cohort year − age, and the upper before it. Parts add up, so those of a rate are about half the triangle's own
/// rate.
/// </summary>
internal sealed record Triangles(double[] Lower, double[] Upper)
{
    public double[] Squares => [.. Lower.Zip(Upper, (lower, upper) => lower + upper)];

    public static Triangles operator +(Triangles x, Triangles y) =>
        new([.. x.Lower.Zip(y.Lower, (a, b) => a + b)], [.. x.Upper.Zip(y.Upper, (a, b) => a + b)]);

    public static Triangles HalvesOf(double[] lower, double[] upper) =>
        new(Array.ConvertAll(lower, value => value / 2), Array.ConvertAll(upper, value => value / 2));

    /// <summary>
    /// Births at the age reached r fall on average at exact age r + 1/3 after the birthday, and r − 1/3 before it. With
    /// the rate f locally straight, the share after it is 1/2 + f′/(6f). That keeps the total and the mean age.
    /// </summary>
    /// <param name="births">Or rates, by age reached.</param>
    /// <param name="women">By age reached; null for rates.</param>
    public static Triangles OfBirthsByAgeReached(double[] births, double[]? women)
    {
        var (lower, upper) = (new double[Ages.Count], new double[Ages.Count]);
        lower[0] = births[0];
        for (var i = 1; i < Ages.Count; i++)
        {
            var next = Math.Min(i + 1, Ages.Count - 1);
            var hasWomen = women is not null && women[i - 1] > 0 && women[i] > 0 && women[next] > 0;
            double Rate(int index) => hasWomen ? births[index] / women![index] : births[index];
            lower[i] =
                births[i] > 0 ? births[i] * Math.Clamp(0.5 + ((Rate(next) - Rate(i - 1)) / (12 * Rate(i))), 0, 1) : 0;
            upper[i - 1] = births[i] - lower[i];
        }

        return new Triangles(lower, upper);
    }

    /// <summary>
    /// A cohort spends half the year on each side of its birthday. Where only one of a square's cohorts is known, it
    /// stands for both.
    /// </summary>
    public static Triangles OfLevelByAgeReached(double[] values)
    {
        double[] older = [.. values[1..], double.NaN];
        static double Either(double first, double second) => double.IsNaN(first) ? second : first;
        return HalvesOf([.. values.Zip(older, Either)], [.. older.Zip(values, Either)]);
    }

    /// <summary>
    /// These births as parts of a rate: each triangle's over its cohort's exposure in the whole year. The triangle's
    /// own would mislead for a cohort whose birthdays bunch in one season.
    /// </summary>
    public Triangles Over(Triangles women)
    {
        static double Part(double births, double own, double rest) =>
            own > 0 ? births / (own + (rest > 0 ? rest : own)) : 0;
        return new Triangles(
            [.. Lower.Select((births, i) => Part(births, women.Lower[i], women.Upper.ElementAtOrDefault(i - 1)))],
            [.. Upper.Select((births, i) => Part(births, women.Upper[i], women.Lower.ElementAtOrDefault(i + 1)))]
        );
    }
}
