using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Cells;

/// <summary>What one file gives for one quantity, year and order, with the line of each value.</summary>
internal sealed class AgeCells
{
    private SortedList<int, (double Value, int Line)>? _outerAges;

    public AgeCells() => Array.Fill(Values, double.NaN);

    /// <summary>NaN where the value is missing or there is no row.</summary>
    public double[] Values { get; } = new double[Ages.Count];

    /// <summary>0 where there is no row.</summary>
    public int[] Lines { get; } = new int[Ages.Count];

    public bool HasValues => Array.Exists(Values, v => !double.IsNaN(v));

    /// <returns>
    /// The line that gave this cell before, which then keeps its value unless that was missing; else 0.
    /// </returns>
    public int Add(int age, double value, int line, out double earlier)
    {
        if (age is < Ages.Youngest or > Ages.Oldest)
        {
            return AddOuter(age, value, line, out earlier);
        }

        var i = age - Ages.Youngest;
        var earlierLine = Lines[i];
        earlier = Values[i];
        if (double.IsNaN(earlier))
        {
            Values[i] = value;
            Lines[i] = line;
        }

        return earlierLine;
    }

    /// <summary>
    /// Adds the ages under 12 and over 55 to those two, by age, so that the order of rows cannot change a last bit.
    /// </summary>
    public void FoldOuterAges()
    {
        foreach (var (age, (value, line)) in _outerAges ?? [])
        {
            var i = age < Ages.Youngest ? 0 : Ages.Count - 1;
            if (value > 0)
            {
                Lines[i] = Values[i] > 0 ? Lines[i] : line;
                Values[i] = double.IsNaN(Values[i]) ? value : Values[i] + value;
            }
        }

        _outerAges = null;
    }

    private int AddOuter(int age, double value, int line, out double earlier)
    {
        _outerAges ??= [];
        (earlier, var earlierLine) = _outerAges.GetValueOrDefault(age, (double.NaN, 0));
        if (double.IsNaN(earlier))
        {
            _outerAges[age] = (value, line);
        }

        return earlierLine;
    }
}
