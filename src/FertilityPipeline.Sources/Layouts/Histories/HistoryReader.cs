using System.Text;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Histories;

/// <summary>What a row says of the woman herself.</summary>
internal readonly record struct WomanRow(HistoryDate Born, HistoryDate Until, HistoryDate? Union, double Weight);

/// <summary>Reads the rows of birth histories. No message holds a cell's content.</summary>
internal sealed class HistoryReader(HistoryColumns layout, HistoryDates dates, FileCells cells)
{
    private readonly Dictionary<CountryCells, (CountryHistories Histories, WomenById Women, DecimalMarks Marks)> countries = [];
    private readonly HistoryDate[] births = new HistoryDate[layout.Births.Length];

    public void Read(Stream stream, Encoding encoding)
    {
        layout.Table.Read(stream, encoding, cells, ReadRow);
        foreach (var (country, (histories, women, marks)) in countries)
        {
            if (marks.Unsettled() is var (line, _))
            {
                country.Fail(line, "the weight is ambiguous: its mark may be decimal or may part thousands. Save the file with a decimal point and commas between the cells.");
            }

            if (layout.IsLong && country.Problems.Count == 0)
            {
                women.HandTo(histories);
            }

            histories.Finish(cells, hasUnions: layout.Union is not null);
        }
    }

    private void ReadRow(Rows row, CountryCells country)
    {
        if (!countries.TryGetValue(country, out var state))
        {
            countries[country] = state = (new CountryHistories(country, cells.HistoryRulesOf(country.Country)), new WomenById(), new DecimalMarks(layout.Table.Header.Delimiter == ','));
        }

        var problems = country.Problems.Count;
        var (born, until) = (Date(row, layout.Born, country, isRequired: true), Date(row, layout.Until, country, isRequired: true));
        var union = layout.Union is { } column ? Date(row, column, country, isRequired: false) : null;
        var weight = layout.Weight is { } weightColumn ? Weight(row, weightColumn, country, state.Marks) : 1;
        var count = 0;
        foreach (var birthColumn in layout.Births)
        {
            if (Date(row, birthColumn, country, isRequired: false) is { } birth)
            {
                births[count++] = birth;
            }
        }

        if (layout.Woman is { } idColumn && row[idColumn].IsEmpty)
        {
            country.Fail(row.Line, "the row names no woman. Give her identifier on each of her rows.");
        }

        if (born is null || until is null || country.Problems.Count > problems)
        {
            return;
        }

        var woman = new WomanRow(born.Value, until.Value, union, weight);
        if (layout.IsLong)
        {
            state.Women.Add(row[layout.Woman!.Value], woman, count == 0 ? null : births[0], row.Line);
        }
        else if (layout.Woman is { } id && state.Women.EarlierLine(row[id], row.Line) is { } earlier)
        {
            country.Fail(row.Line, Invariant($"the woman is also on line {earlier}. With a column for each child, give one row for each woman."));
        }
        else
        {
            state.Histories.Add(woman, births.AsSpan(0, count), row.Line, []);
        }
    }

    private HistoryDate? Date(Rows row, int column, CountryCells country, bool isRequired)
    {
        if (!dates.TryRead(row[column], out var date) || (isRequired && date is null))
        {
            country.Fail(row.Line, $"column {CellText.Quote(layout.Table.Header.Names[column])} holds no date that can be read. {dates.Advice}");
        }

        return date;
    }

    private static double Weight(Rows row, int column, CountryCells country, DecimalMarks marks)
    {
        if (PrintedNumber.TryParse(row[column], out var number) && number.Value is >= 0 and <= BirthHistory.LargestWeight)
        {
            marks.See(number, [], row.Line);
            return number.Value;
        }

        country.Fail(row.Line, "the weight is not a number from 0 to 1e9. Correct it.");
        return 0;
    }
}
