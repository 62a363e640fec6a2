using System.Globalization;
using System.Text;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Sources;
using FertilityPipeline.Sources.Drafting;
using static FertilityPipeline.Tests.Sources.Samples;
using static FertilityPipeline.Tests.Sources.TableSamples;

namespace FertilityPipeline.Tests.Sources;

/// <summary>
/// Seeded mutations of a sample of each layout. FERTILITY_FUZZ_ROUNDS asks for more than a test run can afford.
/// </summary>
public class FuzzTests
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("FERTILITY_FUZZ_ROUNDS") ?? "200",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Splinters =
    [
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\0",
        "-",
        "+",
        ".",
        ":",
        " ",
        "/",
        "\\",
        "[",
        "]",
        "(",
        "<",
        "e99",
        "99999999999",
        "0",
        "total",
        "unknown",
        "Y_OPEN",
        "GEO (Labels)",
        "TIME",
        "é",
        "\uFEFF",
        "{",
        "*a",
        "&a ",
    ];

    public static TheoryData<string> Names =>
        [
            "groups",
            "wide",
            "population",
            "tsv",
            "sdmx",
            "browser",
            "hfc",
            "triangles",
            "cohorts",
            "xlsx",
            "parquet",
            "gzip",
            "pc-axis",
            "pc-axis with keys",
            "json-stat",
            "stata",
            "stata 118",
            "dhs",
            "wonder",
            "wpp",
            "joined headings",
        ];

    [Theory]
    [MemberData(nameof(Names))]
    public void Any_file_ends_in_a_result_or_a_clear_error(string name)
    {
        var (file, keys, mutated) = Sample(name);
        var template = File(file, "").Mapped(keys);
        var random = new Random(name.Length);
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = mutated(random);
            var source = template with { Content = () => new MemoryStream(bytes) };
            try
            {
                var values = Read(source)
                    .Countries.SelectMany(country => country.Tables)
                    .SelectMany(table => table.Cells)
                    .Select(cell => cell.Value);
                Assert.True(values.All(value => value >= 0 && double.IsFinite(value)));
                Assert.True(
                    round % 4 > 0
                        || SourceDraft.Of(source with { Mapping = TableMapping.None, Country = null }, "A").Count > 0
                );
            }
            catch (RefusedInputException refusal)
            {
                Assert.StartsWith(file, refusal.Message, StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public void Any_pipeline_file_ends_in_a_result_or_a_clear_error()
    {
        const string Yaml = """
            sources:
              - {path: a.xlsx, country: NO, sheet: [a, b], columns: {age: Age, flags: F},
                 across: [year, order], values: births, where: {Sex: [M, F]}, ignore: x}
              - {path: b.csv, labels: {age: {a: 15-19, b: skip}}, year: 2000, per: 1000, zero: "-",
                 missing: [x], decimal: comma, encoding: cp1251, age: reached}
              - {url: "http://127.0.0.1/a?b", attempts: 2, timeout: 5, columns: {women: W}, date: 2011-11-09}
              - {eurostat: demo_pjan/A.NR, server: "http://127.0.0.1/api"}
              - {hfd: HFD.zip, server: "http://127.0.0.1"}
            """;
        using var folder = new TempFolder();
        Assert.Equal(5, PipelineFile.Read(folder.Write("p.yaml", Yaml)).Sources.Count);
        var random = new Random(1);
        for (var round = 0; round < 5 * Rounds; round++)
        {
            System.IO.File.WriteAllBytes(folder["p.yaml"], Mutate(Encoding.UTF8.GetBytes(Yaml), random));
            Assert.True(
                Record.Exception(() => PipelineFile.Read(folder["p.yaml"])) is var error
                    && error is null or RefusedInputException,
                error?.ToString()
            );
        }
    }

    private static (string File, string Keys, Func<Random, byte[]> Mutated) Sample(string name)
    {
        static Func<Random, byte[]> Of(byte[] bytes) => random => Mutate(bytes, random);
        static Func<Random, byte[]> Text(string text) => Of(Encoding.UTF8.GetBytes(text));
        static string ByAge(Func<int, FormattableString> line) =>
            string.Concat(Enumerable.Range(15, 35).Select(age => FormattableString.Invariant(line(age)) + "\n"));
        const string WideKeys = "country: A, columns: {age: Age}, across: [year, order], values: births";
        var wide =
            "Births\nAge,2000,,2001,\n,1,2+,1,2+\n"
            + string.Concat(Groups.Append("unknown").Select(age => $"{age},1 234,5.5,7 p,8\n"));
        using var folder = new TempFolder();
        return name switch
        {
            "groups" => ("a.csv", "country: A", Text(Clean)),
            "wide" => ("a.csv", WideKeys, Text(wide)),
            "population" => (
                "a.csv",
                "country: A",
                Text("year,age,sex,population\n" + ByAge(age => $"2000,{age},F,10\n2000,{age},M,11"))
            ),
            "tsv" => (
                "demo_pjan.tsv",
                "country: A",
                Text(
                    "unit,age,sex,geo\\time\t2001 \t2000 \nNR,Y_OPEN,F,SE\t5 \t: \n"
                        + ByAge(age => $"NR,Y{age},F,SE\t10 p\t11 ")
                )
            ),
            "sdmx" => (
                "demo_fordagec.csv",
                "country: A",
                Text(
                    "DATAFLOW,age,ord_brth,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
                        + ByAge(age => $"x,Y{age},1,SE,2000,5,p\nx,Y{age},GE2,SE,2000,5,")
                )
            ),
            "browser" => (
                "a.csv",
                "country: A",
                Text(
                    "Population [demo_pjan];;;\nSex;;Females;\nGEO;;Sweden;\n\nTIME;2000;;2001\nAGE (Labels);;;\n"
                        + ByAge(age => $"{age} years;10;p;11")
                )
            ),
            "hfc" => (
                "a.txt",
                "country: A",
                Text(
                    "Country,Year1,Year2,Age,AgeInt,AgeDef,ASFR,ASFR1,ASFR2,ASFR3P,Collection,RefCode\n"
                        + ByAge(age => $"A,2000,2000,{age},1,ACY,0.03,0.01,0.01,0.01,STAT,A_01")
                )
            ),
            "triangles" => (
                "AAbirthsTR.txt",
                "country: A",
                Text(
                    "Year Age Cohort Total B1 B2p\n2000 12- . 0 0 0\n"
                        + ByAge(age => $"2000 {age} {2000 - age} 3 1 2\n2000 {age} {1999 - age} 3 1 2")
                )
            ),
            "cohorts" => ("AAasfrVH.txt", "country: A", Text("Cohort Age ASFR\n" + ByAge(age => $"1950 {age} 0.05"))),
            "parquet" => (
                "a.parquet",
                "country: A",
                Of(ContainerTests.Parquet(folder, Clean, compression: "uncompressed"))
            ),
            "pc-axis" => ("a.px", "country: A", Text(CubeSamples.Births.PcAxis("CODEPAGE=\"utf-8\";"))),
            "pc-axis with keys" => ("a.px", "country: A", Text(CubeSamples.Births.PcAxis(hasKeys: true))),
            "json-stat" => ("a.json", "country: A", Text(CubeSamples.Women.JsonStat())),
            "stata" => ("a.dta", "country: A", Of(Dta.Of(Clean))),
            "stata 118" => ("a.dta", "country: A", Of(Dta.Of(Clean, 118))),
            "dhs" => ("a.csv", "columns: {group: v025}", Text(DhsSamples.Csv(marriedOnly: true, count: 8))),
            "wonder" => ("a.txt", "country: A", Text(PresetTests.Wonder())),
            "wpp" => ("a.csv", "country: A", Text(PresetTests.Wpp)),
            "joined headings" => (
                "a.csv",
                "country: A, heading: '{year} boys {order}', values: births",
                Text("Age,2000 boys 1st,2000 boys 2nd or higher,2000 girls 1st\n" + ByAge(age => $"{age},5,6,7"))
            ),
            "gzip" => ("a.csv.gz", "country: A", Of(Gzip(Clean))),
            _ => ("a.xlsx", WideKeys, random =>
            {
                var parts = Xlsx.Parts(new Sheet("S", Xlsx.RowsOf(wide), ["A2:A3", "B2:C2"]));
                var part = random.Next(4) == 0 ? parts.Keys.ElementAt(random.Next(parts.Count)) : parts.Keys.Last();
                parts[part] = Encoding.UTF8.GetString(Mutate(Encoding.UTF8.GetBytes(parts[part]), random));
                return Xlsx.Pack(parts);
            }),
        };
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            // Headers, at the start, decide the most.
            var at = (int)(Math.Pow(random.NextDouble(), random.Next(1, 4)) * bytes.Length);
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 or 2 => [.. bytes[..at], (byte)random.Next(256), .. bytes.Skip(at + 1)],
                3 or 4 => [.. bytes[..at], (byte)random.Next('0', '9' + 1), .. bytes.Skip(at + 1)],
                5 or 6 => [.. bytes[..at], .. bytes.Skip(at + random.Next(1, 30))],
                7 => [.. bytes[..at], .. bytes.Skip(at).Take(random.Next(100)), .. bytes[at..]],
                _ =>
                [
                    .. bytes[..at],
                    .. Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]),
                    .. bytes[at..],
                ],
            };
        }

        return bytes;
    }
}
