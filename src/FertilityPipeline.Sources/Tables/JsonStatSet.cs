using System.Globalization;
using System.Text.Json;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>One data set of JSON-stat, with what PxWeb and Eurostat add under <c>extension</c>.</summary>
internal static class JsonStatSet
{
    public static bool IsOne(JsonElement element) =>
        element.Member("dimension") is not null && element.Member("value") is not null;

    public static Cube Read(JsonElement set, InputFile file)
    {
        // Version 1 has the list of the dimensions among them.
        var outline = set.Member("size") is null ? set.GetProperty("dimension") : set;
        var isEurostats = (set.Text("extension", "agencyId") ?? set.Text("source")) == "ESTAT";
        CubeDimension[] dimensions =
        [
            .. outline
                .GetProperty("id")
                .EnumerateArray()
                .Take(InputLimits.Dimensions + 1)
                .Select(id => DimensionOf(id.ToString(), set, outline, isEurostats)),
        ];
        var given = set.GetProperty("value");
        var isList = given.ValueKind == JsonValueKind.Array;
        var size = Cube.SizeOf(dimensions, isList ? given.GetArrayLength() : given.GetPropertyCount(), file);
        var sizes = outline.GetProperty("size").EnumerateArray().Select(length => length.GetInt32());
        if (
            !sizes.SequenceEqual(dimensions.Select(dimension => dimension.Categories.Length))
            || (isList && given.GetArrayLength() != size)
        )
        {
            throw file.Refusal(null, "the sizes, the labels and the values do not fit together. Download it again.");
        }

        var statusOf = Statuses(set.Member("status"), size);
        var values = new double[size];
        Array.Fill(values, double.NaN);
        foreach (var (place, value) in ByPlace(given, size))
        {
            // PxWeb writes nil as no value with a dash for its status.
            values[place] = value.ValueKind == JsonValueKind.Null && statusOf(place) == "-" ? 0 : NumberOf(value);
        }

        var dataSet = new CubeDimension("dataflow", CubeRole.Other, [new("", set.Text("extension", "id") ?? "")]);
        return new Cube(set.Text("label") ?? "", isEurostats ? [dataSet, .. dimensions] : dimensions, values)
        {
            Contents = new("", set.Text("extension", "px", "contents") ?? ""),
            StatusOf = statusOf,
            IsEurostats = isEurostats,
        };
    }

    private static double NumberOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => double.NaN,
            JsonValueKind.String when value.GetString()!.Trim('.', ':', ' ').Length == 0 => double.NaN,
            JsonValueKind.String => double.Parse(value.GetString()!, NumberStyles.Float, CultureInfo.InvariantCulture),
            _ => value.GetDouble(),
        };

    /// <summary>From a list, or from an object whose names are the places.</summary>
    private static IEnumerable<(int Place, JsonElement Value)> ByPlace(JsonElement cells, int size) =>
        cells.ValueKind == JsonValueKind.Array
            ? cells.EnumerateArray().Index()
            : cells
                .EnumerateObject()
                .Select(cell =>
                    int.TryParse(cell.Name, NumberStyles.None, CultureInfo.InvariantCulture, out var place)
                    && place < size
                        ? (place, cell.Value)
                        : throw new FormatException()
                );

    private static Func<int, string> Statuses(JsonElement? status, int size)
    {
        // Eurostat says after a bar whether the value is confidential.
        static string Mark(JsonElement mark) => mark.ToString().Split('|')[0];
        if (status is not { } given)
        {
            return _ => "";
        }

        var isList = given.ValueKind == JsonValueKind.Array;
        if (given.ValueKind == JsonValueKind.String || (isList && given.GetArrayLength() == 1))
        {
            var ofAll = Mark(isList ? given[0] : given);
            return _ => ofAll;
        }

        var marks = ByPlace(given, size)
            .DistinctBy(mark => mark.Place)
            .ToDictionary(mark => mark.Place, mark => Mark(mark.Value));
        return place => marks.GetValueOrDefault(place, "");
    }

    private static CubeDimension DimensionOf(string id, JsonElement set, JsonElement outline, bool byCodes)
    {
        bool Plays(string role) => outline.Member("role", role)?.EnumerateArray().Any(one => one.Text() == id) == true;
        var dimension = set.GetProperty("dimension").GetProperty(id);
        var labels = dimension.Members("category", "label");
        var (units, periods) = (dimension.Members("category", "unit"), dimension.Members("extension", "refperiod"));
        var total = dimension.Text("extension", "eliminationValueCode");
        string UnitOf(JsonElement unit) =>
            $"{unit.Text("base") ?? unit.Text("label")}"
            + (unit.Member("multiplier")?.GetDouble() is > 0 and var power ? Invariant($" times 1e{power}") : "");
        CubeCategory Category(string code) =>
            new(code, byCodes ? code : labels.GetValueOrDefault(code).Text() ?? code)
            {
                IsTotal = code == total,
                Unit = UnitOf(units.GetValueOrDefault(code)),
                Period = periods.GetValueOrDefault(code).Text() ?? "",
            };
        var role = id switch
        {
            _ when Plays("metric") || id == "ContentsCode" => CubeRole.Contents,
            _ when Plays("time") => CubeRole.Time,
            _ when Plays("geo") => CubeRole.Place,
            _ => CubeRole.Other,
        };
        var codes = CodesOf(dimension.Member("category", "index")) ?? [.. labels.Keys];
        return new(byCodes ? id : dimension.Text("label") ?? id, role, [.. codes.Select(Category)])
        {
            Note = dimension.Member("note") is { ValueKind: JsonValueKind.Array } notes
                ? string.Join(' ', notes.EnumerateArray().Select(note => note.Text()))
                : "",
            AddsUp =
                dimension.Member("extension", "elimination")?.ValueKind == JsonValueKind.True
                && total is null
                && dimension.Member("category", "child") is null
                && set.Member("extension", "px", "aggregallowed")?.ValueKind != JsonValueKind.False,
        };
    }

    /// <returns>Null for a dimension of one category, which needs no index.</returns>
    private static List<string>? CodesOf(JsonElement? index)
    {
        if (index is not { ValueKind: JsonValueKind.Object } places)
        {
            return index?.EnumerateArray().Select(code => code.ToString()).ToList();
        }

        var codes = places.EnumerateObject().OrderBy(code => code.Value.GetInt32()).ToList();
        return codes.Index().All(code => code.Item.Value.GetInt32() == code.Index)
            ? codes.ConvertAll(code => code.Name)
            : throw new FormatException();
    }
}
