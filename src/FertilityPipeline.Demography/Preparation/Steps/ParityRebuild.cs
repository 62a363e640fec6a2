using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Gives parity exposures to years that have rates by order and no intensities. Where some years have their own, only
/// later ones are rebuilt, and from the last of those: two ways of counting would meet in a step that the smoother
/// takes for tempo.
/// </summary>
internal sealed class ParityRebuild(
    int orders,
    IEnumerable<RawTable> censuses,
    IAnalysisOptions options,
    PreparationLog log
)
{
    /// <summary>How far below zero a share may come out by rounding and the like.</summary>
    private const double Slack = 0.002;

    /// <summary>Without exposures, a share under this stands for too few women to give an intensity.</summary>
    private const double LeastShare = 1e-4;

    private readonly List<RawTable> _censuses = [.. censuses];
    private readonly List<(int Year, Flag Flags)> _past = [];
    private string _start = "";

    /// <summary>The first year of the running series, if the births before it are assumed.</summary>
    private int? _assumedBefore;

    /// <param name="years">In order, with their flags.</param>
    /// <param name="prepare">Prepares a year again, with more schedules.</param>
    public List<YearData> Apply(List<YearData> years, Func<int, IEnumerable<ObservedSchedule>, YearData> prepare)
    {
        var supplied = years.FindLast(year => year.Has(Needs.Intensities, null));
        var result = years.ToDictionary(year => year.Year);
        var cohorts = new ParityReconstruction(Math.Max(2, orders));
        foreach (
            var year in years.Where(year =>
                orders > 1 && !(year.Year <= supplied?.Year) && year.Has(Needs.RatesByOrder, null)
            )
        )
        {
            IncidenceSchedule[] rates = [.. year.ByOrder.Select(order => order.Rates!)];
            if (_past.Count == 0 || _past[^1].Year != year.Year - 1)
            {
                Restart(cohorts, year.Year, rates, supplied);
            }

            if (!cohorts.IsReady)
            {
                StartFromCensus(cohorts, year, rates);
            }

            // A census that is still to come starts the series, or the assumed parities would meet it in a step.
            if (
                !cohorts.IsReady
                && _past.Count == 0
                && options.AssumeStart
                && !_censuses.Exists(census => census.Year >= year.Year)
            )
            {
                AssumedStart.Live(cohorts, year, years);
                _assumedBefore = year.Year;
            }

            var isReady = cohorts.IsReady;
            var shares = cohorts.Advance(rates);
            _past.Add((year.Year, year.ParityFlags));
            if (isReady && !year.HasParityExposures)
            {
                result[year.Year] = Flagged(prepare(year.Year, Schedules(year, shares)), year, cohorts.Excess);
            }
        }

        foreach (var census in _censuses)
        {
            log.Note(
                census.Year,
                "census_unused",
                Severity.Warning,
                Invariant(
                    $"The census of {census.Date:yyyy-MM-dd} is not used. One starts a series only if that year or "
                        + $"the next has rates by order, and parities are not known otherwise by then or later."
                )
            );
        }

        return [.. years.Select(year => result[year.Year])];
    }

    private static IEnumerable<ObservedSchedule> Schedules(YearData year, double[][] shares) =>
        shares.Select(
            (share, index) =>
            {
                var order = BirthOrder.At(index, shares.Length);
                return year.All.Exposure is { } women && year[order].Births is not null
                    ? new ObservedSchedule(
                        Quantity.Exposure,
                        year.Year,
                        order,
                        [.. share.Zip(women, (part, all) => part * all)]
                    )
                    : new ObservedSchedule(
                        Quantity.Intensity,
                        year.Year,
                        order,
                        [
                            .. share.Select(
                                (part, age) => part < LeastShare ? 0 : year[order].Rates![Ages.Youngest + age] / part
                            ),
                        ]
                    );
            }
        );

    private void Restart(ParityReconstruction cohorts, int year, IncidenceSchedule[] rates, YearData? supplied)
    {
        cohorts.Forget();
        _past.Clear();
        _assumedBefore = null;
        _start = Invariant($"since {year}");
        if (supplied is { HasParityExposures: true } && supplied.Year == year - 1)
        {
            cohorts.StartFrom(supplied.ParityDistributionAt, -0.5, rates);
            _past.Add((supplied.Year, supplied.ParityFlags));
            _start = Invariant($"since the parity exposures of {supplied.Year}");
        }
    }

    private void StartFromCensus(ParityReconstruction cohorts, YearData data, IncidenceSchedule[] rates)
    {
        var year = data.Year;
        double YearsAfter(RawTable census) =>
            census.Year
            - year
            + ((census.Date!.Value.DayOfYear - 1) / (DateTime.IsLeapYear(census.Year) ? 366.0 : 365));
        if (
            _censuses
                .Where(census => census.OrderCount >= orders && Math.Abs(YearsAfter(census)) < 1)
                .MinBy(census => Math.Abs(YearsAfter(census)))
            is not { } nearest
        )
        {
            return;
        }

        var shares = new CensusShares(nearest, data);
        cohorts.StartFrom(shares.At, YearsAfter(nearest), rates);
        _censuses.Remove(nearest);
        _start = Invariant($"since the census of {nearest.Date:yyyy-MM-dd}");
        var fault = shares.Fault();
        _past.Add((year, shares.Table.Flags | (fault is null ? Flag.None : Flag.Implausible)));
        if (fault is not null)
        {
            log.Note(
                year,
                ParityChecks.Name,
                Severity.Warning,
                $"{fault} in the census. Check its parities, and their units."
            );
        }

        shares.Table.Note(log, year);
        if (!cohorts.IsReady)
        {
            log.Note(
                year,
                "census_incomplete",
                Severity.Warning,
                Invariant(
                    $"The census of {nearest.Date:yyyy-MM-dd} has no women at some age from 15 to 44, "
                        + $"so parities are known only once those cohorts are 45."
                )
            );
        }
    }

    /// <summary>
    /// The flags of the years that its cohorts lived through go on what rests on the parities, not on its own rates.
    /// </summary>
    private YearData Flagged(YearData rebuilt, YearData before, double excess)
    {
        var lived = _past.FindAll(past => past.Year > rebuilt.Year - ParityReconstruction.YearsNeeded);
        var flags = lived.Aggregate(Flag.ParityRebuilt, (all, past) =>
            all | (past.Flags & ~(Flag.Break | Flag.SparseData))
        );
        log.Note(
            rebuilt.Year,
            Flag.ParityRebuilt.ToText(),
            Severity.Info,
            $"The shares of women by parity are rebuilt from each cohort's births {_start}."
        );
        if (rebuilt.Year < _assumedBefore + ParityReconstruction.YearsNeeded - 1)
        {
            flags |= Flag.ParityAssumed;
            log.Note(
                rebuilt.Year,
                Flag.ParityAssumed.ToText(),
                Severity.Info,
                Invariant($"The births by order before {_assumedBefore} are assumed, as {OptionKeys.AssumeStart} asks.")
            );
        }

        flags |= options.IsPart ? Flag.OpenPopulation : Flag.None;
        if (
            options.Breaks.Where(year => year > lived[0].Year && year <= rebuilt.Year).ToList() is
            { Count: > 0 } crossed
        )
        {
            log.Note(
                rebuilt.Year,
                "parity_across_break",
                Severity.Warning,
                Invariant(
                    $"The rebuilt parities add up births from both sides of the break of {YearRanges.Of(crossed)}."
                )
            );
        }

        if (excess > Slack)
        {
            flags |= Flag.Implausible;
            log.Note(
                rebuilt.Year,
                "impossible_parity",
                Severity.Warning,
                Invariant(
                    $"A cohort has {excess:0.000} more births of an order than women who could have them, so a rebuilt "
                        + $"share is set to 0. Check that orders count all earlier births, and the population."
                )
            );
        }

        return rebuilt with
        {
            ParityFlags = rebuilt.ParityFlags | flags,
            IntensityOnlyFlags = (rebuilt.ParityFlags | flags) & ~before.ParityFlags,
        };
    }
}
