using System.Globalization;
using Sylvan.Data.Csv;

namespace FertilityPipeline.Tests.Support;

/// <summary>A row of exported CSV.</summary>
internal sealed class Row(Dictionary<string, int> columns, string[] cells)
{
    public string Country => this["country"];

    public int Year => Integer("year");

    public string Indicator => this["indicator"];

    public string Order => this["order"];

    public double? Value => Number("value");

    public string[] Flags => this["flags"].Split(';', StringSplitOptions.RemoveEmptyEntries);

    public string this[string column] => cells[columns[column]];

    public static List<Row> Parse(string csv)
    {
        using var reader = CsvDataReader.Create(new StringReader(csv), new CsvDataReaderOptions { Delimiter = ',' });
        var columns = Enumerable.Range(0, reader.FieldCount).ToDictionary(reader.GetName);
        List<Row> rows = [];
        while (reader.Read())
        {
            rows.Add(new Row(columns, [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)]));
        }

        return rows;
    }

    public double? Number(string column) =>
        this[column].Length == 0 ? null : double.Parse(this[column], CultureInfo.InvariantCulture);

    public int Integer(string column) => int.Parse(this[column], CultureInfo.InvariantCulture);

    public string Without(params string[] names) =>
        string.Join(',', columns.Keys.Except(names).Select(name => this[name]));

    public override string ToString() => string.Join(',', cells);
}
