namespace FertilityPipeline.Cli;

/// <summary>The connection string, from <c>--database</c> or the environment.</summary>
internal sealed class DatabaseOption
{
    private const string Variable = "FERTILITY_DATABASE";

    private readonly Option<string> _option = new("--database")
    {
        Description =
            "PostgreSQL's connection string or URL. "
            + $"By default {Variable}, which keeps a password out of the list of processes.",
        HelpName = "CONNECTION",
    };

    public DatabaseOption(Command command) => command.Options.Add(_option);

    /// <summary>On the command line, and not only in the environment.</summary>
    public bool IsGiven(ParseResult call) => call.GetValue(_option) is not null;

    public string? Find(ParseResult call) =>
        (call.GetValue(_option) ?? Environment.GetEnvironmentVariable(Variable)) is { Length: > 0 } text ? text : null;

    public string Read(ParseResult call, string neededBy) =>
        Find(call)
        ?? throw new RefusedInputException(
            $"{neededBy} needs PostgreSQL. Give its connection string with --database or in {Variable}."
        );
}
