using FertilityPipeline.Demography.Backtests;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of a backtest's constants. Each part of a fit holds its numbers in order.</summary>
internal static class FitRows
{
    public static TableSchema Table { get; } =
        new(
            "fits",
            0,
            [
                Text("left_out"),
                Integer("known_by") with
                {
                    IsNullable = true,
                },
                Integer("fitted_on"),
                Text("part"),
                Number("value"),
            ]
        );

    public static Frame Of(IEnumerable<Fit> fits)
    {
        var rows = new Frame(Table);
        foreach (var fit in fits)
        {
            foreach (var (part, values) in fit.Model.Parts)
            {
                foreach (var value in values)
                {
                    rows.Add(fit.LeftOut ?? "", fit.KnownBy, fit.Countries, part, value);
                }
            }
        }

        return rows;
    }

    public static List<Fit> Read(Frame rows)
    {
        var (leftOut, knownBy, fittedOn) = (
            rows.Text("left_out"),
            rows.Integers("known_by"),
            rows.Integers("fitted_on")
        );
        var (parts, values) = (rows.Text("part"), rows.Numbers("value"));
        return
        [
            .. from row in Enumerable.Range(0, rows.RowCount)
            group row by (LeftOut: leftOut[row], KnownBy: knownBy[row], Countries: fittedOn[row]!.Value) into fit
            let model = ForecastModel.Of(fit.ToLookup(row => parts[row], row => values[row]!.Value))
            select new Fit(model, fit.Key.Countries, fit.Key.LeftOut is "" ? null : fit.Key.LeftOut, fit.Key.KnownBy),
        ];
    }
}
