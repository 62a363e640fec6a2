using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Durations;

/// <summary>Reads counts by duration, and judges each year's as a whole.</summary>
internal sealed class DurationReader(RecordTable table, FileCells cells)
{
    private static readonly ValueSort Births = ValueSort.Of(EventQuantity.Events);
    private static readonly ValueSort Women = ValueSort.Of(EventQuantity.AtRisk);

    private readonly int? _entrantsColumn = table.Header.IndexOf("entrants");
    private readonly Dictionary<
        CountryCells,
        Dictionary<(int Year, int Age, int Parity, int Duration), Entry>
    > _countries = [];

    private readonly Dictionary<(CountryCells Country, int Year), string> _yearsWithGaps = [];

    public void Read(Rows rows)
    {
        table.Read(rows, cells, ReadRow);
        foreach (var ((country, year), cell) in _yearsWithGaps)
        {
            country.Warn(
                year,
                "missing_values",
                $"The counts by duration in {country.File.ShortName} are left out: a value at {cell} is missing."
            );
        }

        foreach (var country in _countries.Keys.Where(country => country.Problems.Count == 0))
        {
            Deliver(country);
        }
    }

    private int At(string column) => table.Header.IndexOf(column)!.Value;

    private void ReadRow(CountryRow row)
    {
        if (
            row.Year(At("year")) is not { } year
            || !cells.KeepsYear(year)
            || row.SingleOrOpen(At("age"), DurationCounts.OldestAge) is not { First: var age }
            || row.SingleOrOpen(At("parity"), BirthHistory.MostBirths) is not { First: var parity }
            || Duration(row, age, parity) is not { } duration
            || row.Value(At("births"), Births) is not { } births
            || row.Value(At("women"), Women) is not { } women
            || Entrants(row) is not { } entrants
        )
        {
            return;
        }

        if (double.IsNaN(births + women))
        {
            _yearsWithGaps.TryAdd((row.Country, year), Invariant($"age {age}, parity {parity}"));
            return;
        }

        var entries = _countries.GetValueOrDefault(row.Country) ?? (_countries[row.Country] = []);
        var place = (year, age, parity, duration.First);
        var cell = new DurationCell(
            age,
            new Parity(parity),
            duration.First,
            women,
            births,
            double.IsNaN(entrants) ? null : entrants
        );
        if (births > women || entrants < women)
        {
            row.Fail(
                "the row needs no more births than women and no more women than entrants. "
                    + "Count a woman's second birth of a year under the next parity, at duration 0."
            );
        }
        else if (!entries.TryAdd(place, new Entry(cell, duration.IsOpen && parity > 0, row.Line)))
        {
            row.Fail(
                Invariant(
                    $"duplicate cell: it is also on line {entries[place].Line}. Keep one of the rows, or add them up."
                )
            );
        }
    }

    /// <summary>The childless have none.</summary>
    private Band? Duration(CountryRow row, int age, int parity) =>
        parity == 0 && CellWords.IsMissing(row[At("duration")].Text)
            ? Band.Of(0)
            : row.SingleOrOpen(At("duration"), highest: age);

    private double? Entrants(CountryRow row) => _entrantsColumn is { } column ? row.Value(column, Women) : double.NaN;

    private void Deliver(CountryCells country)
    {
        var entries = _countries[country];
        var openParity = entries.Keys.Max(key => key.Parity);
        var openDuration = entries.Values.Where(entry => entry.IsOpen).Min(entry => (int?)entry.Cell.Duration);
        if (openParity == 0 || openDuration == 0)
        {
            country.Fail(null, "counts by duration need mothers, at durations from 1. Add their rows.");
            return;
        }

        foreach (
            var year in entries
                .Where(pair => !_yearsWithGaps.ContainsKey((country, pair.Key.Year)))
                .OrderBy(pair => pair.Key)
                .GroupBy(pair => pair.Key.Year, pair => pair.Value.Cell)
        )
        {
            if (DurationFaults.Find(year.Key, [.. year], openParity) is var (cell, message))
            {
                country.Fail(
                    cell is { } shown
                        ? entries[(year.Key, shown.Age, shown.Parity.Children, shown.Duration)].Line
                        : null,
                    message
                );
                return;
            }

            var counts = new DurationCounts(year, new Parity(openParity), openDuration);
            country.LifeCourse.Durations.Add(new ObservedDurations(year.Key, counts, IsFromHistories: false));
        }
    }

    private readonly record struct Entry(DurationCell Cell, bool IsOpen, int Line);
}
