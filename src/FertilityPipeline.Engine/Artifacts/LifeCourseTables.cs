using FertilityPipeline.Engine.Jobs;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>How events and counts by duration are stored. A country without them has none of these tables.</summary>
internal static class LifeCourseTables
{
    private static readonly TableSchema Events = new(
        "events",
        0,
        [
            Text("country"),
            Text("event"),
            Text("sex"),
            Integer("year"),
            Text("quantity"),
            Integer("age"),
            Number("value"),
            Integer("from_histories"),
        ]
    );

    private static readonly TableSchema Durations = new(
        "durations",
        0,
        [
            Text("country"),
            Integer("year"),
            Integer("age"),
            Integer("parity"),
            Integer("duration"),
            Number("women"),
            Number("births"),
            Number("entrants"),
            Integer("open_parity", isNullable: true),
            Integer("open_duration", isNullable: true),
            Integer("from_histories"),
        ]
    );

    private static readonly TableSchema HistoryYears = new(
        "history_years",
        0,
        [Text("country"), Integer("year"), Integer("is_whole")]
    );

    private static readonly TableSchema Draws = new(
        "survey_draws",
        0,
        [
            Text("country"),
            Integer("draw"),
            Integer("year"),
            Integer("parity"),
            Integer("age"),
            Number("births"),
            Number("exposure"),
        ]
    );

    public static IEnumerable<Frame> Frames(string country, LifeCourseObservations observations)
    {
        Frame events = new(Events),
            durations = new(Durations),
            years = new(HistoryYears);
        foreach (var series in observations.Events)
        {
            var (sex, quantity) = (
                series.Sex.ToString().ToLowerInvariant(),
                series.Quantity.ToString().ToLowerInvariant()
            );
            for (var i = 0; i < series.Values.Length; i++)
            {
                events.Add(
                    country,
                    series.Event,
                    sex,
                    series.Year,
                    quantity,
                    series.FirstAge + i,
                    series.Values[i],
                    series.IsFromHistories ? 1 : 0
                );
            }
        }

        foreach (var (year, counts, isFromHistories) in observations.Durations)
        {
            foreach (var cell in counts.Cells)
            {
                durations.Add(
                    country,
                    year,
                    cell.Age,
                    cell.Parity.Children,
                    cell.Duration,
                    cell.Women,
                    cell.Births,
                    cell.Entrants,
                    counts.OpenParity?.Children,
                    counts.OpenDuration,
                    isFromHistories ? 1 : 0
                );
            }
        }

        observations.HistoryYears.ForEach(year => years.Add(country, year.Year, year.IsWhole ? 1 : 0));
        return new[] { events, durations, years, FrameOf(country, observations.Draws) }.Where(rows =>
            rows.RowCount > 0
        );
    }

    public static LifeCourseObservations Read(Func<TableSchema, Frame> read) =>
        new(ReadEvents(read(Events)), ReadDurations(read(Durations)), ReadYears(read(HistoryYears)))
        {
            Draws = ReadDraws(read(Draws)),
        };

    public static void AddTo(ContentKey key, LifeCourseObservations observations)
    {
        foreach (var series in observations.Events)
        {
            key.Add(series.Event);
            key.Add([
                (int)series.Sex,
                series.Year,
                (int)series.Quantity,
                series.IsFromHistories ? 1 : 0,
                series.FirstAge,
                series.Values.Length,
                .. series.Values,
            ]);
        }

        foreach (var (year, counts, isFromHistories) in observations.Durations)
        {
            key.Add(
                Invariant(
                    $"durations {year} {counts.OpenParity?.Children} {counts.OpenDuration} "
                        + $"{isFromHistories} {counts.Cells.Count}"
                )
            );
            key.Add([
                .. counts.Cells.SelectMany(cell =>
                    new[]
                    {
                        cell.Age,
                        cell.Parity.Children,
                        cell.Duration,
                        cell.Women,
                        cell.Births,
                        cell.Entrants ?? -1,
                    }
                ),
            ]);
        }

        observations.HistoryYears.ForEach(year => key.Add(Invariant($"histories {year.Year} {year.IsWhole}")));
        observations.Draws.ForEach(draw =>
            key.Add([draw.Draw, draw.Year, draw.Parity, .. draw.Births, .. draw.Exposure])
        );
    }

    private static Frame FrameOf(string country, List<SurveyDraw> draws)
    {
        var rows = new Frame(Draws);
        foreach (var (draw, year, parity, births, exposure) in draws)
        {
            for (var i = 0; i < Ages.Count; i++)
            {
                rows.Add(country, draw, year, parity, Ages.Youngest + i, births[i], exposure[i]);
            }
        }

        return rows;
    }

    private static List<SurveyDraw> ReadDraws(Frame rows) =>
        [
            .. AgeRows
                .Starts(rows)
                .Select(row => new SurveyDraw(
                    Whole(rows, "draw", row),
                    Whole(rows, "year", row),
                    Whole(rows, "parity", row),
                    AgeRows.Values(rows, "births", row)!,
                    AgeRows.Values(rows, "exposure", row)!
                )),
        ];

    private static int Whole(Frame rows, string column, int row) => rows.Integers(column)[row]!.Value;

    private static List<ObservedEvents> ReadEvents(Frame rows) =>
        [
            .. Enumerable
                .Range(0, rows.RowCount)
                .GroupBy(row =>
                    (
                        Event: rows.Text("event")[row],
                        Sex: rows.Text("sex")[row],
                        Year: Whole(rows, "year", row),
                        Quantity: rows.Text("quantity")[row]
                    )
                )
                .Select(series => new ObservedEvents(
                    series.Key.Event,
                    Enum.Parse<Sex>(series.Key.Sex, ignoreCase: true),
                    series.Key.Year,
                    Enum.Parse<EventQuantity>(series.Key.Quantity, ignoreCase: true),
                    Whole(rows, "age", series.First()),
                    [.. series.Select(row => rows.Numbers("value")[row]!.Value)],
                    Whole(rows, "from_histories", series.First()) == 1
                )),
        ];

    private static List<ObservedDurations> ReadDurations(Frame rows) =>
        [
            .. Enumerable
                .Range(0, rows.RowCount)
                .GroupBy(row => Whole(rows, "year", row))
                .Select(year =>
                {
                    var cells = year.Select(row => new DurationCell(
                        Whole(rows, "age", row),
                        new Parity(Whole(rows, "parity", row)),
                        Whole(rows, "duration", row),
                        rows.Numbers("women")[row]!.Value,
                        rows.Numbers("births")[row]!.Value,
                        rows.Numbers("entrants")[row]
                    ));
                    var counts = new DurationCounts(
                        cells,
                        rows.Integers("open_parity")[year.First()] is { } open ? new Parity(open) : null,
                        rows.Integers("open_duration")[year.First()]
                    );
                    return new ObservedDurations(year.Key, counts, Whole(rows, "from_histories", year.First()) == 1);
                }),
        ];

    private static List<HistoryYear> ReadYears(Frame rows) =>
        [
            .. Enumerable
                .Range(0, rows.RowCount)
                .Select(row => new HistoryYear(Whole(rows, "year", row), Whole(rows, "is_whole", row) == 1)),
        ];
}
