using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Engine;

/// <summary>The figures of docs/projections.md.</summary>
public sealed class BacktestHfdTests : IDisposable
{
    private readonly TempFolder _out = new();

    public void Dispose() => _out.Dispose();

    [Fact]
    public void Best_beats_the_other_methods_in_countries_that_it_has_not_seen()
    {
        Fertility.Call("backtest", Hfd2014.Input, "--out", _out.Root).WithStatus(0);
        Assert.All(["best", "freeze", "stops", "continues", "extrapolate"], method =>
            Assert.Equal([76, 110, 153, 205], Pooled(method, "n"))
        );

        // A separate prototype printed these, at the ages 20 to 30.
        Assert.Equal([9.1, 5.8, 2.8], Pooled("freeze", "error_pct")[..3], (x, y) => Math.Abs(x - y) < 0.1);
        Assert.Equal([7.5, 4.6, 2.0], Pooled("stops", "error_pct")[..3], (x, y) => Math.Abs(x - y) < 0.1);

        Assert.InRange(Pooled("damped_trend", "ratio").Average(), 0, 0.55);
        Assert.InRange(Pooled("best", "ratio").Average(), 0, 0.58);
        Assert.All(Pooled("best", "error_pct").Zip(Pooled("stops", "error_pct")), errors =>
            Assert.True(errors.First < errors.Second)
        );
        AssertCoversAndIsBuiltIn(TrendModel.WithParities, countries: 12);
    }

    [Fact]
    public void Best_also_wins_without_parity_data()
    {
        Fertility
            .Call(
                "backtest",
                Path.Combine(Hfd2014.Input, "birthsRR.txt"),
                Path.Combine(Hfd2014.Input, "exposRR.txt"),
                "--out",
                _out.Root
            )
            .WithStatus(0);
        Assert.Empty(Pooled("stops", "n"));
        Assert.All(["best", "damped_trend"], method => Assert.InRange(Pooled(method, "ratio").Average(), 0, 0.72));
        AssertCoversAndIsBuiltIn(TrendModel.WithoutParities, countries: 23);
    }

    private void AssertCoversAndIsBuiltIn(TrendModel model, int countries)
    {
        Assert.All([.. Pooled("best", "coverage"), .. Pooled("damped_trend", "coverage")], coverage =>
            Assert.InRange(coverage, 0.85, 0.95)
        );
        var fits = Fertility.Table(_out.Root, "best_constants");
        Assert.All(fits, fit =>
            Assert.Equal(fit.Country == "all" ? countries : countries - 1, fit.Integer("fitted_on"))
        );

        var (all, built) = (fits.Single(fit => fit.Country == "all"), model.Constants);
        string[] names = ["momentum", "postponement", "reversal", "spacing"];
        Assert.Equal(
            [built.Momentum, built.Postponement, built.Reversal, built.Spacing],
            names.Select(name => Math.Round(all.Number(name)!.Value, 3))
        );
        Assert.Equal(
            model.Errors,
            TrendModel.ScoredAges.Select(age => Math.Round(all.Number($"error_{age}")!.Value, 4))
        );
    }

    private double[] Pooled(string method, string column) =>
        [
            .. Fertility
                .Table(_out.Root, "accuracy")
                .Where(row => row["method"] == method && row.Country == "all")
                .Select(row => row.Number(column)!.Value),
        ];
}
