using System.Globalization;
using System.Text.Json;

namespace FertilityPipeline.Reporting;

/// <summary>Rows as the pages' scripts take them: plain objects, or series along a column of whole numbers.</summary>
internal static class TableJson
{
    public static void WriteRows(this Utf8JsonWriter json, Frame rows)
    {
        for (var row = 0; row < rows.RowCount; row++)
        {
            json.WriteStartObject();
            for (var column = 0; column < rows.Columns.Count; column++)
            {
                json.WritePropertyName(rows.Schema.Columns[column].Name);
                json.WriteCell(rows.CellAt(column, row));
            }

            json.WriteEndObject();
        }
    }

    /// <summary>
    /// One object for each combination of <paramref name="keys"/> that has a value, so that no menu or legend offers an
    /// empty one. Its arrays span <c>from</c> to <c>to</c> and have a null wherever there is no row, so a gap is drawn
    /// as one. Its flags are spans: first x, last x and text.
    /// </summary>
    public static void WriteSeries(
        this Utf8JsonWriter json,
        Frame rows,
        string[] keys,
        string along,
        string[] values,
        string format = "G6",
        string flags = "flags"
    )
    {
        var (keyColumns, xs) = (Array.ConvertAll(keys, rows.Schema.IndexOf), rows.Integers(along));
        var valueColumns = Array.ConvertAll(values, rows.Schema.IndexOf);
        bool HasValue(int row) => Array.Exists(valueColumns, column => rows.CellAt(column, row).Number is not null);
        var all = Enumerable.Range(0, rows.RowCount).GroupBy(row => RowKey.Of(rows, keyColumns, row));
        foreach (var series in all.Where(series => series.Any(HasValue)))
        {
            var (first, last) = (series.Min(row => xs[row]!.Value), series.Max(row => xs[row]!.Value));
            var places = new int?[last - first + 1];
            foreach (var row in series)
            {
                places[xs[row]!.Value - first] = row;
            }

            json.WriteStartObject();
            foreach (var (name, cell) in keys.Zip(series.Key.Cells))
            {
                json.WritePropertyName(name);
                json.WriteCell(cell);
            }

            json.WriteNumber("from", first);
            json.WriteNumber("to", last);
            json.WriteStartObject("values");
            foreach (var (name, column) in values.Zip(valueColumns))
            {
                var numbers = Array.ConvertAll(places, row =>
                    row is null ? null : rows.CellAt(column, row.Value).Number
                );
                json.WriteColumn(name, numbers, format);
            }

            json.WriteEndObject();
            var texts = rows.Schema.IndexOf(flags) < 0 ? null : rows.Text(flags);
            json.WriteFlags(first, Array.ConvertAll(places, row => row is null ? "" : texts?[row.Value] ?? ""));
            json.WriteEndObject();
        }
    }

    private static void WriteColumn(this Utf8JsonWriter json, string name, double?[] numbers, string format)
    {
        if (Array.Exists(numbers, number => number.HasValue))
        {
            json.WriteStartArray(name);
            foreach (var number in numbers)
            {
                json.WriteCell(number, format);
            }

            json.WriteEndArray();
        }
    }

    private static void WriteFlags(this Utf8JsonWriter json, int first, string[] flags)
    {
        json.WriteStartArray("flags");
        for (int start = 0, end = 1; start < flags.Length; end++)
        {
            if (end < flags.Length && flags[end] == flags[start])
            {
                continue;
            }

            if (flags[start].Length > 0)
            {
                json.WriteStartArray();
                json.WriteNumberValue(first + start);
                json.WriteNumberValue(first + end - 1);
                json.WriteStringValue(flags[start]);
                json.WriteEndArray();
            }

            start = end;
        }

        json.WriteEndArray();
    }

    private static void WriteCell(this Utf8JsonWriter json, Cell cell, string format = "G6")
    {
        Span<byte> digits = stackalloc byte[32];
        if (cell.Text is { } text)
        {
            json.WriteStringValue(text);
        }
        else if (cell.Number is { } number && double.IsFinite(number))
        {
            // A count keeps all its digits.
            number.TryFormat(
                digits,
                out var length,
                Math.Abs(number) is >= 1e5 and < 1e15 ? "F0" : format,
                CultureInfo.InvariantCulture
            );
            json.WriteRawValue(digits[..length], skipInputValidation: true);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
