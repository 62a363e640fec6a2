namespace FertilityPipeline.Sources.Cells;

/// <summary>All that tells one of a country's cells from another.</summary>
internal readonly record struct CellPlace(Measure Measure, Shape Shape, int Year, Band Age, Band Order)
{
    /// <summary>Places a cell on the Lexis diagram by two or three of its year, age and cohort.</summary>
    /// <returns>Null if they contradict each other.</returns>
    public static CellPlace? OnLexis(Measure measure, int? year, Band? age, int? cohort, Band order, bool ageIsReached)
    {
        // An open age stands at its closed end.
        var at = age is { } band ? (band.First == 0 && !band.IsOpen ? band.Last : band.First) : 0;
        return (year, age, cohort) switch
        {
            ({ } y, { } a, null) => new(measure, ageIsReached ? Shape.AgeReached : Shape.Square, y, a, order),
            ({ } y, null, { } c) when y - c is >= 0 and <= InputLimits.OldestAge => new(
                measure,
                Shape.AgeReached,
                y,
                Band.Of(y - c),
                order
            ),
            (null, { } a, { } c) when c + at <= InputLimits.LastYear => new(measure, Shape.CohortAge, c + at, a, order),
            ({ } y, { } a, { } c) when y - c == at => new(
                measure,
                ageIsReached ? Shape.AgeReached : Shape.LowerTriangle,
                y,
                a,
                order
            ),
            ({ } y, { } a, { } c) when y - c == at + 1 && !ageIsReached => new(
                measure,
                Shape.UpperTriangle,
                y,
                a,
                order
            ),
            _ => null,
        };
    }

    /// <summary>For an order from 1 to the open one, or 0 for all together.</summary>
    public static Band OrderBand(int order, int open) =>
        order switch
        {
            0 => Band.All,
            _ when order == open => Band.From(order),
            _ => Band.Of(order),
        };

    /// <summary>The women of 31 December are those of the next 1 January.</summary>
    public CellPlace At(Moment moment) =>
        (Measure, moment) switch
        {
            (not (Measure.Population or Measure.MidYearPopulation), _) or (_, Moment.Unstated) => this,
            (_, Moment.Middle) => this with { Measure = Measure.MidYearPopulation },
            _ => this with { Measure = Measure.Population, Year = moment == Moment.End ? Year + 1 : Year },
        };

    /// <summary>
    /// The population of 1 January also closes the year before, and a cohort's year of age runs on into the next year.
    /// </summary>
    public bool IsKept(FileCells cells) =>
        Measure == Measure.Population
            ? cells.KeepsYear(Year) || cells.KeepsYear(Year - 1)
            : cells.KeepsYear(Year) && (Shape != Shape.CohortAge || cells.KeepsYear(Year + 1));
}
