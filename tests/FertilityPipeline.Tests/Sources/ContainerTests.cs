using System.Security.Cryptography;
using DuckDB.NET.Data;
using static FertilityPipeline.Tests.Sources.Samples;
using static FertilityPipeline.Tests.Sources.TableSamples;
using Arrow = Apache.Arrow;

namespace FertilityPipeline.Tests.Sources;

public class ContainerTests
{
    private static readonly string Text = ParityCsv("A").Swap(",116,", ",1.234,");

    [Fact]
    public void Gzip_and_workbooks_give_the_texts_result_and_their_own_hash()
    {
        var workbook = Xlsx.Of(new Sheet("S", Xlsx.RowsOf(Text)));
        foreach (
            var (name, bytes) in new[]
            {
                ("a.csv.gz", Gzip(Text)),
                ("download", Gzip(Text)),
                ("a.xlsx", workbook),
                ("a.xlsx.gz", Gzip(workbook)),
            }
        )
        {
            var reading = Read(File(name, bytes));
            Assert.Equal(One(File("a.csv", Text)).Everything(), reading.Countries[0].Everything());
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(bytes)), reading.Files[0].Sha256);
        }
    }

    [Theory]
    [InlineData("*", "snappy")]
    [InlineData(
        "country, year::SMALLINT AS year, age::UTINYINT AS age, parity::VARCHAR AS parity, "
            + "births::FLOAT AS births, exposure::DECIMAL(9,3) AS exposure, [1, 2] AS nested",
        "zstd"
    )]
    [InlineData(
        "country::BLOB AS country, year::DECIMAL(7,3) AS year, age::DECIMAL(5,3) AS age, "
            + "parity::DOUBLE AS parity, births, exposure",
        "snappy"
    )]
    [InlineData("{'a': 1, 'b': [2]} AS nested, MAP {1: 2} AS pairs, *", "gzip")]
    public void Parquet_from_another_writer_gives_the_texts_result(string columns, string compression)
    {
        using var folder = new TempFolder();
        Assert.Equal(
            One(File("a.csv", Text)).Everything(),
            One(File("a.parquet", Parquet(folder, Text, columns, compression))).Everything()
        );
    }

    /// <summary>pandas and Polars record their own types beside Parquet's, and the library restores those.</summary>
    [Theory]
    [InlineData("category")]
    [InlineData("large")]
    [InlineData("view")]
    public void Text_in_any_of_a_data_frames_types_is_text(string kind)
    {
        var ages = Enumerable.Range(15, 35).ToList();
        var codes = ages.ConvertAll(_ => "A");
        Arrow.IArrowArray country = kind switch
        {
            "large" => new Arrow.LargeStringArray.Builder().AppendRange(codes).Build(),
            "view" => new Arrow.StringViewArray.Builder().AppendRange(codes).Build(),
            _ => new Arrow.DictionaryArray(
                new(Arrow.Types.Int8Type.Default, Arrow.Types.StringType.Default, ordered: false),
                new Arrow.Int8Array.Builder().AppendRange(ages.Select(_ => (sbyte)1)).Build(),
                new Arrow.StringArray.Builder().Append("B").Append("A").Build()
            ),
        };
        using var rows = new Arrow.RecordBatch.Builder()
            .Append("country", true, country)
            .Append("year", true, column => column.Int32(years => years.AppendRange(ages.Select(_ => 2000))))
            .Append("age", true, column => column.Int32(values => values.AppendRange(ages)))
            .Append("births", true, column => column.Int32(births => births.AppendRange(ages.Select(age => 2 * age))))
            .Build();
        var read = One(File("a.parquet", ParquetOf(rows)));
        Assert.Equal(("A", 50), (read.Country, read.At(Quantity.Births, 25)));
    }

    [Fact]
    public void A_column_of_a_type_that_is_not_read_is_passed_over_and_never_taken_for_a_name()
    {
        using var folder = new TempFolder();
        var unused = Parquet(
            folder,
            Text,
            "*, INTERVAL 1 DAY AS lag, TIME '10:00:00' AS hour, uuid() AS id, '\\xFF'::BLOB AS bytes, "
                + "1e35::DECIMAL(38, 0) AS huge, DATE '20000-01-01' AS far"
        );
        Assert.Equal(One(File("a.csv", Text)).Numbers(), One(File("a.parquet", unused)).Numbers());
        Assert.All(["INTERVAL 1 DAY", "'\\xFF'::BLOB"], country =>
            Assert.Matches(
                "line 2: .*a value of type.* cannot be a country",
                Refusal(File("a.parquet", Parquet(folder, Text, $"* REPLACE ({country} AS country)")))
            )
        );
    }

    [Fact]
    public void Sixteen_bytes_are_a_UUID_only_where_the_file_says_so()
    {
        using var folder = new TempFolder();
        const string Id = "53574500-0000-0000-0000-000000000000";
        var uuid = Parquet(folder, Text, $"* REPLACE ('{Id}'::UUID AS country)");
        Assert.Equal(Id, One(File("a.parquet", uuid)).Country);

        var padded = new Arrow.ArrowBuffer(Guid.Parse(Id).ToByteArray(bigEndian: true));
        var country = new Arrow.ArrayData(new Arrow.Types.FixedSizeBinaryType(16), 1, 0, 0, [default, padded]);
        using var rows = new Arrow.RecordBatch.Builder()
            .Append("country", true, new Arrow.Arrays.FixedSizeBinaryArray(country))
            .Append("year", true, column => column.Int32(years => years.Append(2000)))
            .Append("age", true, column => column.Int32(ages => ages.Append(30)))
            .Append("births", true, column => column.Int32(births => births.Append(7)))
            .Build();
        Assert.Contains("cannot be a country", Refusal(File("a.parquet", ParquetOf(rows))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_blank_that_costs_the_only_year_is_named()
    {
        using var folder = new TempFolder();
        Parquet(folder, Csv("births,exposure", age => age == 30 ? ",70" : "7,70"));
        var refusal = Fertility.Call("run", folder["a.parquet"], "--out", folder["db"]).WithStatus(2).Error;
        Assert.Contains("A 2000: The births in a.parquet are left out: the value at age 30 is missing.", refusal);
    }

    [Fact]
    public void Half_floats_are_numbers()
    {
        // No writer at hand has the type. So the footer's annotation of a UUID (field 14 of Thrift's LogicalType)
        // becomes that of a half float (field 15), and its length of 16 bytes becomes 2. The UUID starts with the bytes
        // of 2.5.
        using var folder = new TempFolder();
        var file = Parquet(
            folder,
            Csv("births", _ => "1"),
            "* REPLACE ('00410000-0000-0000-0000-000000000000'::UUID AS births)",
            "uncompressed"
        );
        var name = file.AsSpan().IndexOf("births"u8);
        file[name + file.AsSpan(name).IndexOf((byte)0xEC)] = 0xFC;
        file[file.AsSpan(0, name).LastIndexOf<byte>([0x15, 32]) + 1] = 4;
        Assert.Equal(2.5, One(File("a.parquet", file)).At(Quantity.Births, 25));
    }

    [Fact]
    public void Stored_dates_and_long_identifiers_are_exact()
    {
        const string Histories =
            "country,woman,born,observed_until,child_born\n"
            + "A,9007199254740992,1975-06-02,2001-07-31,2000-06-01\n"
            + "A,9007199254740993,1975-06-01,2001-07-31,2000-06-01\n";
        using var folder = new TempFolder();
        var country = One(File("h.parquet", Parquet(folder, Histories)));
        Assert.Equal((1, 1), (country.At(Quantity.Births, 24), country.At(Quantity.Births, 25)));
    }

    [Fact]
    public void An_HFD_file_with_each_line_in_one_cell_is_read()
    {
        var text = Hfd("Total", _ => "7.25", "AAA");
        var sheet = new Sheet("S", text.Split('\n').Select(line => new object?[] { line }));
        Assert.Equal(One(File("a.txt", text)).Everything(), One(File("a.xlsx", Xlsx.Of(sheet))).Everything());
    }

    [Fact]
    public void A_gzip_file_cut_anywhere_is_refused()
    {
        var packed = Gzip(ParityCsv("A"));
        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            Assert.Contains("a.csv.gz", Refusal(File("a.csv.gz", packed[..length])))
        );
    }

    [Fact]
    public void An_error_cell_is_no_number() =>
        Assert.DoesNotContain(
            Read(File("a.xlsx", Xlsx.Of(new Sheet("S", Xlsx.RowsOf(Text.Swap("2000,25,0,126", "2000,25,0,#REF!"))))))
                .Countries.SelectMany(country => country.Schedules),
            schedule => schedule is { Year: 2000, Quantity: Quantity.Births }
        );

    [Fact]
    public void A_fault_names_its_sheet_and_row() =>
        Assert.StartsWith(
            "a.xlsx[Data], line 3: negative",
            Problem(
                    File(
                        "a.xlsx",
                        Xlsx.Of(
                            new(
                                "Notes",
                                [
                                    ["Read me"],
                                ]
                            ),
                            new("Data", Xlsx.RowsOf(Text.Swap("2000,15,1,117", "2000,15,1,-1")))
                        )
                    )
                )
                .ToString(),
            StringComparison.Ordinal
        );

    [Fact]
    public void Limits_are_refused()
    {
        Assert.Contains(
            "200 times its size",
            Refusal(
                File(
                    "a.csv.gz",
                    Gzip(
                        ParityCsv("A")
                            + new string('\n', 51_000_000).Replace(
                                new string('\n', 1000),
                                new string(' ', 999) + "\n",
                                StringComparison.Ordinal
                            )
                    )
                )
            )
        );
        var parts = Xlsx.Parts(new Sheet("S", Xlsx.RowsOf(Text)));
        string With(string cell) =>
            Refusal(
                File(
                    "a.xlsx",
                    Xlsx.Pack(
                        parts.ToDictionary(
                            part => part.Key,
                            part => part.Value.Replace("</sheetData>", cell + "</sheetData>", StringComparison.Ordinal)
                        )
                    )
                )
            );
        Assert.Contains("limit of 50,000,000 cells", With("""<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"""));
        Assert.Contains("limit of 1,000 columns", With("""<row r="300"><c r="XFD300"><v>1</v></c></row>"""));
        Assert.Contains("damaged", With("<row"));
    }

    [Fact]
    public void No_name_in_a_zip_or_a_table_places_a_file_outside_the_output()
    {
        using var folder = new TempFolder();
        static string Of(string country) => Csv("births,exposure", _ => "50,1000").Swap("\nA,", $"\n{country},");
        Directory.CreateDirectory(folder["a/b"]);
        System.IO.File.WriteAllBytes(
            folder["a/b/in.zip"],
            Xlsx.Pack(
                new()
                {
                    ["../../x.csv"] = Of("../../../escaped"),
                    [folder["y.csv"]] = Of(folder["absolute"][..Math.Min(90, folder["absolute"].Length)]),
                }
            )
        );
        Fertility.Run(folder["a/b/in.zip"], folder["a/b/out"], "--indicators", "tfr");
        Assert.Equal(
            [folder["a/b/in.zip"]],
            Directory
                .GetFiles(folder.Root, "*", SearchOption.AllDirectories)
                .Where(path => !path.StartsWith(folder["a/b/out/"], StringComparison.Ordinal))
        );
    }

    internal static byte[] Parquet(TempFolder folder, string csv, string columns = "*", string compression = "snappy")
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            $"COPY (SELECT {columns} FROM read_csv('{folder.Write("a.csv", csv)}')) TO "
            + $"'{folder["a.parquet"]}' (FORMAT parquet, COMPRESSION {compression})";
        command.ExecuteNonQuery();
        return System.IO.File.ReadAllBytes(folder["a.parquet"]);
    }

    private static byte[] ParquetOf(Arrow.RecordBatch rows)
    {
        using var file = new MemoryStream();
        using var builder = new ParquetSharp.Arrow.ArrowWriterPropertiesBuilder();
        using var properties = builder.StoreSchema().Build();
        using (var writer = new ParquetSharp.Arrow.FileWriter(file, rows.Schema, null, properties))
        {
            writer.WriteRecordBatch(rows);
            writer.Close();
        }

        return file.ToArray();
    }
}
