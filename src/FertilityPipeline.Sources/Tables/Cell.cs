using System.Globalization;

namespace FertilityPipeline.Sources.Tables;

/// <summary>One cell as its container holds it: text, a number or a date. What it means is not known here.</summary>
internal readonly ref struct Cell
{
    private readonly ReadOnlySpan<char> _text;

    public Cell(ReadOnlySpan<char> text) => _text = CellText.Trim(text);

    private Cell(object stored) => Stored = stored;

    /// <summary>Null for text and for an empty cell.</summary>
    public object? Stored { get; }

    public bool IsEmpty => _text.IsEmpty && Stored is null;

    /// <summary>Trimmed. A stored value is printed, to serve as a name or in a message.</summary>
    public ReadOnlySpan<char> Text => Stored is null ? _text : Print(Stored);

    public DateOnly? Date => Stored as DateOnly?;

    /// <summary>Null unless it is stored as a finite number.</summary>
    public double? Number =>
        Stored switch
        {
            double number => double.IsFinite(number) ? number : null,
            decimal number => Widen(number),
            sbyte or byte or short or ushort or int or uint or long or ulong => Convert.ToDouble(
                Stored,
                CultureInfo.InvariantCulture
            ),
            _ => null,
        };

    /// <summary>A value as a workbook or a data frame stores it. NaN is their empty cell.</summary>
    public static Cell Of(object? value) =>
        value switch
        {
            null or DBNull or double.NaN or float.NaN => default,
            string text => new Cell(text.ReplaceLineEndings(" ").Replace('\t', ' ').AsSpan()),
            DateTime time => new Cell(DateOnly.FromDateTime(time)),
            float number => new Cell(Widen(number)),
            _ => new Cell(value),
        };

    /// <summary>
    /// Stands for a value of a type that is not read. For its control character, it is never taken as a label or a
    /// country.
    /// </summary>
    public static string Unread(string type) => $"\u0015 a value of type {type}";

    /// <summary>Through its decimal digits, since a cast would turn the float 0.1 into 0.100000001490116.</summary>
    private static double Widen(IFormattable number) =>
        double.Parse(number.ToString(null, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string Print(object stored) =>
        stored switch
        {
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),

            // Without its final zeros, so that age 25.000 is age 25.
            decimal number => number.ToString("G29", CultureInfo.InvariantCulture),
            _ => Convert.ToString(stored, CultureInfo.InvariantCulture)!,
        };
}
