using FertilityPipeline.Storage;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Tests.Storage;

/// <summary>Frames and their files, against plain lists of rows and against DuckDB.</summary>
public sealed class TableFileTests
{
    private static readonly TableSchema Table = new(
        "sample",
        3,
        [Text("name"), Integer("year", isNullable: true), Text("label"), Integer("place"), Number("value")]
    );

    public static TheoryData<int, int> Sizes =>
        new()
        {
            { 0, 1 },
            { 1, 1 },
            { 9, 3 },
            { 1000, 2 },
            { ParquetTableWriter.RowGroupRows, 40 },
            { (2 * ParquetTableWriter.RowGroupRows) + 5000, 3000 },
        };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_file_gives_its_rows_back_to_us_and_to_another_reader(int count, int variety)
    {
        using var folder = new TempFolder();
        var rows = RandomRows(count, variety);
        var bytes = Write(writer => writer.Write(FrameOf(rows)));
        using var reader = new ParquetTableReader(Table.Name, new MemoryStream(bytes));
        Assert.Equal(Table.Columns, reader.Schema.Columns);
        Assert.Equal(rows, reader.Batches().SelectMany(RowsOf));

        File.WriteAllBytes(folder["a.parquet"], bytes);
        using var connection = new DuckDB.NET.Data.DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            $"SELECT decode(value) FROM parquet_kv_metadata('{folder["a.parquet"]}') WHERE key = 'fertility.format'";
        Assert.Equal(Invariant($"{StoreFormat.Version}"), command.ExecuteScalar());
        command.CommandText = $"FROM '{folder["a.parquet"]}'";
        using var other = command.ExecuteReader();
        Assert.Equal(
            rows,
            other
                .Cast<System.Data.IDataRecord>()
                .Select(row => new Line((string)row[0], row[1] as int?, (string)row[2], (int)row[3], row[4] as double?))
        );
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Rows_sort_by_code_unit_with_nulls_first_and_ties_as_they_came(int count, int variety)
    {
        var rows = RandomRows(count, variety);
        var sorted = rows.OrderBy(row => row.Name, StringComparer.Ordinal)
            .ThenBy(row => row.Year)
            .ThenBy(row => row.Label, StringComparer.Ordinal)
            .ToList();
        Assert.Equal(sorted, RowsOf(FrameOf(rows).Sorted()));

        // The frames' own lists of texts differ, and so do the batches.
        Assert.Equal(
            Write(writer => writer.WriteSorted(FrameOf(rows))),
            Write(writer => sorted.Chunk(777).ToList().ForEach(batch => writer.Write(FrameOf(batch))))
        );
    }

    [Fact]
    public void Texts_that_are_replaced_by_one_become_equal()
    {
        var rows = FrameOf([new("b", 2, "", 0, null), new("a", 1, "", 1, null), new("c", 3, "", 2, null)]);
        rows.Text("name").Replace(name => name == "a" ? "c" : name);
        Assert.Equal([("b", 0), ("c", 1), ("c", 2)], RowsOf(rows.Sorted()).Select(row => (row.Name, row.Place)));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void A_value_that_is_no_number_is_never_written_as_a_null(double value)
    {
        var rows = FrameOf([new("a", 1, "", 0, null), new("a", 1, "", 1, value)]);
        var fault = Assert.Throws<ArithmeticException>(() => Write(writer => writer.Write(rows)));
        Assert.Contains("sample.value", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_was_not_finished_does_not_open()
    {
        using var file = new MemoryStream();
        using (var writer = new ParquetTableWriter(Table, file))
        {
            writer.Write(FrameOf(RandomRows(ParquetTableWriter.RowGroupRows + 1, 5)));
        }

        Assert.NotEqual(0, file.Length);
        Assert.Throws<IOException>(() => new ParquetTableReader(Table.Name, file));
    }

    [Fact]
    public void A_full_disk_is_known_for_one_through_the_library()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no device that is always full.");
        using var full = new FileStream(
            "/dev/full",
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite,
            bufferSize: 0
        );
        using var writer = new ParquetTableWriter(Table, full);
        writer.Write(FrameOf(RandomRows(10, 2)));
        Assert.True(StoreFaults.IsFullDisk(Assert.Throws<IOException>(writer.Finish)));
    }

    private static List<Line> RandomRows(int count, int variety)
    {
        var random = new Random(count);
        string[] starts = ["", "a", "B", "é", "\U0001F476", "\uFB01"];
        string AnyText() => starts[random.Next(starts.Length)] + new string('x', random.Next(2)) + random.Next(variety);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(place => new Line(
                    AnyText(),
                    random.Next(4) == 0 ? null : random.Next(-variety, variety),
                    place % 3 == 0 ? "" : AnyText(),
                    place,
                    // Row groups with some nulls, with only nulls, and with none.
                    (place / ParquetTableWriter.RowGroupRows) switch
                    {
                        0 => random.Next(3) == 0 ? null : random.NextDouble() - 0.5,
                        1 => null,
                        _ => random.NextDouble(),
                    }
                )),
        ];
    }

    private static Frame FrameOf(IEnumerable<Line> rows)
    {
        var frame = new Frame(Table);
        foreach (var row in rows)
        {
            frame.Add(row.Name, row.Year, row.Label, row.Place, row.Value);
        }

        return frame;
    }

    private static IEnumerable<Line> RowsOf(Frame frame) =>
        Enumerable
            .Range(0, frame.RowCount)
            .Select(row => new Line(
                frame.Text("name")[row],
                frame.Integers("year")[row],
                frame.Text("label")[row],
                frame.Integers("place")[row]!.Value,
                frame.Numbers("value")[row]
            ));

    private static byte[] Write(Action<ParquetTableWriter> write)
    {
        using var file = new MemoryStream();
        using var writer = new ParquetTableWriter(Table, file);
        write(writer);
        writer.Finish();
        return file.ToArray();
    }

    private sealed record Line(string Name, int? Year, string Label, int Place, double? Value);
}
