namespace FertilityPipeline.Engine;

/// <summary>A country's data cannot be computed under its settings. The other countries go on.</summary>
internal sealed class BadCountryException(string message) : Exception(message);

/// <summary>Turns observations into births, rates and intensities, as far as each year allows, and notes what it did.</summary>
internal static class CountryPreparation
{
    public static (CountryData Country, List<QualityNote> Notes) Prepare(CountryObservations observations, Settings settings)
    {
        List<QualityNote> notes = [.. observations.Notes];
        var orders = CommonOrders(observations, settings, notes);
        var minExposure = Values.Number(settings[Setting.MinExposure]);
        var histories = new HistoryYears(observations, settings);
        var preparations = observations.Schedules
            .GroupBy(schedule => schedule.Year)
            .Select(year => new YearPreparation(year.Key, histories.Pooled(year.Key), orders, minExposure, histories.IsTruncated(year.Key) ? [] : notes)
            {
                YearsPooled = histories.YearsPooled(year.Key),
            })
            .ToList();
        var country = new CountryData(
            observations.Country,
            orders,
            [.. preparations.Select(year => year.Prepare()).OfType<YearData>().Select(histories.Marked)],
            LifeCourseData.Figures(observations.LifeCourse, settings, notes));
        notes.AddRange(histories.Notes());

        if (preparations.Where(year => year.DerivesBirths).Select(year => year.Year).ToList() is { Count: > 0 } derived)
        {
            notes.Add(new(null, "births_by_order_derived", Severity.Info,
                $"Births by order in {Values.Ranges(derived)} are intensities times parity exposures, so they lack the births in blank cells."));
        }

        notes.AddRange(Coverage.Notes(country, preparations.Select(year => year.Year)));
        return (country, notes);
    }

    /// <summary>What a plan needs to know of the observations. It may list a year that turns out to give nothing.</summary>
    public static StoredObservations Outline(CountryObservations observations, string address)
    {
        var years = observations.Schedules.GroupBy(schedule => schedule.Year).ToList();
        static bool HasParities(IEnumerable<ObservedSchedule> year) => year.Any(schedule => schedule.Quantity == Quantity.Intensity)
            || (year.Any(schedule => schedule is { Quantity: Quantity.Births or Quantity.Rate, Order: not null })
                && year.Any(schedule => schedule is { Quantity: Quantity.Exposure, Order: not null }));
        return new StoredObservations(
            address,
            [.. years.Where(year => year.Any(schedule => schedule.Quantity != Quantity.Exposure)).Select(year => year.Key)],
            [.. years.Where(HasParities).Select(year => year.Key)],
            observations.Schedules.Max(schedule => schedule.Order?.Number) ?? 0)
        {
            EventYears = observations.LifeCourse.IsEmpty ? null : [.. observations.LifeCourse.Years],
        };
    }

    /// <summary>A series must mean the same in every year, so all years are pooled to the lowest open order among them.</summary>
    private static int CommonOrders(CountryObservations observations, Settings settings, List<QualityNote> notes)
    {
        var open = observations.Schedules.Where(schedule => schedule.Order is { IsOpen: true }).Select(schedule => schedule.Order!.Value.Number).ToList();
        if (open.Count == 0)
        {
            return 0;
        }

        var orders = open.Min();
        int? wanted = settings[Setting.OpenParity] == Setting.OpenParity.Default ? null : Values.Integer(settings[Setting.OpenParity]) + 1;
        if (wanted > orders)
        {
            notes.Add(new(null, "open_parity", Severity.Warning,
                Invariant($"{Setting.OpenParity.Key} is {wanted - 1}, but the input pools all parities from {orders - 1}, so that is the open parity.")));
        }
        else if (wanted is null && open.Max() > orders)
        {
            notes.Add(new(null, "open_parity", Severity.Warning, Invariant($"Part of the input pools all orders from {orders}, so all of it is pooled there.")));
        }

        return Math.Min(orders, wanted ?? orders);
    }
}
