using System.Globalization;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>One point of a grid: a value on each axis.</summary>
internal sealed record GridPoint(IReadOnlyList<KeyValuePair<string, string>> Values)
{
    /// <summary>The axes as text, sorted by key, so that it stays the same in a wider grid.</summary>
    public string Label { get; } = string.Join(';', Values.Select(pair => $"{pair.Key}={pair.Value}"));

    public static GridPoint Parse(string label) =>
        new([
            .. label
                .Split(';', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('='))
                .Select(pair => KeyValuePair.Create(pair[0], pair[1])),
        ]);
}

/// <summary>The settings of a sweep: every combination of its axes' values. Axes are sorted by key.</summary>
internal sealed record Grid(IReadOnlyList<GridAxis> Axes)
{
    public const int MaxSettings = 100_000;

    public static Grid Empty { get; } = new([]);

    /// <summary>The steps that some axis changes.</summary>
    public Step Steps => Axes.Aggregate(Step.None, (steps, axis) => steps | Setting.Find(axis.Key)!.Step);

    /// <summary>Splits at the commas outside brackets: <c>[15,18],[16,19]</c> is two values.</summary>
    public static List<string> Split(string text)
    {
        List<string> values = [];
        int depth = 0,
            start = 0;
        for (var i = 0; i < text.Length; i++)
        {
            depth += text[i] switch
            {
                '[' => 1,
                ']' => -1,
                _ => 0,
            };
            if (text[i] == ',' && depth == 0)
            {
                values.Add(text[start..i].Trim());
                start = i + 1;
            }
        }

        return [.. values, text[start..].Trim()];
    }

    /// <summary>Adds or replaces an axis. A value may be a range: <c>3:3000:log50</c> or <c>10:50:lin5</c>.</summary>
    public Grid With(Setting setting, IEnumerable<string> values, Origin origin)
    {
        if (setting.Step == Step.None)
        {
            throw origin.Refuse(
                $"{setting.Key} changes no figure, so it cannot be an axis. Give it one value; a list takes brackets."
            );
        }

        var others = Axes.Where(axis => axis.Key != setting.Key).ToList();
        var parts = values.Select(value => origin.Parse(setting.Key, value, Range)).ToList();
        var size = others.Aggregate(parts.Sum(part => part.Count), (product, axis) => product * axis.Values.Count);
        if (size is 0 or > MaxSettings)
        {
            throw origin.Refuse(Invariant($"The grid has {size:F0} settings. Give from 1 to {MaxSettings}."));
        }

        var canonical = parts
            .SelectMany(part => part.Values)
            .Select(value => origin.Parse(setting.Key, value, setting.Canonical));
        return new Grid([
            .. others
                .Append(new GridAxis(setting.Key, [.. canonical.Distinct().Order(StringComparer.Ordinal)]))
                .OrderBy(axis => axis.Key, StringComparer.Ordinal),
        ]);
    }

    /// <summary>All points, with the last axis changing fastest.</summary>
    public List<GridPoint> Points()
    {
        IEnumerable<KeyValuePair<string, string>[]> points =
        [
            [],
        ];
        foreach (var axis in Axes)
        {
            points = points.SelectMany(point =>
                axis.Values.Select(value => (KeyValuePair<string, string>[])[.. point, new(axis.Key, value)])
            );
        }

        return [.. points.Select(point => new GridPoint(point))];
    }

    /// <summary>The size is known before any value is made, so that a huge range is refused at once.</summary>
    private static (double Count, IEnumerable<string> Values) Range(string text)
    {
        if (!text.Contains(':', StringComparison.Ordinal))
        {
            return (1, [text]);
        }

        if (
            text.Split(':', StringSplitOptions.TrimEntries) is not [var first, var last, { Length: > 3 } spacing]
            || spacing[..3] is not ("log" or "lin")
            || !Values.IsNumber(first, out var from)
            || !Values.IsNumber(last, out var to)
            || from >= to
            || !spacing[3..].All(char.IsAsciiDigit)
            || !Values.IsNumber(spacing[3..], out var count)
            || count < 2
            || (spacing[..3] == "log" && from <= 0)
        )
        {
            throw new FormatException("a rising range of at least two values, such as 3:3000:log50 or 10:50:lin5");
        }

        // Twelve digits drop the rounding noise, so that the 30 inside a range is the setting 30.
        double At(double share) =>
            spacing[..3] == "log" ? from * Math.Pow(to / from, share) : from + ((to - from) * share);
        return (
            count,
            Enumerable
                .Range(0, (int)Math.Min(count, MaxSettings))
                .Select(i => At(i / (count - 1)).ToString("G12", CultureInfo.InvariantCulture))
        );
    }
}
