namespace FertilityPipeline.Engine.Revisions;

/// <summary>In the order in which they are applied.</summary>
internal enum Cause
{
    Input,
    Years,
    Settings,
    Method,
}

/// <summary>One cause's share of a revision. A figure that came or went has no change.</summary>
internal readonly record struct RevisionPart(Cause Cause, double? Change, string Status);

/// <summary>
/// Splits a revision along six values: as published in the old release; recomputed from its observations and settings;
/// with revised input; with the new years too; with the new settings too; and as published in the new release.
/// </summary>
internal static class Attribution
{
    public const int States = 6;
    public const string Revised = "revised";
    public const string Added = "added";
    public const string Withdrawn = "withdrawn";

    /// <summary>The step before had no value, so this part holds that step's effect too.</summary>
    public const string Joint = "joint";

    /// <summary>The cause that leads from each state to the next.</summary>
    public static IReadOnlyList<Cause> Steps { get; } =
    [Cause.Method, Cause.Input, Cause.Years, Cause.Settings, Cause.Method];

    public static string Text(this Cause cause) =>
        cause switch
        {
            Cause.Input => "input",
            Cause.Years => "years",
            Cause.Settings => "settings",
            _ => "method",
        };

    /// <summary>
    /// Fills <paramref name="parts"/>. <paramref name="causes"/> has the cause of each step; a state that was not
    /// computed repeats the one before it.
    /// </summary>
    public static void Split(ReadOnlySpan<double?> values, IReadOnlyList<Cause> causes, List<RevisionPart> parts)
    {
        parts.Clear();
        if (values[0].HasValue != values[^1].HasValue)
        {
            var step = causes.Count - 1;
            while (values[step].HasValue == values[^1].HasValue)
            {
                step--;
            }

            parts.Add(new(causes[step], null, values[0].HasValue ? Withdrawn : Added));
        }
        else if (values[0] is { } last)
        {
            Span<double> changes = stackalloc double[(int)Cause.Method + 1];
            Span<bool> joint = stackalloc bool[changes.Length];
            for (var step = 0; step < causes.Count; step++)
            {
                if (values[step + 1] is { } value)
                {
                    changes[(int)causes[step]] += value - last;
                    joint[(int)causes[step]] |= values[step] is null;
                    last = value;
                }
            }

            for (var cause = 0; cause < changes.Length; cause++)
            {
                if (changes[cause] != 0)
                {
                    parts.Add(new((Cause)cause, changes[cause], joint[cause] ? Joint : Revised));
                }
            }
        }
    }
}
