namespace FertilityPipeline.Engine.Queries;

/// <summary>Which rows of a table to export, and in what form. A null filter keeps all.</summary>
internal sealed record RowChoice(IReadOnlyList<string>? Countries = null, IReadOnlyList<string>? Indicators = null)
{
    /// <summary>Ranges, of which an end may be open.</summary>
    public IReadOnlyList<(int? From, int? To)>? Years { get; init; }

    public IReadOnlyList<string>? Orders { get; init; }

    public IReadOnlyList<string>? Methods { get; init; }

    /// <summary>The decimals to round to.</summary>
    public int? Digits { get; init; }

    /// <summary>The filters on text that are set.</summary>
    public IEnumerable<(string Option, string Column, IReadOnlyList<string> Wanted)> OfText =>
        from filter in new (string Option, string Column, IReadOnlyList<string>? Wanted)[]
        {
            ("--countries", "country", Countries),
            ("--indicators", "indicator", Indicators),
            ("--orders", "order", Orders),
            ("--methods", "method", Methods),
        }
        where filter.Wanted is not null
        select (filter.Option, filter.Column, filter.Wanted!);

    /// <summary>A filter passes over a table that lacks its column.</summary>
    /// <param name="rows">They may be changed.</param>
    /// <param name="yearColumn">
    /// The one that <see cref="Years"/> is about. A row without a year is of all years.
    /// </param>
    public Frame Of(Frame rows, string yearColumn)
    {
        foreach (var (_, column, wanted) in OfText.Where(filter => rows.Schema.IndexOf(filter.Column) >= 0))
        {
            var (set, values) = (wanted.Select(CellText.Composed).ToHashSet(), rows.Text(column));
            rows = rows.Where(row => set.Contains(CellText.Composed(values[row])));
        }

        if (Years is not null && rows.Schema.IndexOf(yearColumn) >= 0 && rows.Integers(yearColumn) is var years)
        {
            rows = rows.Where(row => Years.Any(range => !(years[row] < range.From) && !(years[row] > range.To)));
        }

        foreach (var numbers in Digits is null ? [] : rows.Columns.OfType<NumberColumn>())
        {
            for (var row = 0; row < numbers.Count; row++)
            {
                // Adding zero turns -0 into 0.
                numbers[row] = numbers[row] is { } known
                    ? Math.Round(known, Digits!.Value, MidpointRounding.AwayFromZero) + 0.0
                    : null;
            }
        }

        return rows;
    }
}
