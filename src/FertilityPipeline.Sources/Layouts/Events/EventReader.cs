using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Events;

/// <summary>Gathers a table's events into a schedule for each country, event, sex, quantity and year.</summary>
internal sealed class EventReader(EventTable table, FileCells cells)
{
    /// <summary>These schedules have three times the ages of those of births.</summary>
    private const int MostSchedules = InputLimits.SchedulesPerFile / 4;

    /// <summary>Death rates are blank past some such age, once nobody is left.</summary>
    private const int OldestAgeThatIsReached = 95;

    private readonly int _yearColumn = table.Records.Header.IndexOf("year")!.Value;
    private readonly int _ageColumn = table.Records.Header.IndexOf("age")!.Value;
    private readonly int? _eventColumn = table.Records.Header.IndexOf("event");
    private readonly int? _sexColumn = table.Records.Header.IndexOf("sex");
    private readonly Dictionary<Series, SortedDictionary<int, AgeValues>> _series = [];
    private int _schedules;

    public void Read(Rows rows)
    {
        table.Records.Read(rows, cells, ReadRow);
        foreach (var (series, years) in _series.Where(pair => pair.Key.Country.Problems.Count == 0))
        {
            var firstAge = years.Values.Min(values => values.First);
            var oldest = years.Values.Max(values => values.Last);
            foreach (var (year, values) in years)
            {
                var lastAge = values.OpenAge ?? (table.EndsOpen ? values.Last + 1 : oldest);
                Deliver(series, year, values, firstAge, lastAge);
            }
        }
    }

    /// <summary>
    /// The dead are not exposed, so all who are counted are at risk, and a death rate is of the first kind.
    /// </summary>
    private static EventQuantity QuantityOf(string name, EventColumn column) =>
        (name, column.Quantity) switch
        {
            (ObservedEvents.Death, EventQuantity.Exposure) => EventQuantity.AtRisk,
            (ObservedEvents.Death, EventQuantity.Rate) => EventQuantity.Intensity,
            _ => column.Quantity,
        };

    private static void Deliver(Series series, int year, AgeValues values, int firstAge, int lastAge)
    {
        var country = series.Country;
        var given = Enumerable.Range(firstAge, lastAge - firstAge + 1).Select(values.At).ToList();
        if (given.IndexOf(null) is >= 0 and var absent)
        {
            country.Fail(
                values.LastLine,
                Invariant(
                    $"{year} has no row for age {firstAge + absent}, so the file is cut off or has lost rows. "
                        + $"Give every age in every year."
                )
            );
            return;
        }

        if (values.Last > lastAge)
        {
            country.Fail(
                values.LastLine,
                Invariant($"{year} has ages above its open age of {lastAge}+. Keep either those or the open age.")
            );
            return;
        }

        double[] numbers = [.. given.Select(value => value!.Value)];
        var blank = Array.FindIndex(numbers, double.IsNaN);
        var nobodyIsLeft =
            series is { Event: ObservedEvents.Death, Quantity: EventQuantity.Intensity }
            && firstAge + blank > OldestAgeThatIsReached;
        if (blank < 0 || nobodyIsLeft)
        {
            country.LifeCourse.Events.Add(
                new ObservedEvents(
                    series.Event,
                    series.Sex,
                    year,
                    series.Quantity,
                    firstAge,
                    blank < 0 ? numbers : numbers[..blank]
                )
            );
        }
        else if (!Array.TrueForAll(numbers, double.IsNaN))
        {
            country.Warn(
                year,
                "missing_values",
                Invariant(
                    $"The values for {series.Event} in {country.File.ShortName} are left out: "
                        + $"one at age {firstAge + blank} is missing."
                )
            );
        }
    }

    private void ReadRow(CountryRow row)
    {
        if (
            row.Year(_yearColumn) is not { } year
            || !cells.KeepsYear(year)
            || row.SingleOrOpen(_ageColumn, InputLimits.OldestAge) is not { } age
            || (table.Event ?? EventOf(row)) is not { } name
            || SexOf(row) is not { } sex
        )
        {
            return;
        }

        foreach (var column in table.Columns)
        {
            var values = ScheduleOf(
                new Series(row.Country, name, column.Sex ?? sex, QuantityOf(name, column)),
                year,
                row.Line
            );
            if (
                row.Value(column.Index, ValueSort.Of(column.Quantity)) is { } value
                && !values.TryAdd(age, value, row.Line)
            )
            {
                row.Fail(
                    Invariant(
                        $"duplicate cell: age {age.First} of {year} is given twice. "
                            + $"Keep one of the rows, or add them up."
                    )
                );
            }
        }
    }

    private AgeValues ScheduleOf(Series series, int year, int line)
    {
        var years = _series.GetValueOrDefault(series) ?? (_series[series] = []);
        if (years.TryGetValue(year, out var values))
        {
            return values;
        }

        if (++_schedules > MostSchedules)
        {
            throw cells.File.Refusal(
                line,
                Invariant($"holds more than the limit of {MostSchedules:N0} schedules. Split it by country.")
            );
        }

        return years[year] = new AgeValues();
    }

    private string? EventOf(CountryRow row)
    {
        var written = row[_eventColumn!.Value].Text;
        var name = CellText.Name(written).Replace(' ', '_').Replace('-', '_');
        if (name.Length is 0 or > 64 || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_'))
        {
            row.Fail(
                $"{CellText.Quote(written)} cannot name an event. "
                    + "Use up to 64 letters, digits and '_', such as death or first_marriage."
            );
            return null;
        }

        return name switch
        {
            "deaths" => ObservedEvents.Death,
            "first_marriages" or "first_union" => ObservedEvents.FirstMarriage,
            _ => name,
        };
    }

    private Sex? SexOf(CountryRow row)
    {
        if (_sexColumn is not { } column)
        {
            return Sex.Any;
        }

        var sex = Labels.SexOf(row[column]);
        if (sex is null)
        {
            row.Fail($"the sex {CellText.Quote(row[column].Text)} is unknown. Write female, male or total.");
        }

        return sex;
    }

    private readonly record struct Series(CountryCells Country, string Event, Sex Sex, EventQuantity Quantity);

    private sealed class AgeValues
    {
        private readonly double?[] _values = new double?[InputLimits.OldestAge + 2];

        public int First { get; private set; } = int.MaxValue;

        public int Last { get; private set; }

        public int? OpenAge { get; private set; }

        public int LastLine { get; private set; }

        /// <summary>Null where there is no row, and NaN where its value is missing.</summary>
        public double? At(int age) => _values[age];

        public bool TryAdd(Band ages, double value, int line)
        {
            var age = ages.First;
            var isNew = _values[age] is null;
            _values[age] = value;
            First = Math.Min(First, age);
            Last = Math.Max(Last, age);
            LastLine = line;
            OpenAge = ages.IsOpen ? Math.Min(age, OpenAge ?? age) : OpenAge;
            return isNew;
        }
    }
}
