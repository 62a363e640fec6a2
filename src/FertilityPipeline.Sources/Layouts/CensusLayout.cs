using System.Globalization;
using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts;

/// <summary>Our own CSV of the women on one date, by age and parity.</summary>
internal sealed class CensusLayout : ILayout
{
    private static readonly string[] Required = ["date", "age", "parity", "women"];
    private static readonly string[] DateForms = ["yyyy-M-d", "yyyy/M/d", "d.M.yyyy"];

    public Recognition? Recognise(InputFile file, FileHead head)
    {
        if (head.Lines.FirstOrDefault(line => line.Delimiter is not null && Required.All(line.Has)) is not { } header)
        {
            return null;
        }

        return header.Has("country") || file.Country is not null
            ? new Readable("CSV of a census by age and parity", header, (stream, encoding, cells) => Read(header, stream, encoding, cells))
            : new Faulty(header.Number, RecordTable.NoCountry, null);
    }

    private static void Read(HeadLine header, Stream stream, Encoding encoding, FileCells cells)
    {
        var at = Required.ToDictionary(name => name, name => header.IndexOf(name)!.Value);
        var numbers = new CountCells(header);
        new RecordTable(header, header.IndexOf("country"), cells.File.Country).Read(stream, encoding, cells, (row, country) =>
        {
            if (DateOf(row[at["date"]]) is not { Year: >= InputLimits.FirstYear and <= InputLimits.LastYear } date)
            {
                country.Fail(row.Line, $"the date {CellText.Quote(row[at["date"]])} is not a day. Write it as 2011-03-27.");
            }
            else if (!cells.KeepsYear(date.Year) && !(cells.KeepsYear(date.Year + 1) && date.DayOfYear > 1))
            {
                // A census late in the year before the first may still start the series.
                return;
            }
            else if (BandLabels.Age(row[at["age"]]) is not { } age)
            {
                country.Fail(row.Line, $"the age {CellText.Quote(row[at["age"]])} is not an age or a group. Write it as 25, 25-29, 50+ or unknown.");
            }
            else if (BandLabels.Order(row[at["parity"]], isParity: true) is not { } order)
            {
                country.Fail(row.Line, Invariant($"the parity {CellText.Quote(row[at["parity"]])} is not a number of children up to {InputLimits.HighestOrder - 1}. Write it as 2, 4+ or unknown."));
            }
            else if (numbers.Value(row, at["women"], country) is { } women)
            {
                country.Raw.AddCensus(date, age, order, women, row.Line);
            }
        });
        numbers.FailAmbiguousNumbers();
    }

    /// <summary>A month alone stands for its middle.</summary>
    private static DateOnly? DateOf(ReadOnlySpan<char> text) =>
        DateOnly.TryParseExact(text, DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day
        : DateOnly.TryParseExact(text, "yyyy-MM", CultureInfo.InvariantCulture, DateTimeStyles.None, out var month) ? month.AddDays(14)
        : null;
}
