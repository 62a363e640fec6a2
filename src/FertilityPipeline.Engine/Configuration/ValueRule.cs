namespace FertilityPipeline.Engine.Configuration;

/// <summary>
/// The values that a setting takes. The reader checks by it, and the pipeline schema is made from it.
/// </summary>
internal abstract record ValueRule
{
    /// <summary>A value's one spelling.</summary>
    /// <exception cref="FormatException">It says what was expected.</exception>
    public abstract string Canonical(string text);

    /// <summary>The same values, or one of some words.</summary>
    public ValueRule Or(params string[] words) => new WordOrRule(words, this);

    public ValueRule InList() => new ListRule(this);
}

internal sealed record NumberRule(double Min, double Max) : ValueRule
{
    public override string Canonical(string text) => Values.Text(Values.Number(text, Min, Max));
}

internal sealed record IntegerRule(int Min = int.MinValue, int Max = int.MaxValue) : ValueRule
{
    /// <summary>For the width of a window.</summary>
    public bool IsOdd { get; init; }

    /// <summary>Whether 4 may be written as 4+.</summary>
    public bool IsOpenEnded { get; init; }

    public override string Canonical(string text)
    {
        var number = Values.Integer(IsOpenEnded ? text.TrimEnd('+') : text, Min, Max);
        return IsOdd && number % 2 == 0
            ? throw new FormatException("an odd number, so that the window has a centre")
            : Values.Text(number);
    }
}

internal sealed record ChoiceRule(params string[] Words) : ValueRule
{
    public static ChoiceRule Boolean { get; } = new("true", "false");

    public override string Canonical(string text) => Values.Choice(text, Words);
}

/// <summary>One value, or several in brackets.</summary>
internal sealed record ListRule(ValueRule Item) : ValueRule
{
    public override string Canonical(string text) => Values.ListOf(text, Item.Canonical);
}

internal sealed record WordOrRule(string[] Words, ValueRule Other) : ValueRule
{
    public override string Canonical(string text) =>
        Array.Find(Words, word => word.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? Other.Canonical(text);
}
