using System.Globalization;
using System.Text;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Typed cells as one line of tab-separated text, so that a line's number is its row's.</summary>
internal static class CellLine
{
    public static byte[] Of(IEnumerable<object?> cells) => Encoding.UTF8.GetBytes(string.Join('\t', cells.Select(TextOf)) + "\n");

    private static string TextOf(object? cell)
    {
        var text = cell switch
        {
            null or DBNull or double.NaN or float.NaN => "",
            DateTime or DateOnly => ((IFormattable)cell).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            double or float or decimal => Unambiguous(Convert.ToString(cell, CultureInfo.InvariantCulture)!),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\t', ' '),
        };
        return text.Contains('"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>With an exponent, 1.234 cannot be taken for thousands.</summary>
    private static string Unambiguous(string number) => number.Contains('.') && !number.Contains('E') ? number + "E0" : number;
}
