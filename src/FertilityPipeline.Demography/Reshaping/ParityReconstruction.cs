namespace FertilityPipeline.Demography;

/// <summary>
/// Follows every cohort's share of women with at least 1, 2, … children from one 1 January to the next, by adding up
/// its incidence rates (Sobotka 2004, §4.4). It only ever looks back.
/// </summary>
internal sealed class ParityReconstruction
{
    /// <summary>A year has parity shares once they are known below this age.</summary>
    public const int FirstOptionalAge = 45;

    /// <summary>The consecutive years of rates that the first year with shares needs, without a census.</summary>
    public const int YearsNeeded = FirstOptionalAge - Ages.FirstRequired + 1;

    /// <summary>By closed order, then completed age on 1 January. NaN for a cohort whose past is unknown.</summary>
    private readonly double[][] _cumulated;

    public ParityReconstruction(int parities)
    {
        _cumulated = [.. Enumerable.Range(1, parities - 1).Select(_ => new double[Ages.Count])];
        Forget();
    }

    /// <summary>Whether the coming year will have shares.</summary>
    public bool IsReady => !_cumulated[0].Take(Ages.IndexOf(FirstOptionalAge)).Any(double.IsNaN);

    /// <summary>How far below zero a share of the last year came out, before it was set to zero.</summary>
    public double Excess { get; private set; }

    /// <summary>After a year without rates, only the girls under 15 have a known past.</summary>
    public void Forget()
    {
        foreach (var shares in _cumulated)
        {
            Array.Fill(shares, double.NaN);
            Array.Fill(shares, 0, 0, Ages.IndexOf(Ages.FirstRequired));
        }
    }

    /// <summary>Takes the cohorts' past from a count of women, moved to 1 January along their diagonals.</summary>
    /// <param name="atAge">The distribution at a completed age, or null.</param>
    /// <param name="years">How long after 1 January it was counted: between −1 and 1.</param>
    /// <param name="rates">The coming year's, by order.</param>
    public void StartFrom(Func<int, ParityDistribution?> atAge, double years, IReadOnlyList<IncidenceSchedule> rates)
    {
        var (weight, side) = (Math.Abs(years), years < 0 ? -1 : 1);
        for (var order = 0; order < _cumulated.Length; order++)
        {
            double Counted(int age) =>
                age > Ages.Oldest
                    ? double.NaN
                    : (age < Ages.Youngest ? null : atAge(age))?.ShareWith(new BirthOrder(order + 1))
                        ?? (age < Ages.FirstRequired ? 0 : double.NaN);
            double Rate(int age) => rates[order][Math.Clamp(age, Ages.Youngest, Ages.Oldest)];
            for (var age = Ages.Youngest; age <= Ages.Oldest; age++)
            {
                // On the day of the count, the women of this age on 1 January straddle it and the next.
                var (own, next, step) = (Counted(age), Counted(age + side), side * (Rate(age) + Rate(age + side)) / 2);
                if (double.IsNaN(own))
                {
                    continue;
                }

                var bend = weight * (1 - weight) / 2 * side * (Rate(age + side) - Rate(age));
                var counted = own + (weight * (double.IsNaN(next) ? step : next - own)) - bend;
                var between = years * (Rate(age) + (weight / 2 * (Rate(age + side) - Rate(age))));
                _cumulated[order][Ages.IndexOf(age)] = Math.Max(0, counted - between);
            }
        }
    }

    /// <summary>
    /// Moves on by a year. Its share at age x is the mean of the cohorts that reach x and x + 1 in it, at those
    /// birthdays. The open age has no next birthday.
    /// </summary>
    /// <returns>The year's shares by parity, then age; NaN where a cohort's past is unknown.</returns>
    public double[][] Advance(IReadOnlyList<IncidenceSchedule> rates)
    {
        double[][] shares = [.. Enumerable.Range(0, _cumulated.Length + 1).Select(_ => new double[Ages.Count])];
        var atLeast = Enumerable.Repeat(1.0, Ages.Count).ToArray();
        Excess = 0;
        for (var order = 0; order < _cumulated.Length; order++)
        {
            var (cumulated, atBirthday) = (_cumulated[order], 0.0);
            for (var i = 0; i < Ages.Count; i++)
            {
                var atNextBirthday = cumulated[i] + rates[order].UpperPart(i);
                var above = i == Ages.Count - 1 ? atBirthday : (atBirthday + atNextBirthday) / 2;
                Excess = above - atLeast[i] > Excess ? above - atLeast[i] : Excess;
                above = Math.Min(above, atLeast[i]);
                (shares[order][i], atLeast[i]) = (atLeast[i] - above, above);
                (cumulated[i], atBirthday) = (atBirthday + rates[order].LowerPart(i), atNextBirthday);
            }
        }

        shares[^1] = atLeast;
        return shares;
    }
}
