using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>Turns the cells as written into whole sets, with the totals that follow from them.</summary>
internal static class SetBuilder
{
    public static List<ScheduleSet> Build(CountryCells cells)
    {
        var years = cells.Years();
        if (cells.HasFirstOrderAlone)
        {
            OrderCover.WarnOfFirstAlone(cells);
            years.ForEach(year => year.DropOrders());
        }

        var sets = new List<ScheduleSet>();

        // Exposures come first, as they tell which blank births can only be zero.
        var parities = AsWritten(cells, years, Quantity.Exposure, byOrder: true).ToDictionary(s => s.Year);
        var births = new Dictionary<int, ScheduleSet>();
        foreach (var quantity in new[] { Quantity.Births, Quantity.Rate })
        {
            var totals = AsWritten(cells, years, quantity, byOrder: false);
            var orders = AsWritten(cells, years, quantity, byOrder: true);
            if (totals.Count + orders.Count == 0)
            {
                continue;
            }

            AgeCoverage.WarnIfBirthsAreLost(cells, [.. totals, .. orders]);
            orders.ForEach(s => MissingValues.ZeroWhereNoWomen(s, parities.GetValueOrDefault(s.Year)));
            var stated = MissingValues.Settle(cells, totals).Where(s => !s.HasGap).ToDictionary(s => s.Year);
            foreach (var set in MissingValues.Settle(cells, orders).Where(s => !s.HasGap))
            {
                sets.Add(set);
                if (
                    !stated.TryAdd(set.Year, set.Summed())
                    && Difference.Largest(stated[set.Year], set.Summed()) is { } gap
                )
                {
                    cells.Warn(
                        set.Year,
                        "orders_against_total",
                        Invariant(
                            $"In {cells.File.ShortName} the {set.Name} do not add up to the total. The largest "
                                + $"gap is at {gap.Cell}: {gap.Second:G8} against a total of {gap.First:G8}."
                        )
                    );
                }
            }

            sets.AddRange(stated.Values);
            births = quantity == Quantity.Births ? stated : births;
        }

        var women = MissingValues.Settle(cells, AsWritten(cells, years, Quantity.Exposure, byOrder: false));
        if (cells.ParitiesCoverAllWomen)
        {
            var statedYears = women.Where(s => !s.HasGap).Select(s => s.Year).ToHashSet();
            var sums = parities
                .Values.Where(s => !statedYears.Contains(s.Year))
                .Select(s => ParitySum.Of(cells, s, births.GetValueOrDefault(s.Year)));
            women.AddRange(MissingValues.Settle(cells, [.. sums]));
        }

        sets.AddRange(women);
        sets.AddRange(
            parities
                .Values.Concat(AsWritten(cells, years, Quantity.Intensity, byOrder: true))
                .Where(s => MissingValues.HasItsMainOrders(cells, s))
        );
        return sets;
    }

    /// <summary>The years that have any value.</summary>
    private static List<ScheduleSet> AsWritten(
        CountryCells cells,
        List<YearCells> years,
        Quantity quantity,
        bool byOrder
    )
    {
        var sets = new List<ScheduleSet>();
        var schedules = new AgeCells?[byOrder ? cells.HighestOrder : 1];
        foreach (var year in years)
        {
            var hasValues = false;
            for (var i = 0; i < schedules.Length; i++)
            {
                var schedule = schedules[i] = year[quantity, byOrder ? i + 1 : 0];

                // The women of other ages are not added: as in HFD, the open ages' births are set against the women of
                // 12 and of 55.
                if (quantity is Quantity.Births or Quantity.Rate)
                {
                    schedule?.FoldOuterAges();
                }

                hasValues |= schedule?.HasValues == true;
            }

            if (hasValues)
            {
                var whole = Array.ConvertAll(schedules, s => s ?? new AgeCells());
                sets.Add(
                    new ScheduleSet(
                        cells.File,
                        year.Year,
                        quantity,
                        byOrder,
                        Array.ConvertAll(whole, s => s.Values),
                        Array.ConvertAll(whole, s => s.Lines),
                        cells.Values.Decimals(quantity)
                    )
                );
            }
        }

        return sets;
    }
}
