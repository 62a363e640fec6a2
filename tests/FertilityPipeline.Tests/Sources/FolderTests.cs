using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using FertilityPipeline.Sources;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class FolderTests
{
    private static readonly string CensusBased = Hfd("m1px", _ => "0.2");

    [Fact]
    public void A_zip_reads_like_its_folder_and_other_files_are_listed()
    {
        using var folder = new TempFolder();
        folder.Write("in/a/rates.csv", Csv("rate", _ => "0.200"));
        var counts = folder.Write("in/counts.csv", ParityCsv("A"));
        folder.Write("in/AAmic.txt", CensusBased);
        folder.Write("in/README.txt", "The columns are\n" + ParityHeader + "\nas usual.");
        folder.Write("in/.hidden.csv", "");
        folder.Write("in/out/store.json", "{}");
        folder.Write("in/out/other.csv", ParityCsv("B"));
        ZipFile.CreateFromDirectory(folder["in"], folder["in.zip"]);

        Assert.NotEmpty(One(new Source(folder["in"])).Notes);
        Assert.Equal(One(new Source(folder["in"])).Everything(), One(new Source(folder["in.zip"])).Everything());
        foreach (var reading in new[] { Read(new Source(folder["in"])), Read(new Source(folder["in.zip"])) })
        {
            Assert.Equal(
                ["out", "AAmic.txt", "README.txt"],
                reading.Skipped.Select(s => Path.GetFileName(s.Path.TrimEnd('/')))
            );
            Assert.Equal(
                Convert.ToHexStringLower(SHA256.HashData(System.IO.File.ReadAllBytes(counts))),
                reading.Files[1].Sha256
            );
        }
    }

    [Fact]
    public void A_named_file_must_be_usable_except_a_variant_beside_a_usable_one()
    {
        var (good, variant) = (File("a.csv", ParityCsv("A")), File("AAmic.txt", CensusBased));
        Assert.Contains("census-based", Refusal(variant));
        Assert.Single(Read(variant, good).Skipped);
        Assert.Contains(
            "published",
            Refusal(good, File("tfrRR.txt", "Title\nLast modified: 2020\nCode Year TFR\nAAA 2000 1.5\n"))
        );
    }

    [Fact]
    public void Census_based_intensities_do_not_displace_the_usual_ones() =>
        Assert.Equal(
            0.1,
            One(File("AAmi.txt", Hfd("m1px", _ => "0.1")), File("AAmic.txt", Hfd("m1px", _ => "0.2")))
                .At(Quantity.Intensity, 25, "1+")
        );

    [Fact]
    public void Links_that_loop_or_dangle_are_skipped()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows");
        using var folder = new TempFolder();
        folder.Write("sub/a.csv", ParityCsv("A"));
        Directory.CreateSymbolicLink(folder["sub/up"], "..");
        System.IO.File.CreateSymbolicLink(folder["self"], "self");
        System.IO.File.CreateSymbolicLink(folder["gone.csv"], "nowhere");
        var reading = Read(new Source(folder.Root));
        Assert.Equal((1, 3), (reading.Files.Count, reading.Skipped.Count));
    }

    [Fact]
    public void A_damaged_zip_is_refused_even_if_it_unpacks()
    {
        var zip = Zip(Encoding.UTF8.GetBytes(ParityCsv("A")), CompressionLevel.NoCompression);
        Assert.Equal("A", One(File("a.zip", zip)).Country);
        Assert.Contains("cut off", Refusal(File("a.zip", zip[..^100])));
        zip[zip.AsSpan().IndexOf("1000.5"u8)] = (byte)'9';
        Assert.Contains("damaged", Refusal(File("a.zip", zip)));
    }

    [Fact]
    public void A_zip_that_unpacks_out_of_all_proportion_is_refused() =>
        Assert.Contains("limit", Refusal(File("a.zip", Zip(new byte[51_000_000], CompressionLevel.Optimal))));

    internal static byte[] Zip(byte[] content, CompressionLevel level)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var entry = archive.CreateEntry("a.csv", level);
            entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var stream = entry.Open();
            stream.Write(content);
        }

        return bytes.ToArray();
    }
}
