using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>A population as it was read, and as it was prepared under its own corrections.</summary>
internal sealed record Member(CountryObservations Observations, CountryData Data);

/// <summary>
/// Adds up populations: their counts and never their rates, and only what all of them have in a year.
/// </summary>
internal sealed class Aggregate(string code, IReadOnlyList<Member> members)
{
    public const string Check = "aggregate";

    /// <summary>The sum has more women than any member.</summary>
    private const Flag NotInherited = Flag.SparseData;

    private const Flag Doubts = Flag.Implausible | Flag.MissingData | Flag.OrderMismatch;

    private readonly int _orders = members.Min(member => member.Data.OrderCount);

    /// <summary>
    /// Parities that every member only rebuilt are better rebuilt for the sum, in which moves between them cancel.
    /// </summary>
    private readonly bool _addsParities = members.Any(member =>
        member.Observations.YearsWithOwnParities.Any()
        || member.Observations.Tables.Any(table => table.Measure == Measure.Census)
    );

    /// <exception cref="BadCountryException">They have no counts to add.</exception>
    public CountryObservations Sum()
    {
        if (members.FirstOrDefault(member => member.Observations.LifeCourse.HistoryYears.Count > 0) is { } survey)
        {
            throw new BadCountryException(
                $"{survey.Data.Code} is a sample of birth histories, whose counts are not those of a population. "
                    + "Take it out of the sum."
            );
        }

        var years = members[0]
            .Data.Years.Select(year =>
                members.Select(member => member.Data.Find(year.Year)).OfType<YearData>().ToList()
            )
            .Where(each => each.Count == members.Count && each.TrueForAll(year => year.All.Births is not null))
            .ToList();
        var lifeCourse = new LifeCourseObservations([.. Events()], [.. Durations()], []);
        if (years.Count == 0 && lifeCourse.IsEmpty)
        {
            throw new BadCountryException(
                $"Its members have no year of births in common: {YearsOfBirths()}. Rates cannot be added, so give "
                    + "each its births or its women."
            );
        }

        return new(code, [.. years.SelectMany(Schedules)], [.. Notes(years)])
        {
            LifeCourse = lifeCourse,
            Months = [.. Months()],
            Inherited =
            [
                .. years.Select(Inherited).Where(year => (year.OfAll | year.OfOrders | year.OfParities) != Flag.None),
            ],
        };
    }

    /// <summary>Unknown where any member's is. Outside 15 to 49 few have any births, so there all must be.</summary>
    private static double[] Sum(IEnumerable<double[]> schedules)
    {
        var all = schedules.ToList();
        double At(int index)
        {
            var known = all.Select(values => values[index]).Where(value => !double.IsNaN(value)).ToList();
            var needed = Band.RequiredAges.Covers(Ages.Youngest + index) ? all.Count : 1;
            return known.Count >= needed ? known.Sum() : double.NaN;
        }

        return [.. Enumerable.Range(0, Ages.Count).Select(At)];
    }

    /// <summary>A blank parity has no women, if the others hold all those of that age.</summary>
    private static double[] WomenOfParity(YearData year, OrderData parity) =>
        [
            .. parity.Exposure!.Select(
                (women, index) =>
                    year.ParityDistributionAt(Ages.Youngest + index) is null ? double.NaN
                    : women > 0 ? women
                    : 0
            ),
        ];

    private bool AddsOrders(List<YearData> year) =>
        _orders > 1 && year.TrueForAll(member => member.ByOrder[0].Births is not null);

    private bool AddsParities(List<YearData> year) =>
        _addsParities && AddsOrders(year) && year.TrueForAll(member => member.HasParityExposures);

    private IEnumerable<ObservedSchedule> Schedules(List<YearData> year)
    {
        IEnumerable<ObservedSchedule> ByOrder(Quantity quantity, Func<YearData, OrderData, double[]> values) =>
            from index in Enumerable.Range(0, _orders)
            let order = BirthOrder.At(index, _orders)
            let terms = year.SelectMany(member =>
                member.ByOrder[index..(order.IsOpen ? ^0 : index + 1)].Select(data => values(member, data))
            )
            select new ObservedSchedule(quantity, year[0].Year, order, Sum(terms));

        List<ObservedSchedule> schedules =
        [
            new(Quantity.Births, year[0].Year, null, Sum(year.Select(member => member.All.Births!))),
        ];
        schedules.AddRange(AddsOrders(year) ? ByOrder(Quantity.Births, (_, order) => order.Births!) : []);
        if (year.TrueForAll(member => member.All.Exposure is not null))
        {
            schedules.Add(new(Quantity.Exposure, year[0].Year, null, Sum(year.Select(member => member.All.Exposure!))));
        }

        schedules.AddRange(AddsParities(year) ? ByOrder(Quantity.Exposure, WomenOfParity) : []);
        return schedules;
    }

    private InheritedFlags Inherited(List<YearData> year)
    {
        Flag Of(bool isAdded, Func<YearData, Flag> flags) =>
            isAdded ? year.Aggregate(Flag.None, (all, member) => all | flags(member)) & ~NotInherited : Flag.None;
        return new(
            year[0].Year,
            Of(true, member => member.AllFlags),
            Of(AddsOrders(year), member => member.FlagsOf(new BirthOrder(1))),
            Of(AddsParities(year), member => member.IntensityOnlyFlags)
        );
    }

    private IEnumerable<QualityNote> Notes(List<List<YearData>> years)
    {
        yield return new(
            null,
            Check,
            Severity.Info,
            $"Its counts are the sum of {string.Join(", ", members.Select(member => member.Data.Code))}."
        );
        foreach (var member in members)
        {
            var doubtful = member
                .Data.Among(years.Select(year => year[0].Year))
                .Where(year => (year.ParityFlags & Doubts) != 0)
                .Select(year => year.Year)
                .ToList();
            if (doubtful.Count > 0)
            {
                yield return new(
                    null,
                    Check,
                    Severity.Warning,
                    $"It takes over the doubts about {member.Data.Code} in {YearRanges.Of(doubtful)}. "
                        + $"See that one's warnings."
                );
            }
        }

        var some = members
            .SelectMany(member => member.Data.Years)
            .Where(year => !year.IsEmpty)
            .Select(year => year.Year);
        if (some.Except(years.Select(year => year[0].Year)).Order().ToList() is { Count: > 0 } lacking)
        {
            yield return new(
                null,
                Check,
                Severity.Info,
                $"{YearRanges.Of(lacking)} are left out, as not every member has births in them: {YearsOfBirths()}."
            );
        }
    }

    /// <summary>Of the members that have the fewest.</summary>
    private string YearsOfBirths() =>
        string.Join(
            "; ",
            members
                .Select(member =>
                    (
                        member.Data.Code,
                        Years: member
                            .Data.Years.Where(year => year.All.Births is not null)
                            .Select(year => year.Year)
                            .ToList()
                    )
                )
                .OrderBy(member => member.Years.Count)
                .Take(3)
                .Select(member =>
                    $"{member.Code} has {(member.Years.Count > 0 ? YearRanges.Of(member.Years) : "none")}"
                )
        );

    /// <summary>The members' items that have the same key, where every member has one.</summary>
    private IEnumerable<IGrouping<TKey, T>> Common<T, TKey>(
        Func<CountryObservations, IEnumerable<T>> items,
        Func<T, TKey> keyOf
    ) =>
        members
            .SelectMany(member => items(member.Observations))
            .GroupBy(keyOf)
            .Where(same => same.Count() == members.Count);

    private IEnumerable<MonthlyBirths> Months() =>
        from same in Common(member => new MonthlySeries(member.Months).Counts, count => (count.Year, count.Month))
        orderby same.Key
        select new MonthlyBirths(
            same.Key.Year,
            same.Key.Month,
            same.Sum(count => count.Births),
            string.Join('+', same.Select(count => count.Territory)).Trim('+')
        );

    private IEnumerable<ObservedDurations> Durations() =>
        from same in Common(member => member.LifeCourse.Durations, counts => counts.Year)
        select new ObservedDurations(
            same.Key,
            DurationCounts.Pool([.. same.Select(year => year.Counts)]),
            IsFromHistories: false
        );

    /// <summary>The ages must be the same, as the last one is open.</summary>
    private IEnumerable<ObservedEvents> Events() =>
        from same in Common(
            member => member.LifeCourse.Events,
            events => (events.Event, events.Sex, events.Year, events.Quantity, events.FirstAge, events.LastAge)
        )
        where same.Key.Quantity is EventQuantity.Events or EventQuantity.Exposure or EventQuantity.AtRisk
        select same.First() with
        {
            Values = [.. same.First().Values.Select((_, index) => same.Sum(events => events.Values[index]))],
        };
}
