namespace FertilityPipeline.Engine.Configuration;

/// <summary>Where a value was written: a line of a file, or an option of the command.</summary>
internal sealed record Origin(string Place, int? Line = null)
{
    public RefusedInputException Refuse(string message) => new(new InputProblem(Place, Line, message));

    /// <summary>Reads a value, or refuses it with what was expected.</summary>
    public T Parse<T>(string name, string text, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (FormatException expected)
        {
            throw Refuse($"'{text}' is not valid for {name}. Give {expected.Message}.");
        }
    }
}
