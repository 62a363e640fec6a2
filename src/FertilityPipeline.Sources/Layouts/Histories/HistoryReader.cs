using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Histories;

/// <summary>What a row says of the woman herself.</summary>
internal readonly record struct WomanRow(HistoryDate Born, HistoryDate Until, HistoryDate? Union, double Weight)
{
    public int Cluster { get; init; } = SurveyDesign.NoCluster;
}

/// <summary>Reads the rows of birth histories. No message holds a cell's content.</summary>
internal sealed class HistoryReader(HistoryColumns columns, HistoryDates dates, FileCells cells)
{
    private readonly Dictionary<CountryCells, (CountryHistories Histories, WomenById Women)> _countries = [];
    private readonly HistoryDate[] _births = new HistoryDate[columns.Births.Length];

    public void Read(Rows rows)
    {
        columns.Records.Read(rows, cells, ReadRow);
        foreach (var (country, (histories, women)) in _countries)
        {
            if (columns.IsLong && country.Problems.Count == 0)
            {
                women.HandTo(histories);
            }

            histories.Finish(cells, hasUnions: columns.Union is not null);
        }
    }

    private static double Weight(CountryRow row, int column)
    {
        // The gate's own message would show the cell.
        if (
            row.Country.Values.Read(row[column], ValueSort.Weight, "weight", row.Line, out var weight) is not null
            || double.IsNaN(weight)
        )
        {
            row.Fail("the weight is not a number from 0 to 1e9. Correct it.");
            return 0;
        }

        return weight;
    }

    private void ReadRow(CountryRow row)
    {
        var country = row.Country;
        if (!_countries.TryGetValue(country, out var state))
        {
            _countries[country] = state = (
                new CountryHistories(country, cells.HistoryRulesOf(country.Country)),
                new WomenById()
            );
        }

        var problems = country.Problems.Count;
        var born = Date(row, columns.Born, isRequired: true);
        var until = Date(row, columns.Until, isRequired: true);
        var union = columns.Union is { } unionColumn ? Date(row, unionColumn, isRequired: false) : null;
        var weight = columns.Weight is { } weightColumn ? Weight(row, weightColumn) : 1;
        var births = Births(row);
        var id = columns.Woman is { } idColumn ? row[idColumn].Text : [];
        if (columns.Woman is not null && id.IsEmpty)
        {
            row.Fail("the row names no woman. Give her identifier on each of her rows.");
        }

        if (born is null || until is null || country.Problems.Count > problems)
        {
            return;
        }

        var woman = new WomanRow(born.Value, until.Value, union, weight);
        if (columns.Cluster is { } cluster)
        {
            var stratum = columns.Stratum is { } column ? row[column].Text.ToString() : "";
            woman = woman with { Cluster = state.Histories.Design.NumberOf(stratum, row[cluster].Text.ToString()) };
        }

        if (columns.IsLong)
        {
            state.Women.Add(id, woman, births.IsEmpty ? null : births[0], row.Line);
        }
        else if (columns.Woman is not null && state.Women.EarlierLine(id, row.Line) is { } earlier)
        {
            row.Fail(
                Invariant(
                    $"the woman is also on line {earlier}. With a column for each child, give one row for each woman."
                )
            );
        }
        else
        {
            state.Histories.Add(woman, births, row.Line, []);
        }
    }

    private ReadOnlySpan<HistoryDate> Births(CountryRow row)
    {
        var count = 0;
        foreach (var column in columns.Births)
        {
            if (Date(row, column, isRequired: false) is { } birth)
            {
                _births[count++] = birth;
            }
        }

        return _births.AsSpan(0, count);
    }

    private HistoryDate? Date(CountryRow row, int column, bool isRequired)
    {
        if (!dates.TryRead(row[column], out var date) || (isRequired && date is null))
        {
            row.Fail(
                $"column {CellText.Quote(columns.Records.Header.Names[column])} holds no date that can be read. "
                    + $"{dates.Advice}"
            );
        }

        return date;
    }
}
