namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// Births per woman over part of a cohort's life. <c>AgeTotal</c> is the births times their mean age.
/// </summary>
internal readonly record struct Tally(double Births, double Before40, double AgeTotal)
{
    public const int CutAge = 40;

    public double? MeanAge => Births > 0 ? AgeTotal / Births : null;

    public static Tally operator +(Tally x, Tally y) =>
        new(x.Births + y.Births, x.Before40 + y.Before40, x.AgeTotal + y.AgeTotal);

    public static Tally Of(IncidenceSchedule schedule)
    {
        var rates = schedule.Values;
        double births = 0,
            before40 = 0,
            ageTotal = 0;
        for (var i = 0; i < rates.Length; i++)
        {
            births += rates[i];
            before40 = i < CutAge - Ages.Youngest ? births : before40;
            ageTotal += rates[i] * Ages.Midpoint(i);
        }

        return new(births, before40, births == 0 ? 0 : births * (ageTotal / births));
    }

    public static Tally Of(FertilityTable table, BirthOrder? order)
    {
        var births = table.TotalBirths(order);
        return new(births, table.BirthsBefore(CutAge, order), births * table.MeanAge(order) ?? 0);
    }
}
