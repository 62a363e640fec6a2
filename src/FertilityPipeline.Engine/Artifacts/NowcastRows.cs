using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of a prepared country's nowcast, which is of no level of confidence yet.</summary>
internal static class NowcastRows
{
    public static TableSchema Table { get; } =
        new(
            "nowcast_errors",
            0,
            [
                Text("country"),
                Integer("year"),
                Integer("months"),
                Integer("is_tfr"),
                Number("value"),
                Number("error"),
                Text("flags"),
            ]
        );

    public static Frame Of(CountryData country)
    {
        var rows = new Frame(Table);
        foreach (var (year, months, isTfr, figure, error) in country.Nowcast)
        {
            rows.Add(country.Code, year, months, isTfr ? 1 : 0, figure.Value, error, figure.Flags.ToText());
        }

        return rows;
    }

    public static List<NowcastFigure> Read(Frame rows) =>
        [
            .. from row in Enumerable.Range(0, rows.RowCount)
            select new NowcastFigure(
                rows.Integers("year")[row]!.Value,
                rows.Integers("months")[row]!.Value,
                rows.Integers("is_tfr")[row] == 1,
                Figure.Stored(rows.Numbers("value")[row], FlagText.Parse(rows.Text("flags")[row])),
                rows.Numbers("error")[row]
            ),
        ];
}
