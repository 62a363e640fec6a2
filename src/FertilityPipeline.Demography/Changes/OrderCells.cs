using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Changes;

/// <summary>A year's values by order and then single age.</summary>
internal static class OrderCells
{
    /// <summary>
    /// The rates by order, scaled at each age to the rate of all orders, which rounding makes them miss. With no
    /// orders asked for, that rate alone.
    /// </summary>
    public static double[][] Rates(YearData year, int orders)
    {
        var all = year.All.Rates!.Values.ToArray();
        if (orders == 0)
        {
            return [all];
        }

        var rates = Pooled([.. year.ByOrder.Select(order => order.Rates!.Values.ToArray())], orders);
        for (var age = 0; age < Ages.Count; age++)
        {
            var sum = SumAt(age, rates);
            for (var order = 0; order < orders; order++)
            {
                rates[order][age] = all[age] * (sum > 0 ? rates[order][age] / sum : 1.0 / orders);
            }
        }

        return rates;
    }

    /// <summary>With the last of these orders open.</summary>
    public static double[][] Pooled(double[][] cells, int orders)
    {
        var open = new double[Ages.Count];
        for (var age = 0; age < open.Length; age++)
        {
            open[age] = SumAt(age, cells.AsSpan(orders - 1));
        }

        return [.. cells.AsSpan(0, orders - 1), open];
    }

    public static double[][] Difference(double[][] before, double[][] after) =>
        Each(after.Length, (order, age) => after[order][age] - before[order][age]);

    /// <summary>Spreads what the cells miss of their total over them, in proportion to their sizes.</summary>
    public static double[][] AddingUpTo(double total, double[][] cells)
    {
        double[] all = [.. cells.SelectMany(order => order)];
        var (missed, size) = (total - all.Sum(), all.Sum(Math.Abs));
        return Each(cells.Length, (order, age) =>
            cells[order][age] + (missed * (size > 0 ? Math.Abs(cells[order][age]) / size : 1.0 / all.Length))
        );
    }

    private static double[][] Each(int orders, Func<int, int, double> at)
    {
        var cells = new double[orders][];
        for (var order = 0; order < orders; order++)
        {
            cells[order] = new double[Ages.Count];
            for (var age = 0; age < Ages.Count; age++)
            {
                cells[order][age] = at(order, age);
            }
        }

        return cells;
    }

    private static double SumAt(int age, ReadOnlySpan<double[]> orders)
    {
        var sum = 0.0;
        foreach (var order in orders)
        {
            sum += order[age];
        }

        return sum;
    }
}
