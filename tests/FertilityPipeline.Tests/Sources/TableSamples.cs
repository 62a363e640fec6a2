using System.IO.Compression;
using System.Text;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Sources;

/// <summary>One made-up set of births in many layouts, and short ways to map and compare them.</summary>
internal static class TableSamples
{
    public static readonly string[] Groups =
    [
        "<15",
        "15-19",
        "20-24",
        "25-29",
        "30-34",
        "35-39",
        "40-44",
        "45-49",
        "50+",
    ];

    public static readonly int[] Years = [2000, 2001];

    public static readonly int[] Orders = [1, 2, 3];

    /// <summary>Our own CSV of <see cref="Births"/>.</summary>
    public static string Clean =>
        "country,year,age,order,births\n"
        + Lines((year, group, order) => $"A,{year},{Groups[group]},{order},{Births(year, group, order)}");

    public static int Births(int year, int group, int order) => ((year - 1999) * 100) + (group * 300) + order;

    public static string Lines(Func<int, int, int, FormattableString> line) =>
        string.Concat(
            from year in Years
            from band in Enumerable.Range(0, Groups.Length)
            from order in Orders
            select FormattableString.Invariant(line(year, band, order)) + "\n"
        );

    /// <summary>The source as a pipeline file with these keys gives it.</summary>
    public static Source Mapped(this Source source, string keys)
    {
        using var folder = new TempFolder();
        return PipelineFile.Read(folder.Write("p.yaml", $"sources:\n  - {{path: x, {keys}}}\n")).Sources[0] with
        {
            Path = source.Path,
            Content = source.Content,
        };
    }

    public static string Cells(this CountryObservations country) =>
        $"{country.Country}\n{country.Numbers()}\n"
        + string.Join(
            '\n',
            country.Tables.SelectMany(table =>
                table.Cells.Select(cell =>
                    Invariant($"{table.Measure} {table.Shape} {table.Year} {cell.Age} {cell.Order} {cell.Value}")
                )
            )
        );

    public static double Cell(
        this CountryObservations country,
        Measure measure,
        int year,
        Band age,
        Band? order = null,
        Shape shape = Shape.Square
    ) =>
        country
            .Tables.Where(table => (table.Measure, table.Year, table.Shape) == (measure, year, shape))
            .SelectMany(table => table.Cells)
            .Single(cell => cell.Age == age && cell.Order == (order ?? Band.All))
            .Value;

    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var stream = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            stream.Write(content);
        }

        return bytes.ToArray();
    }
}
