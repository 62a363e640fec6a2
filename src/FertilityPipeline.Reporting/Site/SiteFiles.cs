using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Reporting;

/// <summary>
/// The files of a site, all in one folder. Data are scripts, because a page that is opened from disk may not fetch.
/// Pages and data both carry the edition, so that a page which was left open takes no figures of a later one.
/// </summary>
internal sealed class SiteFiles(string folder, string edition)
{
    private static readonly JsonSerializerOptions Compact = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private static readonly string Template = Encoding.UTF8.GetString(Resource("page.html"));

    private readonly Dictionary<(string Table, string Indicator), string> _keys = [];

    /// <summary>A name for a country's files that is safe on every system, and the same in every release.</summary>
    public static string IdOf(string country)
    {
        var letters = string.Concat(country.Where(char.IsAsciiLetterOrDigit).Take(24)).ToLowerInvariant();
        return $"{letters}-{Digest(Encoding.UTF8.GetBytes(country))}".TrimStart('-');
    }

    /// <summary>It differs between builds of the report too, whose pages and data may not fit each other.</summary>
    public static string DigestOf<T>(T content) =>
        Digest([
            .. JsonSerializer.SerializeToUtf8Bytes(content, Compact),
            .. typeof(SiteFiles).Module.ModuleVersionId.ToByteArray(),
        ]);

    /// <summary>Gives the pages an indicator's definition, once, and returns a name for its files.</summary>
    public string Define(string table, string indicator)
    {
        if (!_keys.TryGetValue((table, indicator), out var key))
        {
            var term = Glossary.Find(table, indicator) ?? new Term(table, indicator, indicator, "", indicator, "");
            key = _keys[(table, indicator)] =
                $"{table}-{(Catalogue.Names.Contains(indicator) ? indicator : IdOf(indicator))}";
            Append(
                "site",
                "indicators",
                [
                    new
                    {
                        Key = key,
                        term.Table,
                        term.Name,
                        term.Label,
                        term.Unit,
                        term.Definition,
                        term.Citation,
                        term.IsOfDeaths,
                        term.IsCount,
                    },
                ]
            );
        }

        return key;
    }

    public void WriteAssets()
    {
        foreach (var name in (string[])["echarts.js", "echarts-licence.txt", "report.css"])
        {
            File.WriteAllBytes(Path.Combine(folder, name), Resource(name));
        }

        var scripts = typeof(SiteFiles)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith("scripts/", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);
        File.WriteAllBytes(
            Path.Combine(folder, "report.js"),
            [.. "'use strict';\n"u8, .. scripts.SelectMany(Resource)]
        );
    }

    /// <summary>
    /// <paramref name="page"/> names the script that fills it, and <paramref name="id"/> is a country's.
    /// </summary>
    public void WritePage(string file, string page, string title, string id = "") =>
        File.WriteAllText(
            Path.Combine(folder, file),
            Template
                .Replace("{page}", page, StringComparison.Ordinal)
                .Replace("{edition}", edition, StringComparison.Ordinal)
                .Replace("{id}", id, StringComparison.Ordinal)
                .Replace("{title}", WebUtility.HtmlEncode(title), StringComparison.Ordinal)
        );

    /// <summary>
    /// Adds to a list in a data file, so that no table need be held whole. The JSON is all ASCII, with markup escaped.
    /// </summary>
    public void Append(string data, string list, Action<Utf8JsonWriter> writeItems)
    {
        using var file = new FileStream(Path.Combine(folder, $"data-{data}.js"), FileMode.Append);
        file.Write(Encoding.ASCII.GetBytes($"received('{edition}','{data}','{list}',"));
        using (var json = new Utf8JsonWriter(file))
        {
            json.WriteStartArray();
            writeItems(json);
            json.WriteEndArray();
        }

        file.Write(");\n"u8);
    }

    public void Append<T>(string data, string list, IEnumerable<T> items) => Append(data, list, json =>
        {
            foreach (var item in items)
            {
                JsonSerializer.Serialize(json, item, Compact);
            }
        });

    private static string Digest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..10];

    private static byte[] Resource(string name)
    {
        using var stream = typeof(SiteFiles).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
