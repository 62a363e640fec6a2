using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Events;

/// <summary>A column of values. Without a <c>Sex</c>, it is of the row's.</summary>
internal sealed record EventColumn(int Index, EventQuantity Quantity, Sex? Sex = null);

/// <summary>A table with a year and an age on each row, of one event or, with a column for it, of several.</summary>
/// <param name="Table">Its header and countries.</param>
/// <param name="Event">Null if a column names each row's.</param>
/// <param name="Columns">Its values.</param>
/// <param name="EndsOpen">Whether its publisher ends every year with an open age, so that a year without one is cut off.</param>
internal sealed record EventTable(RecordTable Table, string? Event, EventColumn[] Columns, bool EndsOpen)
{
    public void Read(Stream stream, Encoding encoding, FileCells cells)
    {
        var header = Table.Header;
        var (yearColumn, ageColumn, eventColumn, sexColumn) = (header.IndexOf("year")!.Value, header.IndexOf("age")!.Value, header.IndexOf("event"), header.IndexOf("sex"));
        var reader = new CountCells(header);
        var series = new Dictionary<(CountryCells Country, string Event, Sex Sex, EventQuantity Quantity), SortedDictionary<int, AgeValues>>();
        var schedules = 0;
        Table.Read(stream, encoding, cells, (row, country) =>
        {
            if (CountCells.Year(row, yearColumn, country) is not { } year || !cells.KeepsYear(year)
                || reader.Label(row, ageColumn, InputLimits.OldestAge, country) is not var (age, isOpen)
                || (Event ?? EventOf(row, eventColumn!.Value, country)) is not { } name
                || (sexColumn is { } sexAt ? SexOf(row, sexAt, country) : Sex.Any) is not { } sex)
            {
                return;
            }

            foreach (var column in Columns)
            {
                // The dead are not exposed, so all who are counted are at risk, and a death rate is of the first kind.
                var quantity = (name, column.Quantity) switch
                {
                    (ObservedEvents.Death, EventQuantity.Exposure) => EventQuantity.AtRisk,
                    (ObservedEvents.Death, EventQuantity.Rate) => EventQuantity.Intensity,
                    _ => column.Quantity,
                };
                var key = (country, name, column.Sex ?? sex, quantity);
                var years = series.GetValueOrDefault(key) ?? (series[key] = []);
                if (!years.TryGetValue(year, out var values))
                {
                    years[year] = values = ++schedules <= InputLimits.SchedulesPerFile / 4 ? new AgeValues()
                        : throw cells.File.Refusal(row.Line, Invariant($"holds more than the limit of {InputLimits.SchedulesPerFile / 4:N0} schedules. Split it by country."));
                }

                if (reader.Value(row, column.Index, country) is { } value && !values.TryAdd(age, isOpen, value, row.Line))
                {
                    country.Fail(row.Line, Invariant($"duplicate cell: age {age} of {year} is given twice. Keep one of the rows, or add them up."));
                }
            }
        });
        reader.FailAmbiguousNumbers();
        foreach (var ((country, name, sex, quantity), years) in series.Where(pair => pair.Key.Country.Problems.Count == 0))
        {
            Deliver(country, new ObservedEvents(name, sex, 0, quantity, years.Values.Min(values => values.First), []), years);
        }
    }

    private static string? EventOf(Rows row, int column, CountryCells country)
    {
        var name = CellText.Name(row[column]).Replace(' ', '_').Replace('-', '_');
        if (name.Length is 0 or > 64 || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_'))
        {
            country.Fail(row.Line, $"{CellText.Quote(row[column])} cannot name an event. Use up to 64 letters, digits and '_', such as death or first_marriage.");
            return null;
        }

        return name is "deaths" ? ObservedEvents.Death : name is "first_marriages" or "first_union" ? ObservedEvents.FirstMarriage : name;
    }

    private static Sex? SexOf(Rows row, int column, CountryCells country)
    {
        Sex? sex = CellText.Name(row[column]) switch
        {
            "f" or "female" or "females" or "women" => Sex.Female,
            "m" or "male" or "males" or "men" => Sex.Male,
            "t" or "total" or "both" or "all" => Sex.Total,
            _ => null,
        };
        if (sex is null)
        {
            country.Fail(row.Line, $"the sex {CellText.Quote(row[column])} is unknown. Write female, male or total.");
        }

        return sex;
    }

    private void Deliver(CountryCells country, ObservedEvents series, SortedDictionary<int, AgeValues> years)
    {
        var oldest = years.Values.Max(values => values.Last);
        foreach (var (year, values) in years)
        {
            var last = values.OpenAge ?? (EndsOpen ? values.Last + 1 : oldest);
            var ages = Enumerable.Range(series.FirstAge, last - series.FirstAge + 1).ToList();
            var given = ages.ConvertAll(values.At);

            // Rates are blank at the highest ages once nobody is left.
            var known = series.Event == ObservedEvents.Death && series.Quantity == EventQuantity.Intensity && given.FindIndex(value => value is double.NaN) + series.FirstAge is > 95 and var blank
                ? given[..(blank - series.FirstAge)]
                : given;
            if (given.IndexOf(null) is >= 0 and var absent)
            {
                country.Fail(values.LastLine, Invariant($"{year} has no row for age {ages[absent]}, so the file is cut off or has lost rows. Give every age in every year."));
            }
            else if (values.Last > last)
            {
                country.Fail(values.LastLine, Invariant($"{year} has ages above its open age of {last}+. Keep either those or the open age."));
            }
            else if (known.IndexOf(double.NaN) is not (>= 0 and var missing))
            {
                country.LifeCourse.Events.Add(series with { Year = year, Values = [.. known.Select(value => value!.Value)] });
            }
            else if (known.Exists(value => value is not double.NaN))
            {
                country.Warn(year, "missing_values", Invariant($"The values for {series.Event} in {country.File.ShortName} are left out: one at age {ages[missing]} is missing."));
            }
        }
    }

    private sealed class AgeValues
    {
        private readonly double?[] values = new double?[InputLimits.OldestAge + 2];

        public int First { get; private set; } = int.MaxValue;

        public int Last { get; private set; }

        public int? OpenAge { get; private set; }

        public int LastLine { get; private set; }

        public double? At(int age) => values[age];

        public bool TryAdd(int age, bool isOpen, double value, int line)
        {
            var isNew = values[age] is null;
            (values[age], First, Last, LastLine) = (value, Math.Min(First, age), Math.Max(Last, age), line);
            OpenAge = isOpen ? Math.Min(age, OpenAge ?? age) : OpenAge;
            return isNew;
        }
    }
}
