using FertilityPipeline.Demography.Backtests;

namespace FertilityPipeline.Engine.Tables;

/// <summary>The constants of <c>damped_trend</c>, as fitted without each country, and on all.</summary>
internal static class BestConstantsTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "best_constants",
            keys: [Field.Country],
            others:
            [
                Field.Integer("fitted_on", "The countries that the constants were fitted on; 0 for the built-in ones"),
                Field.Number("momentum", "The part of last year's change that happens once more"),
                Field.Number("postponement", "How strongly first births go on moving to older ages"),
                Field.Number("reversal", "How much of the trend in first births is undone"),
                Field.Number(
                    "spacing",
                    "The elasticity of later births to the share of women who have just had the birth before"
                ),
                .. TrendModel.ScoredAges.Select(ErrorAt),
            ]
        );

    public static Frame Of(IEnumerable<Fit> fits)
    {
        var rows = new Frame(Schema);
        foreach (var fit in fits)
        {
            var (constants, errors) = fit.Model.TrendByParity ?? fit.Model.TrendOfRates;
            rows.Add([
                ReleaseTables.CountryOrPooled(fit.LeftOut),
                fit.Countries,
                constants.Momentum,
                constants.Postponement,
                constants.Reversal,
                constants.Spacing,
                .. errors.Select(error => (Cell)error),
            ]);
        }

        return rows.Sorted();
    }

    private static Field ErrorAt(int age) =>
        Field.Number(
            Invariant($"error_{age}"),
            "The typical error for a cohort of this age, which sets the width of its interval"
        );
}
