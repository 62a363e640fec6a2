using System.Text.Json;
using System.Text.Json.Serialization;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Queries;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// A Frictionless tabular data package (version 1): a CSV file for each table, and <c>datapackage.json</c>.
/// </summary>
internal static class DataPackage
{
    public const string Descriptor = "datapackage.json";

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.Create(System.Text.Unicode.UnicodeRanges.All),
    };

    public static void Write(ReleaseManifest release, IReadOnlyList<StreamedTable> tables, string folder) =>
        OwnedFolder.Replace(folder, staging =>
        {
            var notes = ReleaseNotes.Of(release);
            var package = new
            {
                Profile = "tabular-data-package",
                Name = $"fertility-{release.Kind}-{release.Id}",
                Title = notes.IsSimulated ? "Fertility indicators from simulated data" : "Fertility indicators",
                Description = $"Release {release.Id}, computed by {notes.Program}. Text that starts with =, +, "
                    + "- or @ has a leading apostrophe, so that a spreadsheet does not run it.",
                Created = Invariant($"{release.Created.UtcDateTime:s}Z"),
                Sources = notes.Sources.Select(source => new
                {
                    source.Title,
                    Path = source.Url,
                    source.Publisher,
                    License = source.Licence,
                }),
                notes.Settings,
                Flags = FlagText.Meanings,
                Resources = tables.Select(table => WriteResource(table, staging)).ToList(),
            };
            File.WriteAllText(Path.Combine(staging, Descriptor), JsonSerializer.Serialize(package, Options) + "\n");
        });

    private static object WriteResource(StreamedTable table, string folder)
    {
        var (schema, terms) = (table.Schema, new UsedTerms());
        using var file = File.Create(Path.Combine(folder, $"{schema.Name}.csv"));
        (table with { Batches = table.Batches.Select(terms.Note) }).WriteTo(new CsvTableWriter(schema, file));
        return new
        {
            Profile = "tabular-data-resource",
            schema.Name,
            Path = $"{schema.Name}.csv",
            Format = "csv",
            Mediatype = "text/csv",
            Encoding = "utf-8",
            Bytes = file.Length,
            Hash = $"sha256:{StoredFile.HashOf(file)}",
            Dialect = new
            {
                Delimiter = ",",
                LineTerminator = "\n",
                DoubleQuote = true,
                SkipInitialSpace = false,
            },
            Schema = new
            {
                Fields = schema.Columns.Select(column => Field(column, ColumnNotes.For(schema, column.Name))),
                MissingValues = new[] { string.Empty },
            },
            Indicators = schema.IndexOf("indicator") < 0 ? null : terms.Indicators,
        };
    }

    private static object Field(ColumnSpec column, ColumnNote? note) =>
        new
        {
            column.Name,
            Type = column.Type switch
            {
                ColumnType.Text => "string",
                ColumnType.Integer => "integer",
                _ => "number",
            },
            note?.Description,
            note?.Unit,
            note?.Citation,
        };
}
