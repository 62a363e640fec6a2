using System.Text;
using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A PC-Axis file, in English if it has that language.</summary>
internal sealed partial class PcAxisFile : IContainer
{
    private const int BytesBeforeCodePage = 64 * 1024;

    public IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start)
    {
        using var opening = new StreamReader(new MemoryStream(start), Encoding.Latin1);
        if (!FirstStatement().IsMatch(opening.ReadToEnd()))
        {
            return null;
        }

        var whole = Cube.WithinLimit(file);
        var encoding = file.Mapping.Encoding ?? DeclaredEncoding(whole);
        using var reader = TextEncodings.Decode(
            whole.Open(),
            file with
            {
                Mapping = file.Mapping with { Encoding = encoding },
            }
        );
        var text = new PcAxisText(reader.ReadToEnd().ReplaceLineEndings("\n"), file);
        return [new CubeTable(file, new Header(text, file).ReadCube())];
    }

    private static Encoding? DeclaredEncoding(InputFile file) =>
        CodePage().Match(Encoding.Latin1.GetString(file.Start(BytesBeforeCodePage))) is { Success: true } declared
            ? TextEncodings.Named(declared.Groups[1].Value)
                ?? throw file.Refusal(
                    null,
                    $"the code page {CellText.Quote(declared.Groups[1].Value)} is not known. "
                        + "Give the source its 'encoding' in a pipeline file."
                )
            : null;

    [GeneratedRegex(
        @"^\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGES?|CREATION-DATE|DECIMALS|MATRIX|SUBJECT-[A-Z]+|TITLE)\s*=[^;]*;"
    )]
    private static partial Regex FirstStatement();

    [GeneratedRegex(@"\bCODEPAGE\s*=\s*""([^""]+)""")]
    private static partial Regex CodePage();

    private sealed class Header
    {
        private readonly PcAxisText _text;
        private readonly InputFile _file;
        private readonly Dictionary<(string Keyword, string Language, string Subject), List<string>> _statements;
        private readonly string _language;

        public Header(PcAxisText text, InputFile file)
        {
            (_text, _file, _statements) = (text, file, text.ReadStatements());
            _language = _statements.Keys.Any(key => key is ("VALUES", "en", _)) ? "en" : "";
        }

        public Cube ReadCube()
        {
            var stub = ListOf("STUB");
            CubeDimension[] dimensions =
            [
                .. stub.Concat(ListOf("HEADING")).Take(InputLimits.Dimensions + 1).Select(DimensionOf),
            ];
            var missing = _statements
                .Where(statement => statement.Key.Keyword.StartsWith("DATASYMBOL", StringComparison.Ordinal))
                .SelectMany(statement => statement.Value)
                .ToHashSet();
            var data = new PcAxisData(_text, dimensions, Keys(dimensions.Take(stub.Count)), missing, _file);
            return new Cube(TextOf("TITLE") ?? TextOf("DESCRIPTION") ?? "", dimensions, data.Values)
            {
                Contents = Described(new CubeCategory("", TextOf("CONTENTS") ?? "")),
                LineOf = place => data.Lines[place],
            };
        }

        private List<string> ListOf(string keyword, string subject = "", string? language = null) =>
            _statements.GetValueOrDefault((keyword, language ?? _language, subject)) ?? [];

        private string? TextOf(string keyword, string subject = "") => ListOf(keyword, subject).FirstOrDefault();

        private CubeCategory Described(CubeCategory contents) =>
            contents with
            {
                Unit = TextOf("UNITS", contents.Label) ?? TextOf("UNITS") ?? "",
                Period = TextOf("REFPERIOD", contents.Label) ?? TextOf("REFPERIOD") ?? "",
            };

        private CubeDimension DimensionOf(string name)
        {
            var (labels, codes) = (ListOf("VALUES", name), ListOf("CODES", name));
            if (labels.Count == 0)
            {
                throw _text.Fault($"the variable {CellText.Quote(name)} has no VALUES");
            }

            var role = TextOf("VARIABLE-TYPE", name) switch
            {
                _ when name == TextOf("CONTVARIABLE") => CubeRole.Contents,
                var type when type is "T" or "Time" || TextOf("TIMEVAL", name) is not null => CubeRole.Time,
                var type when type is "G" || TextOf("MAP", name) is not null => CubeRole.Place,
                _ => CubeRole.Other,
            };
            var elimination = TextOf("ELIMINATION", name);
            var categories = labels.Select(
                (label, index) =>
                    new CubeCategory(codes.ElementAtOrDefault(index) ?? label, label) { IsTotal = label == elimination }
            );
            return new(name, role, [.. role == CubeRole.Contents ? categories.Select(Described) : categories])
            {
                Note = $"{TextOf("NOTE", name)} {TextOf("NOTEX", name)}",
                AddsUp = elimination == "YES" && TextOf("HIERARCHIES", name) is null && TextOf("AGGREGALLOWED") != "NO",
            };
        }

        /// <summary>The keys in the data are those of the file's first language, whichever is read.</summary>
        private List<string[]> Keys(IEnumerable<CubeDimension> stub)
        {
            var names = ListOf("STUB", language: "");
            if (!names.Exists(name => ListOf("KEYS", name, "").Count > 0))
            {
                return [];
            }

            var keys = names.ConvertAll(name =>
                ListOf(ListOf("KEYS", name, "") is ["CODES"] ? "CODES" : "VALUES", name, "").ToArray()
            );
            return keys.Select(key => key.Length).SequenceEqual(stub.Select(dimension => dimension.Categories.Length))
                ? keys
                : throw _text.Fault("the KEYS do not fit the VALUES");
        }
    }
}
