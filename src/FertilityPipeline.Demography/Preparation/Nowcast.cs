using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>The births or the TFR of a year that has only monthly counts.</summary>
/// <param name="Year">The calendar year.</param>
/// <param name="Months">How many of its months are counted.</param>
/// <param name="IsTfr">False for births.</param>
/// <param name="Figure">The estimate.</param>
/// <param name="Error">Its mean absolute log error, which sets its interval.</param>
internal sealed record NowcastFigure(int Year, int Months, bool IsTfr, Figure Figure, double? Error);

/// <summary>Estimates each year after the last annual one from monthly counts.</summary>
internal sealed class Nowcast(CountryData country, CountryObservations observations, IAnalysisOptions options)
{
    /// <summary>
    /// Monthly and annual births that differ by more than this share do not count the same population.
    /// </summary>
    private const double MostGap = 0.02;

    /// <summary>
    /// Where no year has both, they may differ by this log change after one year, times the root of the years between.
    /// Since 1995, 99% of the yearly changes in STFF's births are smaller.
    /// </summary>
    private const double MostChange = 0.11;

    /// <summary>
    /// The mean absolute log error in the weight of the women, a year after the last: from their ages, from the trend
    /// of births over the TFR, and with neither.
    /// </summary>
    private const double ErrorOfAgeing = 0.0035;
    private const double ErrorOfTrend = 0.004;
    private const double ErrorOfNoChange = 0.012;

    /// <summary>Those errors grow faster than the years, since an error in a slope adds up.</summary>
    private const double ErrorGrowth = 1.3;

    /// <summary>The rates of so long ago say little, and the months may be of another calendar.</summary>
    private const int MostYears = 20;

    private readonly MonthlySeries _months = new(observations.Months);
    private readonly DerivedWomen _women = new(observations, options);
    private readonly YearData? _lastAnnual = country.Years.LastOrDefault(year =>
        year.All is { Births: not null } or { Rates: not null }
    );
    private readonly YearData? _lastRated = country.Years.LastOrDefault(year => year.All.Tfr > 0);

    private IEnumerable<int> Years => _months.Years.Where(year => year > _lastAnnual?.Year);

    private IEnumerable<YearData> Counted => country.Years.Where(year => year.All.TotalBirths > 0);

    /// <summary>The last with annual births and all twelve months.</summary>
    private YearData? YearWithBoth => Counted.LastOrDefault(year => _months.Total(year.Year) > 0);

    public IEnumerable<NowcastFigure> Figures() =>
        from year in Years
        let births = Births(year)
        from figure in new[] { births, Tfr(births) }
        select figure;

    public IEnumerable<QualityNote> Notes()
    {
        const string Check = "nowcast";
        if (_lastAnnual is null)
        {
            yield return new(
                null,
                Check,
                Severity.Info,
                "Monthly births give a nowcast only after a year of births or rates by age."
            );
        }

        if (Years.Any() && Mismatch() is var (annualYear, ratio))
        {
            yield return new(
                annualYear,
                Check,
                Severity.Warning,
                Invariant(
                    $"The annual births are {ratio:0.###} times the monthly ones. "
                        + $"Check that both count the same population, in the same unit."
                )
            );
        }

        if (Years.Any() && Counted.Any() && YearWithBoth is null)
        {
            yield return new(
                null,
                Check,
                Severity.Warning,
                "No year has both twelve months and annual births, so nothing shows that they count the same "
                    + "population. Add the months of the last annual year."
            );
        }

        foreach (var year in Years.Where(year => _months.Estimate(year) is null))
        {
            yield return new(
                year,
                Check,
                Severity.Warning,
                "There is no nowcast: the year lacks months, and none of the five before it has all twelve to show "
                    + "the seasons. Add one that has. Quarters cannot stand for months."
            );
        }

        if (Years.FirstOrDefault(IsTooLate) is > 0 and var late)
        {
            yield return new(
                late,
                Check,
                Severity.Warning,
                Invariant(
                    $"The months are over {MostYears} years after the last annual data. "
                        + $"Check their years and their calendar."
                )
            );
        }

        foreach (var (count, before) in Years.SelectMany(_months.Odd))
        {
            yield return new(
                count.Year,
                Check,
                Severity.Warning,
                Invariant(
                    $"Month {count.Month} has {count.Births:G10} births, against {before:G10} a year earlier. "
                        + $"If it is not fully counted, leave it out."
                )
            );
        }
    }

    /// <summary>
    /// A year's annual births over the monthly ones, if the two cannot be of one population. Else null.
    /// </summary>
    private (int Year, double Ratio)? Mismatch()
    {
        if (YearWithBoth is { } both)
        {
            var ratio = both.All.TotalBirths!.Value / _months.Total(both.Year)!.Value;
            return Math.Abs(ratio - 1) > MostGap ? (both.Year, ratio) : null;
        }

        var firstWhole = Years.FirstOrDefault(year => _months.Total(year) > 0);
        if (Counted.LastOrDefault() is not { } last || _months.Total(firstWhole) is not { } monthly)
        {
            return null;
        }

        var change = last.All.TotalBirths!.Value / monthly;
        return Math.Abs(Math.Log(change)) > MostChange * Math.Sqrt(firstWhole - last.Year) ? (last.Year, change) : null;
    }

    private bool IsTooLate(int year) => year > _lastAnnual!.Year + MostYears;

    private NowcastFigure Births(int year)
    {
        var flags = FlagsOf(_lastAnnual!.Year, year);
        return _months.Estimate(year) is var (births, error)
            ? new(year, _months.MonthsIn(year), IsTfr: false, Figure.Of(births, flags), error)
            : new(year, _months.MonthsIn(year), IsTfr: false, Figure.Missing(flags | Flag.MissingData), null);
    }

    /// <summary>
    /// The last TFR, moved by the change in births over that in the women, weighted by the last rates.
    /// </summary>
    private NowcastFigure Tfr(NowcastFigure births)
    {
        if (
            _lastRated is not { } last
            || births.Figure.Value is not { } count
            || BirthsIn(last) is not (> 0 and var lastCount)
        )
        {
            return births with
            {
                IsTfr = true,
                Figure = Figure.Missing(births.Figure.Flags | Flag.MissingData),
                Error = null,
            };
        }

        var (growth, errorOfWomen, flags) = WomenIn(births.Year, last);
        var error = double.Hypot(births.Error!.Value, errorOfWomen * Math.Pow(births.Year - last.Year, ErrorGrowth));
        flags |= FlagsOf(last.Year, births.Year) | last.AllFlags;
        flags |= Counted.Any() && YearWithBoth is null ? Flag.MonthsUnchecked : Flag.None;
        return births with
        {
            IsTfr = true,
            Figure = Figure.Of(last.All.Tfr * count / lastCount / growth, flags),
            Error = error,
        };
    }

    /// <summary>
    /// The monthly series is compared with itself where it can be, so that a gap in coverage cancels.
    /// </summary>
    private double? BirthsIn(YearData year) => _months.Total(year.Year) ?? year.All.TotalBirths;

    /// <summary>By what factor births would have changed at the last rates.</summary>
    private (double Growth, double Error, Flag Flags) WomenIn(int year, YearData last)
    {
        var rates = last.All.Rates!;
        if (
            _women.BirthsAt(rates, year) / _women.BirthsAt(rates, last.Year)
            is > 0
                and < double.PositiveInfinity
                and var growth
        )
        {
            return (growth, ErrorOfAgeing, _women.AreGivenIn(year) ? Flag.None : Flag.WomenDerived);
        }

        var before = last.Series.Find(last.Year - 1, Needs.Rates);
        var change = before is null ? null : BirthsIn(last) / last.All.Tfr / (BirthsIn(before) / before.All.Tfr);
        var hasSameBorders = !_months.FlagsOf(last.Year - 1, last.Year).HasFlag(Flag.Break);
        return hasSameBorders && change is > 0 and < double.PositiveInfinity
            ? (Math.Pow(change.Value, year - last.Year), ErrorOfTrend, Flag.WomenDerived)
            : (1, ErrorOfNoChange, Flag.WomenDerived);
    }

    private Flag FlagsOf(int lastAnnual, int year)
    {
        var flags = _months.FlagsOf(lastAnnual, year);
        flags |= _months.Total(year) is null ? Flag.PartialYear : Flag.None;
        flags |= Mismatch() is null && !IsTooLate(year) ? Flag.None : Flag.Implausible;
        flags |= options.ProvisionalYears.ContainsKey(year) ? Flag.Provisional : Flag.None;
        return flags | (options.Breaks.Any(first => first > lastAnnual && first <= year) ? Flag.Break : Flag.None);
    }
}
