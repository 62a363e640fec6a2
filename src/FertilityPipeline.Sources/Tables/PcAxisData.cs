using System.Globalization;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The values of a PC-Axis file, each with its line.</summary>
internal sealed class PcAxisData
{
    private readonly PcAxisText _text;
    private readonly ICollection<string> _missing;

    /// <param name="text">At the start of the data.</param>
    /// <param name="dimensions">Those of the stub, and then those of the heading.</param>
    /// <param name="keys">In a sparse file, for each dimension of the stub: the texts that name its categories.</param>
    /// <param name="missing">The file's own symbols for a missing value.</param>
    /// <param name="file">For refusals.</param>
    public PcAxisData(
        PcAxisText text,
        CubeDimension[] dimensions,
        List<string[]> keys,
        ICollection<string> missing,
        InputFile file
    )
    {
        (_text, _missing) = (text, missing);
        Values = new double[Cube.SizeOf(dimensions, given: text.CharactersLeft / 2, file)];
        Lines = new int[Values.Length];
        if (keys.Count > 0)
        {
            ReadKeyedRows(keys);
            return;
        }

        ReadValues(0, Values.Length);
        if (text.NextDatum())
        {
            throw text.Fault(Invariant($"there are more values than the {Values.Length} that the labels call for"));
        }
    }

    public double[] Values { get; }

    public int[] Lines { get; }

    /// <summary>A row that is left out is one of zeros, so only the final semicolon shows that none was lost.</summary>
    private void ReadKeyedRows(List<string[]> keys)
    {
        var places = keys.ConvertAll(names =>
            names.Index().DistinctBy(name => name.Item).ToDictionary(name => name.Item, name => name.Index)
        );
        var width = keys.Aggregate(Values.Length, (rest, names) => rest / names.Length);
        while (_text.NextDatum())
        {
            var row = 0;
            for (var axis = 0; axis < keys.Count; axis++)
            {
                var hasKey = axis == 0 || _text.NextDatum();
                row =
                    hasKey && places[axis].TryGetValue(_text.Token.ToString(), out var index)
                        ? (row * keys[axis].Length) + index
                        : throw _text.Fault($"the key {CellText.Quote(_text.Token.Span)} is not among the labels");
            }

            if (Lines[row * width] > 0)
            {
                throw _text.Fault(Invariant($"the row has the same keys as line {Lines[row * width]}"));
            }

            ReadValues(row * width, width);
        }

        if (!_text.IsClosed)
        {
            throw _text.Fault("the data do not end with a semicolon, so the file is cut off");
        }
    }

    private void ReadValues(int first, int count)
    {
        for (var place = first; place < first + count; place++)
        {
            Values[place] = _text.NextDatum()
                ? ValueOf(_text.Token.Span)
                : throw _text.Fault("there are fewer values than the labels call for, so the file is cut off");
            Lines[place] = _text.Line;
        }
    }

    private double ValueOf(ReadOnlySpan<char> token)
    {
        if (double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return double.IsFinite(number) ? number : throw _text.Fault($"{CellText.Quote(token)} is not a number");
        }

        return token switch
        {
            "-" => 0,
            _ when !token.ContainsAnyExcept('.') || _missing.Contains(token.ToString()) => double.NaN,
            _ => throw _text.Fault($"{CellText.Quote(token)} is neither a number nor a symbol for a missing one"),
        };
    }
}
