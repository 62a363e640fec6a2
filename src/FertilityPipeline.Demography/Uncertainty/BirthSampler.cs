using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;
using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Demography.Uncertainty;

/// <summary>
/// Draws one year's births anew, each cell from a Poisson distribution, and scales its rates and intensities with them.
/// Exposures stay. The random numbers depend on the seed alone.
/// </summary>
internal sealed class BirthSampler(YearData year, int seed)
{
    /// <summary>The seeded generator is the one whose sequence .NET keeps the same from version to version.</summary>
    private readonly Random _random = new(seed);

    private readonly double[] _withOrder = Sum(year.ByOrder);

    /// <summary>Whether the counts behind a figure are known. Rates alone do not say how large the sample is.</summary>
    public static bool HasCounts(YearData year, PeriodIndicator indicator, BirthOrder? order) =>
        order is null && (indicator.Needs & ~(Needs.Births | Needs.Rates)) == 0
            ? year.All.Births is not null
            : year.ByOrder is [{ Births: not null }, ..];

    public YearData Draw()
    {
        OrderData[] orders = [.. year.ByOrder.Select(order => Redrawn(order, i => Sample(order.Births![i])))];
        var drawn = Sum(orders);

        // The total moves with its orders. Births beyond their sum are a cell of their own.
        var all = Redrawn(year.All, i =>
            year.All.Births![i] < _withOrder[i]
                ? drawn[i] * year.All.Births[i] / _withOrder[i]
                : drawn[i] + Sample(year.All.Births[i] - _withOrder[i])
        );
        return year with { All = all, ByOrder = orders };
    }

    private static double[] Sum(OrderData[] orders)
    {
        var total = new double[Ages.Count];
        foreach (var births in orders.Select(order => order.Births).OfType<double[]>())
        {
            for (var i = 0; i < total.Length; i++)
            {
                total[i] += births[i];
            }
        }

        return total;
    }

    private static OrderData Redrawn(OrderData data, Func<int, double> draw)
    {
        if (data.Births is not { } observed)
        {
            return data;
        }

        var births = new double[Ages.Count];
        for (var i = 0; i < births.Length; i++)
        {
            births[i] = draw(i);
        }

        double[] Scaled(AgeSchedule schedule)
        {
            var values = schedule.Values.ToArray();
            for (var i = 0; i < values.Length; i++)
            {
                values[i] *= observed[i] > 0 ? births[i] / observed[i] : 1;
            }

            return values;
        }

        return new OrderData(
            births,
            data.Exposure,
            data.Rates is null ? null : new IncidenceSchedule(Scaled(data.Rates)),
            data.Intensities is null ? null : new IntensitySchedule(Scaled(data.Intensities))
        );
    }

    /// <summary>A count too large for the Poisson sampler's integers is as good as normal.</summary>
    private double Sample(double mean) =>
        mean > 1e8 ? Normal.Sample(_random, mean, Math.Sqrt(mean))
        : mean > 0 ? Poisson.Sample(_random, mean)
        : 0;
}
