using System.Text;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Durations;

/// <summary>Our own CSV of women and births by age reached, parity and years since the last birth.</summary>
internal sealed class DurationLayout : ILayout
{
    private static readonly string[] Required = ["year", "age", "parity", "duration", "births", "women"];

    public Recognition? Recognise(InputFile file, FileHead head)
    {
        var header = head.Lines.FirstOrDefault(line => line.Delimiter is not null && line.Has("duration") && Required.Count(line.Has) >= 4 && !line.Has("from_histories"));
        if (header is null)
        {
            return null;
        }

        var fault = Array.Find(Required, name => !header.Has(name)) is { } absent
                ? $"no column is named {absent}. Counts by duration have the columns country,year,age,parity,duration,births,women, where women are counted on 1 January."
            : !header.Has("country") && file.Country is null ? RecordTable.NoCountry
            : null;
        return fault is not null
            ? new Faulty(header.Number, fault, header.Has("country") ? null : file.Country)
            : new Readable("CSV of births by age, parity and duration", header, (stream, encoding, cells) => Read(header, stream, encoding, cells));
    }

    private static void Read(HeadLine header, Stream stream, Encoding encoding, FileCells cells)
    {
        var at = Required.ToDictionary(name => name, name => header.IndexOf(name)!.Value);
        var reader = new CountCells(header);
        var countries = new Dictionary<CountryCells, Dictionary<(int Year, int Age, int Parity, int Duration), Entry>>();
        new RecordTable(header, header.IndexOf("country"), cells.File.Country).Read(stream, encoding, cells, (row, country) =>
        {
            if (CountCells.Year(row, at["year"], country) is not { } year || !cells.KeepsYear(year)
                || reader.Label(row, at["age"], DurationCounts.OldestAge, country) is not var (age, _)
                || reader.Label(row, at["parity"], BirthHistory.MostBirths, country) is not var (parity, _)
                || (parity == 0 && CellWords.IsMissing(row[at["duration"]]) ? (0, false) : reader.Label(row, at["duration"], age, country)) is not var (duration, isOpen)
                || reader.Value(row, at["births"], country) is not { } births || reader.Value(row, at["women"], country) is not { } women
                || (header.IndexOf("entrants") is { } column ? reader.Value(row, column, country) : double.NaN) is not { } entrants)
            {
                return;
            }

            var entries = countries.GetValueOrDefault(country) ?? (countries[country] = []);
            var cell = new DurationCell(age, new Parity(parity), duration, women, births, double.IsNaN(entrants) ? null : entrants);
            if (!(births <= women) || entrants < women)
            {
                country.Fail(row.Line, "the row needs births and women, with no more births than women and no more women than entrants. Count a woman's second birth of a year under the next parity, at duration 0.");
            }
            else if (!entries.TryAdd((year, age, parity, duration), new Entry(cell, isOpen && parity > 0, row.Line)))
            {
                country.Fail(row.Line, Invariant($"duplicate cell: it is also on line {entries[(year, age, parity, duration)].Line}. Keep one of the rows, or add them up."));
            }
        });
        reader.FailAmbiguousNumbers();
        foreach (var (country, entries) in countries.Where(pair => pair.Key.Problems.Count == 0))
        {
            var openParity = entries.Keys.Max(key => key.Parity);
            var openDuration = entries.Values.Where(entry => entry.IsOpen).Min(entry => (int?)entry.Cell.Duration);
            if (openParity == 0 || openDuration == 0)
            {
                country.Fail(null, "counts by duration need mothers, at durations from 1. Add their rows.");
                continue;
            }

            foreach (var year in entries.OrderBy(pair => pair.Key).GroupBy(pair => pair.Key.Year, pair => pair.Value.Cell))
            {
                if (DurationFaults.Find(year.Key, [.. year], openParity) is var (cell, message))
                {
                    country.Fail(cell is { } shown ? entries[(year.Key, shown.Age, shown.Parity.Children, shown.Duration)].Line : null, message);
                    break;
                }

                country.LifeCourse.Durations.Add(new ObservedDurations(year.Key, new DurationCounts(year, new Parity(openParity), openDuration), IsFromHistories: false));
            }
        }
    }

    private readonly record struct Entry(DurationCell Cell, bool IsOpen, int Line);
}
