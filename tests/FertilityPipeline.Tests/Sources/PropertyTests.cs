using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using FertilityPipeline.Sources;
using FertilityPipeline.Sources.Cells;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class PropertyTests
{
    private static readonly string[] Splinters =
    [
        "\"",
        ",",
        ";",
        "\n",
        "\r",
        "\0",
        "-",
        "+",
        ".",
        "e99",
        " ",
        "\t",
        "total",
        "NaN",
        "9",
        "\uFEFF",
        "<html>",
        "A,2000,",
        "é",
    ];

    [Fact]
    public void A_text_is_a_number_exactly_when_the_base_library_takes_it_and_has_the_same_bits()
    {
        const NumberStyles Plain =
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var random = new Random(1);
        for (var round = 0; round < 100_000; round++)
        {
            var text =
                round % 2 == 0
                    ? random.GetString("0123456789..e+- x", random.Next(1, 7))
                    : $"{random.GetString("0123456789", random.Next(20))}."
                        + $"{random.GetString("0123456789", random.Next(25))}";
            var isNumber = double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var expected);

            Assert.All([text, text.Replace('.', ',')], printed =>
                Assert.Equal(
                    (printed, isNumber, expected),
                    (printed, PrintedNumber.TryParse(printed, out var number), number.Value)
                )
            );
        }
    }

    [Fact]
    public void A_number_parses_to_the_same_bits_as_in_the_base_library() =>
        Seeded(Gen.Select(Gen.Double[0, 1], Gen.Int[-8, 12], AnyOf("R", "F0", "F2", "F5", "F12", "E8")), 5000, sample =>
        {
            var text = (sample.Item1 * Math.Pow(10, sample.Item2)).ToString(sample.Item3, CultureInfo.InvariantCulture);
            Assert.True(PrintedNumber.TryParse(text.Replace('.', ','), out var number));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), number.Value);
        });

    [Fact]
    public void The_order_of_rows_changes_nothing()
    {
        foreach (
            var (text, headLines) in new[] { (ParityCsv("A", "B"), 1), (Hfd("Total", age => $"{age}.25", "A", "B"), 3) }
        )
        {
            var lines = text.TrimEnd().Split('\n');
            var expected = Read(File("a.txt", text)).Countries.Select(c => c.Everything()).ToList();
            Seeded(Gen.Shuffle(lines[headLines..]), 20, rows =>
                Assert.Equal(
                    expected,
                    Read(File("a.txt", string.Join('\n', [.. lines[..headLines], .. rows])))
                        .Countries.Select(c => c.Everything())
                )
            );
        }
    }

    [Fact]
    public void An_HFD_file_cut_anywhere_never_gives_a_wrong_year()
    {
        var text = Hfd("Total", _ => "70.25");
        for (var length = 0; length < text.Length; length++)
        {
            foreach (
                var schedule in ReadOrRefuse(File("AAbirthsRR.txt", text[..length]))
                    ?.Countries.SelectMany(c => c.Schedules)
                    ?? []
            )
            {
                Assert.All(schedule.Values, value => Assert.Equal(70.25, value));
            }
        }
    }

    [Fact]
    public void Any_mutation_ends_in_a_sound_result_or_a_clear_error()
    {
        (string Name, byte[] Bytes)[] seeds =
        [
            ("a.csv", Encoding.UTF8.GetBytes(ParityCsv("A"))),
            (
                "a.csv",
                Encoding.UTF8.GetBytes(Csv("order,births,rate,exposure", _ => "1,3,0.1,30|2+,6,0.2,30|total,9,0.3,30"))
            ),
            (
                "a.csv",
                Encoding.Unicode.GetBytes(
                    "\uFEFF" + Csv("parity,intensity,exposure", _ => "0,0.1,30|1,0.2,30").Swap(",", ";")
                )
            ),
            ("birthsRRbo.txt", Encoding.UTF8.GetBytes(Hfd("Total B1 B2p", _ => "7.00 3.00 4.00", "A", "B"))),
            ("AAmi.txt", Encoding.UTF8.GetBytes(Hfd("m1x m2px", _ => "0.1 ."))),
            ("a.zip", FolderTests.Zip(Encoding.UTF8.GetBytes(ParityCsv("A")), CompressionLevel.Optimal)),
        ];
        var edit = Gen.Select(Gen.Double[0, 1], Gen.Int[0, 4], Gen.Int[0, 255]);
        Seeded(Gen.Select(AnyOf(seeds), edit.Array[1, 4]), 3000, sample =>
        {
            var bytes = sample.Item2.Aggregate(sample.Item1.Bytes, (b, e) =>
                Mutate(b, (int)(e.Item1 * e.Item1 * b.Length), e.Item2, e.Item3)
            );
            var reading = ReadOrRefuse(File("base.csv", ParityCsv("A")), File(sample.Item1.Name, bytes));
            Assert.All(reading?.Failed.SelectMany(f => f.Problems) ?? [], p => Assert.True(p.Line > 0, p.ToString()));
            foreach (var schedule in reading?.Countries.SelectMany(c => c.Schedules) ?? [])
            {
                Assert.True(
                    schedule.Values.All(v =>
                        double.IsNaN(v)
                            ? schedule.Quantity is Quantity.Exposure or Quantity.Intensity
                            : v >= 0 && double.IsFinite(v)
                    )
                );
            }
        });
    }

    /// <summary>CsCheck's own seed fixes only the first sample of a run.</summary>
    private static void Seeded<T>(Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(1, 2002);
        for (var i = 0; i < count; i++)
        {
            check(generator.Generate(random, null, out _));
        }
    }

    private static Gen<T> AnyOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static byte[] Mutate(byte[] bytes, int at, int kind, int value) =>
        kind switch
        {
            0 => [.. bytes[..at], (byte)value, .. bytes.Skip(at + 1)],
            1 => [.. bytes[..at], .. bytes.Skip(at + 1 + (value % 40))],
            2 => [.. bytes[..at], .. bytes.Skip(at).Take(value), .. bytes[at..]],
            3 when value < 64 => bytes[..at],
            _ => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Splinters[value % Splinters.Length]), .. bytes[at..]],
        };

    private static SourceReading? ReadOrRefuse(params Source[] sources)
    {
        try
        {
            return Read(sources);
        }
        catch (RefusedInputException refusal)
        {
            Assert.StartsWith(sources[^1].Path, refusal.Message, StringComparison.Ordinal);
            return null;
        }
    }
}
