using Apache.Arrow;
using FertilityPipeline.Sources;
using ParquetSharp;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

/// <summary>Damage that a file's counts or checksums show never passes for fewer rows or other figures.</summary>
public sealed class DamagedParquetTests
{
    private const int AgeCount = 35;
    private const double Births = 1234.5;

    [Fact]
    public void A_count_of_rows_that_became_zero_loses_no_year()
    {
        var whole = TwoYears();
        var expected = One(File("a.parquet", whole));
        Assert.Equal([2000, 2001], expected.FertilityYears.Order());

        // In the footer's Thrift, a 64-bit field that follows the one before it, and twice its value.
        var counts = Enumerable
            .Range(
                whole.Length - 8 - BitConverter.ToInt32(whole, whole.Length - 8),
                BitConverter.ToInt32(whole, whole.Length - 8)
            )
            .Where(at => whole[at - 1] == 0x16 && whole[at] == 2 * AgeCount)
            .ToList();

        var refused = 0;
        foreach (var at in counts)
        {
            byte[] damaged = [.. whole];
            damaged[at] = 0;
            try
            {
                Assert.Equal(expected.Numbers(), One(File("a.parquet", damaged)).Numbers());
            }
            catch (RefusedInputException refusal)
            {
                Assert.Contains("damaged", refusal.Message, StringComparison.Ordinal);
                refused++;
            }
        }

        // The count of each row group, and of its four columns. A size that happens to be equal may not matter.
        Assert.InRange(refused, 10, counts.Count);
    }

    [Fact]
    public void A_flipped_bit_is_seen_where_the_pages_have_checksums()
    {
        var file = TwoYears();
        file[file.AsSpan().IndexOf(BitConverter.GetBytes(Births))] ^= 1;
        Assert.Contains("damaged", Refusal(File("a.parquet", file)), StringComparison.Ordinal);
    }

    /// <summary>Each year is a row group.</summary>
    private static byte[] TwoYears()
    {
        var rows = Enumerable.Range(0, 2 * AgeCount).ToList();
        using var batch = new RecordBatch.Builder()
            .Append("country", true, column => column.String(codes => codes.AppendRange(rows.Select(_ => "A"))))
            .Append("year", true, column =>
                column.Int32(years => years.AppendRange(rows.Select(row => 2000 + (row / AgeCount))))
            )
            .Append("age", true, column =>
                column.Int32(ages => ages.AppendRange(rows.Select(row => 15 + (row % AgeCount))))
            )
            .Append("births", true, column => column.Double(births => births.AppendRange(rows.Select(_ => Births))))
            .Build();
        using var builder = new WriterPropertiesBuilder();
        using var properties = builder
            .EnablePageChecksum()
            .DisableStatistics()
            .Compression(Compression.Uncompressed)
            .Build();
        using var file = new MemoryStream();
        using (var writer = new ParquetSharp.Arrow.FileWriter(file, batch.Schema, properties))
        {
            writer.WriteRecordBatch(batch, chunkSize: AgeCount);
            writer.Close();
        }

        return file.ToArray();
    }
}
