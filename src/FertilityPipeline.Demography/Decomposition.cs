using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography;

/// <summary>A change in the TFR or in births, split exactly by part, age and birth order.</summary>
public sealed class Decomposition
{
    private readonly Change _change;

    internal Decomposition(Change change) => _change = change;

    /// <summary>
    /// The adjusted indicator whose change is the quantum, such as <c>pf</c>; <c>tfr</c> if there is none.
    /// </summary>
    public string Measure => _change.Measure.Name;

    /// <summary>
    /// Among <c>quantum</c>, <c>tempo</c> and, by PF alone, <c>parity</c>. Births also have <c>women</c>, and without
    /// an adjusted measure <c>rates</c>.
    /// </summary>
    public IReadOnlyList<string> Parts => [.. _change.Cells.Parts];

    /// <summary>From <c>&lt;20</c> and <c>20-24</c> to <c>40+</c>.</summary>
    public static IReadOnlyList<string> AgeGroups => [.. ChangeCells.AgeGroups];

    /// <summary>From <c>1</c> to the open one, such as <c>5+</c>. Empty without an adjusted measure.</summary>
    public IReadOnlyList<string> Orders => [.. _change.Cells.Columns];

    /// <summary>Those of both ends, such as <c>end_of_series</c>.</summary>
    public IReadOnlyList<string> Flags => _change.Flags.ToText().Split(';', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A part of the change, in births per woman or in births. <c>all</c> sums over a direction.</summary>
    /// <param name="part">One of the <see cref="Parts"/>.</param>
    /// <param name="age">One of the <see cref="AgeGroups"/>.</param>
    /// <param name="order">One of the <see cref="Orders"/>.</param>
    /// <returns>With no argument, the whole change.</returns>
    /// <exception cref="ArgumentException">There is no such part, age or order.</exception>
    public double Change(string part = "all", string age = "all", string order = "all") =>
        _change.Cells[part, age, order];
}
