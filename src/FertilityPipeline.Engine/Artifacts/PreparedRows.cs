using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of a prepared country. A year holds each order in turn, and then all together.</summary>
internal static class PreparedRows
{
    public static TableSchema Table { get; } =
        new(
            "ingest",
            0,
            [
                Text("country"),
                Integer("year"),
                Text("order"),
                Integer("age"),
                Number("births"),
                Number("exposure"),
                Number("rate"),
                Number("intensity"),
                Text("flags"),
                Text("intensity_flags"),
                Number("rate_after_birthday"),
                Number("rate_before_birthday"),
            ]
        );

    /// <summary>The figures of durations and events. A country without any has no such table.</summary>
    public static TableSchema LifeCourse { get; } =
        new(
            "life_course",
            0,
            [
                Text("country"),
                Integer("year"),
                Text("declared"),
                Text("indicator"),
                Text("order"),
                Number("value"),
                Text("flags"),
            ]
        );

    public static void Save(JobContext job, CountryData country)
    {
        var rows = new Frame(Table);
        foreach (var year in country.Years.Where(year => !year.IsEmpty))
        {
            foreach (var order in country.OrdersAndAll)
            {
                AddOrder(rows, country.Code, year, order);
            }
        }

        job.Save(rows);
        if (country.Nowcast.Count > 0)
        {
            job.Save(NowcastRows.Of(country));
        }

        var figures = new Frame(LifeCourse);
        foreach (var (declared, key, figure) in country.LifeCourse.SelectMany(year => year))
        {
            figures.Add(
                country.Code,
                key.Year,
                declared,
                key.Indicator,
                key.Order,
                figure.Value,
                figure.Flags.ToText()
            );
        }

        if (figures.RowCount > 0)
        {
            job.Save(figures);
        }
    }

    /// <summary>Without the breaks among the job's settings, no measure can look from one year to another.</summary>
    public static CountryData ReadCountry(this JobContext job) => ReadCountry(job.Job.Country!, job.Settings, job.Read);

    public static CountryData ReadCountry(string code, Settings settings, Func<TableSchema, Frame> read)
    {
        var years = ReadYears(read(Table));
        var breaks = settings.All.ContainsKey(Settings.BreaksKey) ? settings.Options.Breaks : null;
        return new CountryData(
            code,
            years.FirstOrDefault()?.ByOrder.Length ?? 0,
            years,
            [.. ReadFigures(read(LifeCourse))],
            breaks
        ).With(NowcastRows.Read(read(NowcastRows.Table)));
    }

    public static List<YearData> ReadYears(Frame rows)
    {
        var years = rows.Integers("year");
        return
        [
            .. AgeRows
                .Starts(rows)
                .GroupBy(row => years[row]!.Value)
                .Select(year => ReadYear(rows, year.Key, [.. year])),
        ];
    }

    private static void AddOrder(Frame rows, string country, YearData year, BirthOrder? order)
    {
        var (data, label) = (year[order], OrderLabel.Of(order));
        var (flags, intensityFlags) = (
            year.FlagsOf(order).ToText(),
            order is null ? "" : year.IntensityOnlyFlags.ToText()
        );
        for (var i = 0; i < Ages.Count; i++)
        {
            var age = Ages.Youngest + i;
            rows.Add(
                country,
                year.Year,
                label,
                age,
                AgeRows.Known(data.Births, i),
                AgeRows.Known(data.Exposure, i),
                data.Rates?[age],
                data.Intensities?[age],
                flags,
                intensityFlags,
                data.Rates?.ByCohort?.Lower[i],
                data.Rates?.ByCohort?.Upper[i]
            );
        }
    }

    private static YearData ReadYear(Frame rows, int year, int[] starts)
    {
        var byOrder = Array.ConvertAll(starts[..^1], start => ReadOrder(rows, start));
        if (byOrder.Any(order => order.Exposure is not null))
        {
            // A parity that is blank at every age reads as having no exposure at all.
            byOrder =
            [
                .. byOrder.Select(order =>
                    order with
                    {
                        Exposure = order.Exposure ?? [.. Enumerable.Repeat(double.NaN, Ages.Count)],
                    }
                ),
            ];
        }

        var flags = rows.Text("flags");
        var rebuilt = FlagText.Parse(rows.Text("intensity_flags")[starts[0]]);
        return new YearData(
            year,
            ReadOrder(rows, starts[^1]),
            byOrder,
            FlagText.Parse(flags[starts[^1]]),
            FlagText.Parse(flags[starts[0]]) | rebuilt
        )
        {
            IntensityOnlyFlags = rebuilt,
        };
    }

    private static OrderData ReadOrder(Frame rows, int start)
    {
        double[]? Read(string column) => AgeRows.Values(rows, column, start);
        var byCohort = Read("rate_after_birthday") is { } lower
            ? new Triangles(lower, Read("rate_before_birthday")!)
            : null;
        return new OrderData(
            Read("births"),
            Read("exposure"),
            Read("rate") is { } rates ? new IncidenceSchedule(Ages.Youngest, rates) { ByCohort = byCohort } : null,
            Read("intensity") is { } intensities ? new IntensitySchedule(Ages.Youngest, intensities) : null
        );
    }

    private static IEnumerable<LifeCourseFigure> ReadFigures(Frame rows)
    {
        var (declared, values, flags) = (rows.Text("declared"), rows.Numbers("value"), rows.Text("flags"));
        return rows.FigureKeys()
            .Select(
                (key, row) =>
                    new LifeCourseFigure(declared[row], key, Figure.Stored(values[row], FlagText.Parse(flags[row])))
            );
    }
}
