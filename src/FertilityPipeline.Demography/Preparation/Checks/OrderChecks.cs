using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Looks for births by order that no population has.</summary>
internal static class OrderChecks
{
    /// <summary>Every birth follows one of the order before, so only timing lets an order outnumber that.</summary>
    private const double MostOverOrderBefore = 3;

    /// <summary>The same for the open order, which may hold many births of one woman.</summary>
    private const double MostOfOpenOrder = 12;

    /// <summary>Only the strictest one-child policy has come near so few going on to the next birth.</summary>
    private const double LeastOverOrderBefore = 0.01;

    /// <summary>It leaves three women in four childless.</summary>
    private const double LeastOfFirstIntensities = 0.3;

    /// <summary>With fewer births of an order, their ratio to those before can be chance.</summary>
    private const double FewBirths = 50;

    public static void Check(YearData year, PreparationLog log)
    {
        var faults = Enumerable
            .Range(0, year.ByOrder.Length)
            .Select(index => AgainstOrderBefore(year, index) ?? Shape(year, index));
        if (faults.FirstOrDefault(fault => fault is not null) is { } fault)
        {
            // A total that agrees with wrong orders is wrong too.
            var sparesTotal =
                year.ParityFlags.HasFlag(Flag.OrderMismatch) || year.ByOrder[0] is { Births: null, Rates: null };
            log.Doubt(
                year.Year,
                byOrder: sparesTotal,
                "implausible_order",
                $"{fault}. Look for cells that are missing, mistyped or in another unit."
            );
        }
    }

    /// <summary>Whether the births of one order are fewer than can follow those of the order before.</summary>
    public static bool AreTooFew(double births, double before) =>
        before >= 10 * FewBirths && births < LeastOverOrderBefore * before;

    private static string? AgainstOrderBefore(YearData year, int index)
    {
        if (index == 0)
        {
            return year.ByOrder[0].Intensities?.Total is < LeastOfFirstIntensities and var sum && year.All.Tfr is null
                ? Invariant($"The intensities of parity 0 add up to {sum:G4}, so most women would stay childless")
                : null;
        }

        var (before, own) = (year.ByOrder[index - 1], year.ByOrder[index]);
        var order = BirthOrder.At(index, year.ByOrder.Length);
        var (name, size, sizeBefore) = own switch
        {
            { Tfr: not null } => ("TFR", own.Tfr, before.Tfr),
            { TotalBirths: not null } => ("number of births", own.TotalBirths, before.TotalBirths),
            _ => ("sum of the intensities", own.Intensities?.Total, before.Intensities?.Total),
        };
        var isOfBirths = own is { Tfr: not null } or { TotalBirths: not null };
        var hasTooMany =
            isOfBirths
            && Births(own) >= FewBirths
            && size > (order.IsOpen ? MostOfOpenOrder : MostOverOrderBefore) * sizeBefore;
        var hasTooFew = size / sizeBefore is { } ratio && AreTooFew(ratio * Births(before), Births(before));
        return hasTooMany || hasTooFew
            ? Invariant($"The {name} of order {order} is {size:G4}, against {sizeBefore:G4} of order {index}")
            : null;
    }

    /// <summary>Where they are not counted, the fewest that its rates can stand for.</summary>
    private static double Births(OrderData order) =>
        order.TotalBirths
        ?? (
            (order.Rates ?? (AgeSchedule?)order.Intensities) is { } rates
                ? rates.Total * RateChecks.LeastWomen(rates)
                : 0
        );

    private static string? Shape(YearData year, int index)
    {
        var own = year.ByOrder[index];
        var order = BirthOrder.At(index, year.ByOrder.Length);
        if (RateChecks.ShapeOf(own, year.All) is { } shape)
        {
            return shape.Fault is { } fault
                ? $"The {(own.Rates is null ? "number of births" : "rate")} of order {order} {fault}"
                : null;
        }

        return own.Intensities is { } intensities && OfIntensities(year, index, intensities).Fault is { } dip
            ? Invariant($"The intensity of parity {index} {dip}")
            : null;
    }

    /// <summary>A higher parity's intensities are small beside the others', and so is its part in a table.</summary>
    private static AgeShape OfIntensities(YearData year, int parity, IntensitySchedule intensities)
    {
        var first = WrongUnit.AgesWithManyWomen(parity).First;

        // The lowest intensity is where the parity has most women, and other ages have far fewer.
        var women = RateChecks.LeastWomen(intensities) / 10;
        return new(
            first,
            intensities.Values[Ages.IndexOf(first)..].ToArray(),
            [.. Enumerable.Repeat(women, Ages.Count)],
            year.ByOrder.Sum(order => order.Intensities!.Total)
        )
        {
            IsRough = true,
        };
    }
}
