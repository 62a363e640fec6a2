namespace FertilityPipeline.Demography;

/// <summary>Consecutive places of an array, both ends included, and what they add up to.</summary>
internal readonly record struct GroupTotal(int First, int Last, double Total);

/// <summary>
/// Splits group totals by the penalised composite link model (Rizzi, Gampe and Eilers 2015): the totals are Poisson
/// counts with means Σ weight·exp(β), and β, the log rate, is smooth. Each group is then scaled to its exact total.
/// </summary>
internal sealed class Ungrouping
{
    /// <summary>
    /// The totals are scaled to this sum against a penalty of 1, so that the split does not depend on their unit.
    /// </summary>
    private const double Size = 1e3;

    /// <summary>An empty group would draw β to minus infinity.</summary>
    private const double Floor = Size * 1e-7;

    private const int MostSteps = 100;

    /// <summary>Third differences cost nothing on a normal curve, so the steep ends of a schedule stay steep.</summary>
    private static readonly double[] Difference = [-1, 3, -3, 1];

    private readonly GroupTotal[] _groups;
    private readonly double[] _weights;
    private readonly int _band;

    private Ungrouping(GroupTotal[] groups, double[] weights) =>
        (_groups, _weights, _band) = (
            groups,
            weights,
            Math.Max(Difference.Length - 1, groups.Max(group => group.Last - group.First))
        );

    /// <summary>Values that are not negative and add up to each total; zero outside the groups.</summary>
    /// <param name="groups">In order, and without overlap.</param>
    /// <param name="weights">
    /// The exposure at each place. A group with none at all is split as if it were the mean.
    /// </param>
    public static double[] Split(IReadOnlyList<GroupTotal> groups, ReadOnlySpan<double> weights)
    {
        var values = new double[weights.Length];
        if (!groups.Any(group => group.Last > group.First && group.Total > 0))
        {
            return InProportion(groups, values);
        }

        var (first, sum) = (groups[0].First, groups.Sum(group => group.Total));
        var own = weights[first..(groups[^1].Last + 1)].ToArray();
        var mean = own.Where(weight => weight > 0).DefaultIfEmpty(1).Average();
        own = Array.ConvertAll(own, weight => weight > 0 ? weight / mean : 0);
        GroupTotal[] scaled =
        [
            .. groups.Select(group => new GroupTotal(
                group.First - first,
                group.Last - first,
                Math.Max(Floor, group.Total / sum * Size)
            )),
        ];
        foreach (var group in scaled.Where(group => Sum(own, group) == 0))
        {
            Array.Fill(own, 1, group.First, group.Last - group.First + 1);
        }

        new Ungrouping(scaled, own).Fit().CopyTo(values, first);
        return InProportion(groups, values);
    }

    /// <summary>Shares each total out as the pattern does, or evenly where that is zero.</summary>
    public static double[] InProportion(IReadOnlyList<GroupTotal> groups, double[] pattern)
    {
        var values = new double[pattern.Length];
        foreach (var group in groups)
        {
            var sum = Sum(pattern, group);
            for (var i = group.First; i <= group.Last; i++)
            {
                values[i] = group.Total * (sum > 0 ? pattern[i] / sum : 1.0 / (group.Last - group.First + 1));
            }
        }

        return values;
    }

    private static double Sum(double[] values, GroupTotal group)
    {
        var sum = 0.0;
        for (var i = group.First; i <= group.Last; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    private static double DifferenceAt(double[] logRates, int start)
    {
        var difference = 0.0;
        for (var k = 0; k < Difference.Length; k++)
        {
            difference += Difference[k] * logRates[start + k];
        }

        return difference;
    }

    /// <summary>
    /// Fisher scoring from level rates in each group. A step is halved until it lowers the penalised deviance.
    /// </summary>
    private double[] Fit()
    {
        var logRates = new double[_weights.Length];
        foreach (var group in _groups)
        {
            Array.Fill(
                logRates,
                Math.Log(group.Total / Sum(_weights, group)),
                group.First,
                logRates.Length - group.First
            );
        }

        var loss = Loss(logRates);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var step = Step(logRates);
            var length = Math.Min(1, 5 / step.Max(Math.Abs));
            double[] next;
            double nextLoss;
            do
            {
                next = [.. logRates.Select((value, i) => value + (length * step[i]))];
                nextLoss = Loss(next);
                length /= 2;
            } while (!(nextLoss <= loss + 1e-9) && length > 1e-6);

            if (!(nextLoss <= loss + 1e-9))
            {
                break;
            }

            (logRates, loss) = (next, nextLoss);
            if (step.Max(Math.Abs) < 1e-7)
            {
                break;
            }
        }

        return Expected(logRates);
    }

    private double[] Expected(double[] logRates) => [.. logRates.Select((value, i) => _weights[i] * Math.Exp(value))];

    private double Loss(double[] logRates)
    {
        var (expected, loss) = (Expected(logRates), 0.0);
        foreach (var group in _groups)
        {
            var mean = Sum(expected, group);
            loss += mean - group.Total - (group.Total * Math.Log(mean / group.Total));
        }

        for (var i = 0; i + Difference.Length <= logRates.Length; i++)
        {
            loss += Math.Pow(DifferenceAt(logRates, i), 2) / 2;
        }

        return loss;
    }

    private double[] Step(double[] logRates)
    {
        var expected = Expected(logRates);
        var (system, score) = (new BandedSystem(logRates.Length, _band), new double[logRates.Length]);
        foreach (var group in _groups)
        {
            var mean = Sum(expected, group);
            for (var i = group.First; i <= group.Last; i++)
            {
                score[i] = expected[i] * ((group.Total / mean) - 1);
                for (var j = group.First; j <= i; j++)
                {
                    system[i, j] = expected[i] * expected[j] / mean;
                }
            }
        }

        for (var i = 0; i < logRates.Length; i++)
        {
            // Fewer than three groups leave the curve undetermined. This keeps the system solvable, and moves no
            // solution.
            system[i, i] += 1e-8;
            var difference = i + Difference.Length <= logRates.Length ? DifferenceAt(logRates, i) : (double?)null;
            for (var k = 0; difference is not null && k < Difference.Length; k++)
            {
                score[i + k] -= Difference[k] * difference.Value;
                for (var l = 0; l <= k; l++)
                {
                    system[i + k, i + l] += Difference[k] * Difference[l];
                }
            }
        }

        return system.Solve(score);
    }
}
