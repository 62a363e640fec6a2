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
            var sum = rates.Sum(order => order[age]);
            for (var order = 0; order < orders; order++)
            {
                rates[order][age] = all[age] * (sum > 0 ? rates[order][age] / sum : 1.0 / orders);
            }
        }

        return rates;
    }

    /// <summary>With the last of these orders open.</summary>
    public static double[][] Pooled(double[][] cells, int orders) =>
        [
            .. cells[..(orders - 1)],
            [.. Enumerable.Range(0, Ages.Count).Select(age => cells.Skip(orders - 1).Sum(order => order[age]))],
        ];

    public static double[][] Difference(double[][] before, double[][] after) =>
        [.. after.Zip(before, (now, then) => now.Zip(then, (x, y) => x - y).ToArray())];

    /// <summary>Spreads what the cells miss of their total over them, in proportion to their sizes.</summary>
    public static double[][] AddingUpTo(double total, double[][] cells)
    {
        var all = cells.SelectMany(order => order).ToList();
        var (missed, size) = (total - all.Sum(), all.Sum(Math.Abs));
        return Array.ConvertAll(cells, order =>
            Array.ConvertAll(order, cell => cell + (missed * (size > 0 ? Math.Abs(cell) / size : 1.0 / all.Count)))
        );
    }
}
