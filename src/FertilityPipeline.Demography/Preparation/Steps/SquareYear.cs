using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>One year's observations as schedules of single ages in Lexis squares, whatever form they came in.</summary>
internal sealed class SquareYear
{
    private readonly LexisShapes _shapes;
    private readonly PreparationLog _log;
    private readonly Dictionary<bool, Triangles[]> _ratesByCohort = [];

    public SquareYear(
        int year,
        IEnumerable<ObservedSchedule> plain,
        LexisShapes shapes,
        PreparationLog log,
        bool hasFertility
    )
    {
        (Year, Schedules, _shapes, _log) = (year, [.. plain], shapes, log);
        if (!hasFertility)
        {
            return;
        }

        var women = Women(byOrder: false);
        var parities = Women(byOrder: true);
        var weights = women ?? (parities is null ? null : new Shaped([Sum(parities.Squares)], null, []));
        foreach (var quantity in new[] { Quantity.Births, Quantity.Rate, Quantity.Intensity })
        {
            var orders = Fertility(quantity, byOrder: true, quantity == Quantity.Births ? weights : null, null);
            var all = Fertility(
                quantity,
                byOrder: false,
                quantity == Quantity.Births ? weights : null,
                orders is null ? null : Sum(orders.Squares)
            );
            if (quantity == Quantity.Births && all?.Parts is [var byCohort])
            {
                RateChecks.CheckTriangles(year, byCohort, log);
            }

            if (
                quantity == Quantity.Births
                && all is not null
                && women is not null
                && all.Tables.Count + women.Tables.Count > 0
            )
            {
                RefuseBirthsWithoutWomen(all.Squares[0], women.Squares[0]);
            }
        }
    }

    public int Year { get; }

    public List<ObservedSchedule> Schedules { get; }

    /// <summary>Whether its exposure comes from the women on its 1 January and the next.</summary>
    public bool UsesJanuaries { get; private set; }

    /// <summary>Gives the year's rates what each cohort had of them.</summary>
    public YearData WithCohorts(YearData year)
    {
        if (_ratesByCohort.Count == 0)
        {
            return year;
        }

        static OrderData With(OrderData data, Triangles? parts) =>
            data.Rates is { } rates && parts is not null
                ? data with
                {
                    Rates = new IncidenceSchedule(Ages.Youngest, rates.Values) { ByCohort = parts },
                }
                : data;
        var (orders, open) = (_ratesByCohort.GetValueOrDefault(true), year.ByOrder.Length - 1);
        return year with
        {
            All = With(year.All, _ratesByCohort.GetValueOrDefault(false)?[0]),
            ByOrder =
            [
                .. year.ByOrder.Select(
                    (data, index) =>
                        With(data, index < open ? orders?[index] : orders?[open..].Aggregate((x, y) => x + y))
                ),
            ],
        };
    }

    private static double[] Sum(double[][] parts) =>
        [.. Enumerable.Range(0, Ages.Count).Select(age => parts.Sum(part => double.IsNaN(part[age]) ? 0 : part[age]))];

    /// <summary>Triangles beside squares may be of another vintage, or the squares may have been corrected.</summary>
    private static bool Agree(double[][] squares, double[][] others, Quantity quantity) =>
        squares.Length == others.Length
        && squares
            .SelectMany(order => order)
            .Zip(others.SelectMany(order => order))
            .All(pair =>
                !(
                    Math.Abs(pair.First - pair.Second)
                    > (quantity == Quantity.Rate ? 1e-4 + (0.02 * pair.First) : 1 + (0.002 * pair.First))
                )
            );

    private Shaped? Women(bool byOrder)
    {
        if (Take(Quantity.Exposure, byOrder, null, null) is { } exposure)
        {
            return exposure;
        }

        var midYear = _shapes.Squares(Measure.MidYearPopulation, Year, byOrder);
        if ((midYear ?? _shapes.BetweenJanuaries(Year, byOrder)) is not { } women)
        {
            return null;
        }

        UsesJanuaries |= midYear is null;
        if (women.Parts is [var halves])
        {
            ExposureJumps.CheckJanuaries(Year, halves, _log);
        }

        _log.Step(
            Year,
            byOrder,
            Flag.ExposureFromPopulation,
            midYear is null
                ? "The exposure is the mean of the women on 1 January of this year and the next."
                : "The exposure is the number of women at mid-year."
        );
        return Add(Quantity.Exposure, byOrder, women);
    }

    private Shaped? Fertility(Quantity quantity, bool byOrder, Shaped? women, double[]? pattern)
    {
        var shaped = Take(quantity, byOrder, women, pattern);
        var parts =
            quantity == Quantity.Rate ? shaped?.Parts
            : women?.Parts is [var exposure] ? shaped?.Parts?.Select(births => births.Over(exposure)).ToArray()
            : null;
        if (parts is not null)
        {
            _ratesByCohort[byOrder] = parts;
            _log.Note(
                Year,
                "cohorts_direct",
                Severity.Info,
                "Cohorts take their own rates from the input, not the mean of two years' squares."
            );
        }

        return shaped;
    }

    /// <summary>Squares win over other shapes, which then serve the cohorts alone.</summary>
    private Shaped? Take(Quantity quantity, bool byOrder, Shaped? women, double[]? pattern)
    {
        double[][] plain =
        [
            .. Schedules
                .Where(schedule => schedule.Quantity == quantity && schedule.Order is not null == byOrder)
                .Select(schedule => schedule.Values),
        ];
        var squares =
            plain.Length > 0
                ? new Shaped(plain, null, [])
                : Add(quantity, byOrder, _shapes.Squares((Measure)quantity, Year, byOrder, women?.Squares[0], pattern));
        var byCohort = _shapes.ByCohort((Measure)quantity, Year, byOrder, women);
        if (squares is null && byCohort is not null)
        {
            _log.Step(
                Year,
                byOrder,
                Flag.LexisConverted,
                Invariant(
                    $"The {MeasureNames.Of((Measure)quantity, byOrder)} are turned from "
                        + $"{byCohort.Origin} into squares of completed age."
                )
            );
            return Add(quantity, byOrder, byCohort);
        }

        return squares is not null && byCohort is not null && Agree(squares.Squares, byCohort.Squares, quantity)
            ? squares with
            {
                Parts = byCohort.Parts,
            }
            : squares;
    }

    private Shaped? Add(Quantity quantity, bool byOrder, Shaped? shaped)
    {
        foreach (var table in shaped?.Tables ?? [])
        {
            table.Record(_log, Year);
        }

        Schedules.AddRange(
            (shaped?.Squares ?? []).Select(
                (values, index) =>
                    new ObservedSchedule(
                        quantity,
                        Year,
                        byOrder ? BirthOrder.At(index, shaped!.Squares.Length) : null,
                        values
                    )
            )
        );
        return shaped;
    }

    private void RefuseBirthsWithoutWomen(double[] births, double[] women)
    {
        if (
            Enumerable.Range(0, Ages.Count).FirstOrDefault(index => births[index] > 0 && women[index] == 0, -1)
            is >= 0
                and var index
        )
        {
            throw new BadCountryException(
                Invariant(
                    $"Births with no women: {Year} has {births[index]:G10} births at age {Ages.Youngest + index}, "
                        + $"but the exposure is 0. Give the women, or declare a correction."
                )
            );
        }
    }
}
