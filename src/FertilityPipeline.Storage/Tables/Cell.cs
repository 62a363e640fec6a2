namespace FertilityPipeline.Storage;

/// <summary>One value on its way into a <see cref="Frame"/>. The default is null.</summary>
internal readonly struct Cell
{
    private Cell(string? text, double? number) => (Text, Number) = (text, number);

    public string? Text { get; }

    public double? Number { get; }

    public static implicit operator Cell(string text) => new(text, null);

    public static implicit operator Cell(int? integer) => new(null, integer);

    public static implicit operator Cell(double? number) => new(null, number);
}
