using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// One pass over a sweep's <c>period</c> table, for what its summary lacks: each figure's flags, and how far each axis
/// moves the headline figure. It holds one figure's settings at a time.
/// </summary>
internal sealed class SweepScan
{
    private readonly IReadOnlyList<GridAxis> _axes;
    private readonly Dictionary<Key, Flag> _flags = [];
    private readonly Dictionary<(string Country, string Axis), AxisEffect> _effects = [];

    /// <summary>For a setting's label and each axis, the values of the other axes.</summary>
    private readonly Dictionary<string, string[]> _others = [];

    public SweepScan(ReleaseRows sweep, Headline? headline)
    {
        _axes = sweep.Manifest.Scope.Grid;
        Key? open = null;
        var (flags, isHeadline) = (Flag.None, false);
        List<(string Setting, double Value)> values = [];
        foreach (var batch in sweep.Batches(PeriodTable.Schema.Name))
        {
            var keyAt = Key.Reader(batch);
            var (settings, numbers, texts) = (batch.Text("setting"), batch.Numbers("value"), batch.Text("flags"));
            for (var row = 0; row < batch.RowCount; row++)
            {
                if (numbers[row] is not { } value)
                {
                    continue;
                }

                if (keyAt(row) is var key && key != open)
                {
                    Close(open, flags, values);
                    (open, flags) = (key, Flag.None);
                    isHeadline = key.Indicator == headline?.Indicator && key.Order == headline.Order;
                }

                flags |= FlagText.Parse(texts[row]);
                if (isHeadline)
                {
                    values.Add((settings[row], value));
                }
            }
        }

        Close(open, flags, values);
    }

    public IEnumerable<AxisEffect> Effects => _effects.Values;

    /// <summary>Those that the figure of this row has under any setting that gives it a value.</summary>
    public Flag FlagsOf(Frame rows, int row) => _flags.GetValueOrDefault(Key.Reader(rows)(row));

    private void Close(Key? figure, Flag flags, List<(string Setting, double Value)> values)
    {
        if (figure is not { } key)
        {
            return;
        }

        if (flags != Flag.None)
        {
            _flags[key] = flags;
        }

        foreach (var (index, axis) in values.Count == 0 ? [] : _axes.Index())
        {
            var range = values
                .GroupBy(each => OthersOf(each.Setting)[index], each => each.Value)
                .Average(along => along.Max() - along.Min());
            var before = _effects.GetValueOrDefault((key.Country, axis.Key)) ?? new(key.Country, axis.Key, 0, 0);
            _effects[(key.Country, axis.Key)] = before with { Years = before.Years + 1, Sum = before.Sum + range };
        }

        values.Clear();
    }

    private string[] OthersOf(string setting)
    {
        if (!_others.TryGetValue(setting, out var others))
        {
            var values = setting is SettingLabel.Every or SettingLabel.Default ? [] : GridPoint.Parse(setting).Values;
            _others[setting] = others = [
                .. _axes.Select(axis => new GridPoint([.. values.Where(each => each.Key != axis.Key)]).Label),
            ];
        }

        return others;
    }

    private readonly record struct Key(string Country, int Year, string Indicator, string Order)
    {
        public static Func<int, Key> Reader(Frame rows)
        {
            var (countries, years) = (rows.Text("country"), rows.Integers("year"));
            var (indicators, orders) = (rows.Text("indicator"), rows.Text("order"));
            return row => new(countries[row], years[row]!.Value, indicators[row], orders[row]);
        }
    }
}

/// <summary>How far one axis moves a population's headline figure.</summary>
/// <param name="Country">Its code.</param>
/// <param name="Axis">The setting's key.</param>
/// <param name="Years">Those with a value.</param>
/// <param name="Sum">
/// Over them, of the range along the axis with the others held, as a mean over the others' values.
/// </param>
internal sealed record AxisEffect(string Country, string Axis, int Years, double Sum);
