using System.Security.Cryptography;
using DuckDB.NET.Data;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;
using static FertilityPipeline.Tests.Sources.TableSamples;

namespace FertilityPipeline.Tests.Sources;

public class ContainerTests
{
    private static readonly string Text = ParityCsv("A").Swap(",116,", ",1.234,");

    [Fact]
    public void Gzip_and_workbooks_give_the_texts_result_and_their_own_hash()
    {
        var workbook = Xlsx.Of(new Sheet("S", Xlsx.RowsOf(Text)));
        foreach (var (name, bytes) in new[] { ("a.csv.gz", Gzip(Text)), ("download", Gzip(Text)), ("a.xlsx", workbook), ("a.xlsx.gz", Gzip(workbook)) })
        {
            var reading = Read(File(name, bytes));
            Assert.Equal(One(File("a.csv", Text)).Everything(), reading.Countries[0].Everything());
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(bytes)), reading.Files[0].Sha256);
        }
    }

    [Theory]
    [InlineData("*", "snappy")]
    [InlineData("country, year::SMALLINT AS year, age::UTINYINT AS age, parity::VARCHAR AS parity, births::FLOAT AS births, exposure::DECIMAL(9,3) AS exposure, [1, 2] AS nested", "zstd")]
    public void Parquet_from_another_writer_gives_the_texts_result(string columns, string compression)
    {
        using var folder = new TempFolder();
        Assert.Equal(One(File("a.csv", Text)).Everything(), One(File("a.parquet", Parquet(folder, Text, columns, compression))).Everything());
    }

    [Fact]
    public void A_gzip_file_cut_anywhere_is_refused()
    {
        var packed = Gzip(ParityCsv("A"));
        Assert.All(Enumerable.Range(2, packed.Length - 2), length => Assert.Contains("a.csv.gz", Refusal(File("a.csv.gz", packed[..length]))));
    }

    [Fact]
    public void An_error_cell_is_no_number() => Assert.DoesNotContain(
        Read(File("a.xlsx", Xlsx.Of(new Sheet("S", Xlsx.RowsOf(Text.Swap("2000,25,0,126", "2000,25,0,#REF!")))))).Countries.SelectMany(country => country.Schedules),
        schedule => schedule is { Year: 2000, Quantity: Quantity.Births });

    [Fact]
    public void A_fault_names_its_sheet_and_row() => Assert.StartsWith(
        "a.xlsx[Data], line 3: negative",
        Problem(File("a.xlsx", Xlsx.Of(new("Notes", [["Read me"]]), new("Data", Xlsx.RowsOf(Text.Swap("2000,15,1,117", "2000,15,1,-1")))))).ToString(),
        StringComparison.Ordinal);

    [Fact]
    public void Limits_are_refused()
    {
        Assert.Contains("200 times its size", Refusal(File("a.csv.gz", Gzip(ParityCsv("A") + new string('\n', 51_000_000).Replace(new string('\n', 1000), new string(' ', 999) + "\n", StringComparison.Ordinal)))));
        var parts = Xlsx.Parts(new Sheet("S", Xlsx.RowsOf(Text)));
        string With(string cell) => Refusal(File("a.xlsx", Xlsx.Pack(parts.ToDictionary(part => part.Key, part => part.Value.Replace("</sheetData>", cell + "</sheetData>", StringComparison.Ordinal)))));
        Assert.Contains("limit of 50,000,000 cells", With("""<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"""));
        Assert.Contains("limit of 1,000 columns", With("""<row r="300"><c r="XFD300"><v>1</v></c></row>"""));
        Assert.Contains("damaged", With("<row"));
    }

    [Fact]
    public void No_name_in_a_zip_or_a_table_places_a_file_outside_the_output()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["a/b"]);
        System.IO.File.WriteAllBytes(folder["a/b/in.zip"], Xlsx.Pack(new() { ["../../x.csv"] = ParityCsv("../../../escaped"), [folder["y.csv"]] = ParityCsv(folder["absolute"][..Math.Min(90, folder["absolute"].Length)]) }));
        Fertility.Run(folder["a/b/in.zip"], folder["a/b/out"], "--indicators", "tfr");
        Assert.Equal([folder["a/b/in.zip"]], Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Where(path => !path.StartsWith(folder["a/b/out/"], StringComparison.Ordinal)));
    }

    internal static byte[] Parquet(TempFolder folder, string csv, string columns = "*", string compression = "snappy")
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = $"COPY (SELECT {columns} FROM read_csv('{folder.Write("a.csv", csv)}')) TO '{folder["a.parquet"]}' (FORMAT parquet, COMPRESSION {compression})";
        command.ExecuteNonQuery();
        return System.IO.File.ReadAllBytes(folder["a.parquet"]);
    }
}
