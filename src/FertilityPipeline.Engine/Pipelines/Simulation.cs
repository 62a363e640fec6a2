using FertilityPipeline.Demography.Simulations;
using FertilityPipeline.Engine.Configuration;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>Simulated countries with known answers. <c>Women</c> is the size of each birth cohort.</summary>
internal sealed record Simulation(
    int Countries = 3,
    int FromYear = 1970,
    int ToYear = 2019,
    int Seed = 1,
    double Women = 500_000,
    bool Noise = false
)
{
    private static readonly TableSchema Input = new(
        "simulated",
        0,
        [Text("country"), Integer("year"), Integer("age"), Text("parity"), Number("births"), Number("exposure")]
    );
    private static readonly TableSchema Truth = new(
        "truth",
        0,
        [Text("country"), Integer("year"), Text("indicator"), Text("order"), Number("value")]
    );

    public static IReadOnlyList<string> Keys { get; } = ["countries", "years", "seed", "women", "noise"];

    public SimulatedCountry Country(int number) => new(FromYear, ToYear, seed: unchecked((Seed * 100_003) + number));

    public Simulation With(string key, string text, Origin origin) => origin.Parse(key, text, value => key switch
            {
                "countries" => this with { Countries = Values.Integer(value, 1, 2000) },
                "years" => Values.YearRange(value) is ({ } from and >= 1800, { } to and <= 2100)
                    ? this with
                    {
                        FromYear = from,
                        ToYear = to,
                    }
                    : throw new FormatException("a first and a last year from 1800 to 2100, such as 1970-2019"),
                "seed" => this with { Seed = Values.Integer(value) },
                "women" => this with { Women = Values.Number(value, 100, 1e8) },
                _ => this with { Noise = Values.Choice(value, "true", "false") == "true" },
            });

    /// <summary>The simulation goes through the same reader as any file.</summary>
    public Source AsSource() => new("simulated.csv", Content: () =>
        {
            var file = ScratchFile.Create();
            WriteInput(file);
            file.Position = 0;
            return file;
        });

    /// <summary>Births and exposures in our own CSV.</summary>
    public void WriteInput(Stream stream) => Write(Input, stream, (code, country, rows) =>
        {
            foreach (var (year, age, parity, births, exposure) in country.Cells(Women, Noise))
            {
                rows.Add(
                    code,
                    year,
                    age,
                    Values.Text(parity) + (parity == SimulatedCountry.Parities - 1 ? "+" : ""),
                    births,
                    exposure
                );
            }
        });

    /// <summary>
    /// The true <c>gamma</c>, <c>delta</c> and <c>pf</c>, keyed like the period table, and each parity's <c>level</c>.
    /// PF is that of the papers' table.
    /// </summary>
    public void WriteTruth(Stream stream) => Write(Truth, stream, (code, country, rows) =>
        {
            for (var year = FromYear; year <= ToYear; year++)
            {
                var table = FertilityTable.Build(country.Adjusted(year));
                foreach (var (order, pace, level) in table.Orders.Zip(country.Paces, country.Levels))
                {
                    rows.Add(code, year, "gamma", order.ToString(), pace.Gamma);
                    rows.Add(code, year, "delta", order.ToString(), pace.Delta);
                    rows.Add(code, year, "level", order.ToString(), level);
                    rows.Add(code, year, "pf", order.ToString(), table.TotalBirths(order));
                }

                rows.Add(code, year, "pf", "all", table.TotalBirths());
            }
        });

    private void Write(TableSchema table, Stream stream, Action<string, SimulatedCountry, Frame> addRows)
    {
        var writer = new CsvTableWriter(table, stream);
        for (var number = 1; number <= Countries; number++)
        {
            var rows = new Frame(table);
            addRows(Invariant($"simulated-{number}"), Country(number), rows);
            writer.Write(rows);
        }

        writer.Finish();
    }
}
