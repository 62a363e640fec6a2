using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Changes;

/// <summary>One part of a change, or a sum of parts where a label is <c>all</c>.</summary>
/// <param name="Part">Such as quantum.</param>
/// <param name="Age">A group of ages.</param>
/// <param name="Column">A birth order, or a group of the population.</param>
/// <param name="Change">In the unit of what changed.</param>
internal readonly record struct ChangeRow(string Part, string Age, string Column, double Change);

/// <summary>The values of the <c>part</c> column.</summary>
internal static class ChangePart
{
    public const string Quantum = "quantum";
    public const string Tempo = "tempo";
    public const string Parity = "parity";

    /// <summary>Of births: the number of women of each age.</summary>
    public const string Women = "women";

    /// <summary>Of births: the rates, where no adjusted measure splits them.</summary>
    public const string Rates = "rates";
    public const string Within = "within";
    public const string Composition = "composition";
}

/// <summary>
/// A change by part, group of ages and column. Sums are made from the cells, so they agree every way.
/// </summary>
/// <param name="parts">Empty if it is not split that way.</param>
/// <param name="columns">Birth orders or groups; empty likewise.</param>
internal sealed class ChangeCells(IReadOnlyList<string> parts, IReadOnlyList<string> columns)
{
    public const string All = OrderLabel.All;

    /// <summary>The last place in each direction holds the sum.</summary>
    private readonly double[,,] _sums = new double[parts.Count + 1, AgeGroups.Count + 1, columns.Count + 1];

    public static IReadOnlyList<string> AgeGroups { get; } = ["<20", "20-24", "25-29", "30-34", "35-39", "40+"];

    public IReadOnlyList<string> Parts => parts;

    public IReadOnlyList<string> Columns => columns;

    public IEnumerable<ChangeRow> Rows
    {
        get
        {
            string[] ofParts = [.. parts, All],
                ofAges = [.. AgeGroups, All],
                ofColumns = [.. columns, All];
            for (var p = 0; p < ofParts.Length; p++)
            {
                for (var a = 0; a < ofAges.Length; a++)
                {
                    for (var c = 0; c < ofColumns.Length; c++)
                    {
                        yield return new ChangeRow(ofParts[p], ofAges[a], ofColumns[c], _sums[p, a, c] + 0.0);
                    }
                }
            }
        }
    }

    /// <exception cref="ArgumentException">It has no such part, age or column.</exception>
    public double this[string part, string age = All, string column = All] =>
        _sums[PlaceOf(part, parts), PlaceOf(age, AgeGroups), PlaceOf(column, columns)];

    /// <param name="part">One of its parts, or <c>all</c> if it has none.</param>
    /// <param name="ageIndex">Of a single age.</param>
    /// <param name="column">From 0, also if it has none.</param>
    /// <param name="change">What to add.</param>
    public void Add(string part, int ageIndex, int column, double change)
    {
        var (allParts, allAges, allColumns) = (_sums.GetLength(0) - 1, _sums.GetLength(1) - 1, _sums.GetLength(2) - 1);
        var ageGroup = Math.Clamp((Ages.Youngest + ageIndex - Ages.FirstRequired) / 5, 0, allAges - 1);
        ReadOnlySpan<int> ofPart = [PlaceOf(part, parts), allParts],
            ofColumn = [column, allColumns];
        foreach (var p in ofPart[..(allParts == 0 ? 1 : 2)])
        {
            foreach (var c in ofColumn[..(allColumns == 0 ? 1 : 2)])
            {
                _sums[p, ageGroup, c] += change;
                _sums[p, allAges, c] += change;
            }
        }
    }

    private static int PlaceOf(string label, IReadOnlyList<string> labels)
    {
        for (var place = 0; place < labels.Count; place++)
        {
            if (labels[place] == label)
            {
                return place;
            }
        }

        return label == All
            ? labels.Count
            : throw new ArgumentException(
                $"There is no '{label}' here. There are: {string.Join(", ", labels.Append(All))}."
            );
    }
}
