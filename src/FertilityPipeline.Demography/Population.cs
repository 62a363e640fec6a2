using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography;

/// <summary>
/// The counts or rates of one population, by calendar year and age: the way into a <see cref="FertilityAnalysis"/>.
/// Rows may come in any order. So that a part is never taken for the whole, every year with orders must have all of
/// them, each at the same ages and without a gap between those. Give 0 where there were no births or no women.
/// </summary>
public sealed class Population
{
    private Population(List<RawTable> tables, string parameter)
    {
        GivenTables.RefuseNoBirths(tables, parameter);
        Observations = new CountryObservations("", [], [.. GivenTables.NotesIfNarrow(tables)]) { Tables = tables };
    }

    internal CountryObservations Observations { get; }

    /// <summary>
    /// From births and women. Births by order with women by parity give every measure. With all women together, the
    /// parities are rebuilt from the cohorts' births, from the 31st year in a row.
    /// </summary>
    /// <param name="births">Of all orders together, by order, or both.</param>
    /// <param name="women">All together, by parity, or both.</param>
    /// <returns>A population that holds its own copy of the rows.</returns>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">
    /// There are no rows, a count is negative or not finite, a row is repeated or missing, or a year has no births.
    /// </exception>
    public static Population FromCounts(IEnumerable<BirthCount> births, IEnumerable<WomenCount> women)
    {
        ArgumentNullException.ThrowIfNull(births);
        ArgumentNullException.ThrowIfNull(women);
        return new(
            [
                .. GivenTables.Of(
                    Measure.Births,
                    births.Select(row => new GivenRow(row.Year, row.Age, row.Order, row.Births)),
                    nameof(births)
                ),
                .. GivenTables.Of(
                    Measure.Exposure,
                    women.Select(row => new GivenRow(row.Year, row.Age, row.Parity + 1, row.PersonYears)),
                    nameof(women)
                ),
            ],
            nameof(births)
        );
    }

    /// <summary>
    /// From rates alone. With rates by order, the parities are rebuilt from the cohorts' births, from the 31st year in
    /// a row.
    /// </summary>
    /// <param name="rates">Of all orders together, by order, or both.</param>
    /// <returns>A population that holds its own copy of the rows.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="rates"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// There are no rows, a rate is negative or not finite, a row is repeated or missing, or a year has no births.
    /// </exception>
    public static Population FromRates(IEnumerable<BirthRate> rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return new(
            GivenTables.Of(
                Measure.Rate,
                rates.Select(row => new GivenRow(row.Year, row.Age, row.Order, row.Rate)),
                nameof(rates)
            ),
            nameof(rates)
        );
    }
}
