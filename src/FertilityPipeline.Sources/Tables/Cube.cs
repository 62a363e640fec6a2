using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

internal enum CubeRole
{
    Other,
    Time,
    Place,

    /// <summary>Its categories say what the values count.</summary>
    Contents,
}

internal sealed record CubeCategory(string Code, string Label)
{
    /// <summary>Whether the file declares it to be the whole of its dimension.</summary>
    public bool IsTotal { get; init; }

    public string Unit { get; init; } = "";

    /// <summary>The day or span that the values refer to, in the file's words.</summary>
    public string Period { get; init; } = "";
}

internal sealed record CubeDimension(string Name, CubeRole Role, CubeCategory[] Categories)
{
    /// <summary>Whether the file declares that its categories add up to the whole.</summary>
    public bool AddsUp { get; init; }

    /// <summary>What the publisher remarks on it.</summary>
    public string Note { get; init; } = "";

    public IEnumerable<string> Labels => Categories.Select(category => category.Label);
}

/// <summary>A table with a value for each combination of labels, as PC-Axis and JSON-stat both store it.</summary>
/// <param name="Title">What the publisher calls it.</param>
/// <param name="Dimensions">From the slowest to the fastest in <paramref name="Values"/>.</param>
/// <param name="Values">NaN where one is missing.</param>
internal sealed record Cube(string Title, CubeDimension[] Dimensions, double[] Values)
{
    /// <summary>What the values count, if no dimension says so.</summary>
    public CubeCategory Contents { get; init; } = new("", "");

    /// <summary>Marks such as p for provisional, by the place of their value.</summary>
    public Func<int, string> StatusOf { get; init; } = _ => "";

    /// <summary>By default the row that a value has in a list of them all, under a header.</summary>
    public Func<int, int> LineOf { get; init; } = place => place + 2;

    /// <summary>Whether its labels are Eurostat's codes, which mean what they do in its other downloads.</summary>
    public bool IsEurostats { get; init; }

    /// <summary>The sum of the known values in each category of one dimension.</summary>
    public double[] SumsAlong(CubeDimension dimension)
    {
        var stride = Dimensions
            .SkipWhile(each => each != dimension)
            .Skip(1)
            .Aggregate(1, (cells, each) => cells * each.Categories.Length);
        var sums = new double[dimension.Categories.Length];
        for (var place = 0; place < Values.Length; place++)
        {
            sums[place / stride % sums.Length] += double.IsNaN(Values[place]) ? 0 : Values[place];
        }

        return sums;
    }

    /// <summary>The number of cells, once it is known that memory may be spent on them.</summary>
    /// <param name="dimensions">As the header claims them.</param>
    /// <param name="given">How many values the file holds, at most.</param>
    /// <param name="file">For refusals.</param>
    public static int SizeOf(CubeDimension[] dimensions, long given, InputFile file)
    {
        var size = dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Categories.Length);
        var mostIfSparse = Math.Max(InputLimits.CellsAtAnySparseness, InputLimits.Sparseness * given);
        var excess = size switch
        {
            _ when dimensions.Length > InputLimits.Dimensions => Invariant($"{InputLimits.Dimensions} dimensions"),
            > InputLimits.CellsPerFile => Invariant($"{InputLimits.CellsPerFile:N0} cells"),
            _ when size > mostIfSparse => Invariant($"{InputLimits.Sparseness} cells for each value that it holds"),
            _ => null,
        };
        return excess is null
            ? (int)size
            : throw file.Refusal(null, $"the table has more than the limit of {excess}. Download a part of it.");
    }

    /// <summary>The file, if it is small enough to be held in memory.</summary>
    public static InputFile WithinLimit(InputFile file)
    {
        var seekable = file.Seekable();
        using var stream = seekable.Open();
        return stream.Length <= InputLimits.BytesPerCube
            ? seekable
            : throw file.Refusal(
                null,
                Invariant($"is larger than the limit of {InputLimits.BytesPerCube:N0} bytes. Download a part of it.")
            );
    }

    /// <summary>One table from the parts in which it was downloaded.</summary>
    public static Cube Join(IReadOnlyList<Cube> parts, InputFile file)
    {
        var names = parts[0].Dimensions.Select(dimension => dimension.Name);
        if (!parts.All(part => part.Dimensions.Select(dimension => dimension.Name).SequenceEqual(names)))
        {
            throw file.Refusal(null, "the parts of the table have different dimensions. Download it again.");
        }

        CubeDimension Whole(CubeDimension first, int axis) =>
            first with
            {
                Categories =
                [
                    .. parts.SelectMany(part => part.Dimensions[axis].Categories).DistinctBy(category => category.Code),
                ],
            };
        CubeDimension[] dimensions = [.. parts[0].Dimensions.Select(Whole)];
        var values = new double[SizeOf(dimensions, parts.Sum(part => (long)part.Values.Length), file)];
        Array.Fill(values, double.NaN);
        var statuses = new Dictionary<int, string>();
        foreach (var part in parts)
        {
            foreach (var (own, place) in part.PlacesIn(dimensions).Index())
            {
                values[place] = part.Values[own];
                if (part.StatusOf(own) is { Length: > 0 } status)
                {
                    statuses[place] = status;
                }
            }
        }

        return parts[0] with
        {
            Dimensions = dimensions,
            Values = values,
            StatusOf = place => statuses.GetValueOrDefault(place, ""),
        };
    }

    private IEnumerable<int> PlacesIn(CubeDimension[] whole)
    {
        IEnumerable<int> places = [0];
        foreach (var (own, all) in Dimensions.Zip(whole))
        {
            var byCode = all.Categories.Index().ToDictionary(each => each.Item.Code, each => each.Index);
            var offsets = Array.ConvertAll(own.Categories, category => byCode[category.Code]);
            places = places.SelectMany(_ => offsets, (outer, offset) => (outer * all.Categories.Length) + offset);
        }

        return places;
    }
}
