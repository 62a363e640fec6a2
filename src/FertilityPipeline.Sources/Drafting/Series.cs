namespace FertilityPipeline.Sources.Drafting;

/// <summary>One set of numbers by age in a table, before it is known what they count.</summary>
/// <param name="Name">Its own heading or label.</param>
/// <param name="Title">What the table says of all its numbers.</param>
/// <param name="MappingAs">How it is read, if it is of a kind.</param>
internal sealed record Series(string Name, string Title, Func<ValueKind, TableMapping> MappingAs)
{
    /// <summary>What the user must settle, whatever it counts.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>What is assumed, and most likely right.</summary>
    public IReadOnlyList<string> Checks { get; init; } = [];

    public string AgeHeading { get; init; } = "";

    public bool AgesAreEvident { get; init; } = true;

    /// <summary>Whether the mapping picks the women's rows, for a kind that counts women.</summary>
    public bool IsBySex { get; init; }

    /// <summary>Whether, as births, it is the sum of two sexes that may be the parents'.</summary>
    public bool MayAddParents { get; init; }

    public static string Few(IEnumerable<string> labels) =>
        string.Join(", ", labels.Take(6).Select(label => CellText.Quote(label)))
        + (labels.Skip(6).Any() ? " and others" : "");
}
