using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ExcelDataReader;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Queries;
using FertilityPipeline.Reporting;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Reporting;

public sealed class ExportFormatTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void A_workbook_holds_every_cell_and_runs_no_formula()
    {
        Export("--table", "period", "--to", _folder["period.xlsx"]).WithStatus(0);
        var sheets = Sheets(File.OpenRead(_folder["period.xlsx"]));
        Assert.Equal(["period", "notes"], sheets.Keys);

        var expected = Export("--table", "period", "--format", "json")
            .Json.EnumerateArray()
            .Select(row =>
                row.EnumerateObject()
                    .Select(cell =>
                        cell.Value.ValueKind switch
                        {
                            JsonValueKind.Number => cell.Value.GetDouble(),
                            _ => cell.Value.GetString() is { Length: > 0 } text ? (object)text : null,
                        }
                    )
                    .ToArray()
            );
        Assert.Equal(expected, sheets["period"].Skip(1));
        Assert.Equal(
            [OddCountries.Plain, OddCountries.Markup, OddCountries.Formula],
            sheets["period"].Skip(1).Select(row => row[0]).Distinct()
        );

        using var zip = ZipFile.OpenRead(_folder["period.xlsx"]);
        Assert.All(zip.Entries, entry => Assert.DoesNotMatch("<f[ >]", new StreamReader(entry.Open()).ReadToEnd()));
    }

    [Fact]
    public void The_notes_define_what_the_workbook_holds_and_name_no_folder()
    {
        Export("--table", "period", "--indicators", "pf", "--to", _folder["pf.xlsx"]).WithStatus(0);
        var notes = Sheets(File.OpenRead(_folder["pf.xlsx"]))["notes"].Select(row => string.Join('|', row)).ToList();
        Assert.Contains(
            "pf|births per woman|Period fertility index: the total of the adjusted table|Kohler and Ortega 2002, §5.1",
            notes
        );
        Assert.Contains("smoothing.nvr|30||", notes);
        Assert.Contains("totals.csv|||", notes);
        Assert.DoesNotContain(notes, line =>
            line.StartsWith("gamma|", StringComparison.Ordinal)
            || line.Contains(Path.GetTempPath(), StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(4, new[] { 4, 4, 1 })]
    [InlineData(3, new[] { 3, 3, 3 })]
    [InlineData(9, new[] { 9 })]
    public void A_long_table_is_split_and_never_cut(int rowsPerSheet, int[] lengths)
    {
        var (release, tables) = new Export("period", null, null, new([OddCountries.Plain], ["tfr"])).Open(
            new ArtifactStore(ObjectStores.Open(OddCountries.Out))
        );
        var file = new MemoryStream();
        Workbook.Write(release, tables, file, rowsPerSheet);
        var sheets = Sheets(new MemoryStream(file.ToArray())).SkipLast(1).ToList();

        Assert.Equal(
            new[] { "period", "period (2)", "period (3)" }.Take(lengths.Length),
            sheets.Select(sheet => sheet.Key)
        );
        Assert.Equal(lengths, sheets.Select(sheet => sheet.Value.Count - 1));
        Assert.All(sheets, sheet => Assert.Equal("country", sheet.Value[0][0]));
        Assert.Equal(
            [2000.0, 2001, 2002, 2003, 2004, 2007, 2008, 2009, 2010],
            sheets.SelectMany(sheet => sheet.Value.Skip(1)).Select(row => (double)row[1]!)
        );
    }

    [Theory]
    [InlineData("period", "run", "country,year,setting")]
    [InlineData("period", "sweep", "country,year,setting")]
    [InlineData("cohort", "run", "country,cohort,method,base_year,setting")]
    public void A_wide_table_has_each_figure_and_flag_of_the_long_one_and_no_other(
        string table,
        string release,
        string keys
    )
    {
        string KeyOf(Row row) => string.Join('|', keys.Split(',').Select(key => row[key]));
        var (narrow, csv) = (
            Fertility.Table(OddCountries.Out, table, "--release", release),
            Fertility.Csv(OddCountries.Out, table, "--release", release, "--wide")
        );
        var wide = Row.Parse(csv).ToDictionary(KeyOf);

        Assert.StartsWith(keys + ",", csv, StringComparison.Ordinal);
        Assert.All(narrow, row =>
        {
            var column =
                row.Order == "all"
                    ? row.Indicator
                    : $"{row.Indicator}_{row.Order.Replace("+", "plus", StringComparison.Ordinal)}";
            Assert.Equal((row["value"], row["flags"]), (wide[KeyOf(row)][column], wide[KeyOf(row)][column + "_flags"]));
            Assert.All(table == "period" ? ["lower", "upper", "expected_revision"] : new[] { "lower", "upper" }, part =>
                Assert.True(row[part].Length == 0 || row[part] == wide[KeyOf(row)][$"{column}_{part}"])
            );
        });
        var figures = csv[..csv.IndexOf('\n', StringComparison.Ordinal)]
            .Split(',')
            .Where(name => name.EndsWith("_flags", StringComparison.Ordinal))
            .Select(name => name[..^6])
            .ToList();
        Assert.Equal(
            narrow.Count(row => row.Value is not null),
            wide.Values.Sum(row => figures.Count(name => row[name].Length > 0))
        );
        Assert.Contains(wide.Values, row => row.Country == "'" + OddCountries.Formula);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("sweep")]
    public void A_data_package_describes_its_files(string release)
    {
        var path = Export("--release", release, "--to", _folder["package/datapackage.json"])
            .WithStatus(0)
            .Out.TrimEnd();
        Assert.DoesNotContain("<script>", File.ReadAllText(path), StringComparison.Ordinal);
        var resources = JsonDocument
            .Parse(File.ReadAllText(path))
            .RootElement.GetProperty("resources")
            .EnumerateArray()
            .ToDictionary(resource => resource.GetProperty("name").GetString()!);
        Assert.All(resources.Values, resource =>
        {
            var file = _folder[$"package/{resource.GetProperty("path")}"];
            var fields = resource.GetProperty("schema").GetProperty("fields").EnumerateArray().ToList();
            Assert.Equal(
                $"sha256:{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))}",
                resource.GetProperty("hash").GetString()
            );
            Assert.Equal(
                File.ReadLines(file).First().Split(','),
                fields.Select(field => field.GetProperty("name").GetString())
            );
            Assert.All(fields, field =>
                Assert.True(
                    field.TryGetProperty("description", out _),
                    $"ColumnNotes lacks {resource.GetProperty("name")}.{field.GetProperty("name")}"
                )
            );
        });
        Assert.Equal(
            Fertility.Csv(OddCountries.Out, "period", "--release", release),
            File.ReadAllText(_folder["package/period.csv"])
        );
        Assert.Contains(resources["period"].GetProperty("indicators").EnumerateArray(), term =>
            $"{term.GetProperty("name")} {term.GetProperty("unit")}" == "gamma years per year"
        );
    }

    [Fact]
    public void The_Human_Fertility_Database_gets_its_credit()
    {
        var source = CreditOf(Hfd2014.Database);
        Assert.Equal(
            ("Human Fertility Database", "CC BY 4.0"),
            (source.GetProperty("title").GetString(), source.GetProperty("license").GetString())
        );
    }

    [Theory]
    [InlineData("un/WPP2024_Fertility_by_Age5-2019.csv", "Finland", "World Population Prospects")]
    [InlineData("regions/cdc-wonder-natality-2007-2020.txt", "Alabama", "CDC WONDER")]
    public void Another_known_publisher_gets_its_credit(string file, string population, string title)
    {
        var source = Repository.Shared($"data/{file}");
        Fertility.Call("run", source, "--out", _folder["out"], "--countries", population).WithStatus(0);
        Assert.Equal(title, CreditOf(_folder["out"]).GetProperty("title").GetString());
    }

    [Theory]
    [InlineData("has no wide form", "--table", "schedules", "--wide")]
    [InlineData("Give their folder with --to", "--format", "datapackage")]
    [InlineData("Say what to print", "--wide")]
    public void A_call_that_cannot_be_met_is_refused(string message, params string[] options) =>
        Assert.Contains(message, Export(options).WithStatus(2).Error, StringComparison.Ordinal);

    [Fact]
    public void Every_flag_has_a_meaning() => Assert.Empty(FlagText.Names.Except(FlagText.Meanings.Keys));

    public void Dispose() => _folder.Dispose();

    private static CommandResult Export(params string[] options) =>
        Fertility.Call(["export", "--out", OddCountries.Out, .. options]);

    /// <summary>Read by another library than the one that wrote it.</summary>
    private static OrderedDictionary<string, List<object?[]>> Sheets(Stream file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(file);
        var sheets = new OrderedDictionary<string, List<object?[]>>();
        do
        {
            sheets[reader.Name] = [];
            while (reader.Read())
            {
                sheets[reader.Name].Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        } while (reader.NextResult());
        return sheets;
    }

    private JsonElement CreditOf(string database)
    {
        var package = _folder["package"];
        Fertility
            .Call("export", "--out", database, "--table", "comparison", "--format", "datapackage", "--to", package)
            .WithStatus(0);
        using var description = JsonDocument.Parse(File.ReadAllText(Path.Combine(package, "datapackage.json")));
        return Assert.Single(description.RootElement.GetProperty("sources").EnumerateArray()).Clone();
    }
}
