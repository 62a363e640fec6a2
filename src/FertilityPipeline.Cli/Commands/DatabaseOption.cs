namespace FertilityPipeline.Cli;

/// <summary>The connection string, from <c>--database</c> or the environment.</summary>
internal sealed class DatabaseOption
{
    private const string Name = "--database";
    private const string Variable = "FERTILITY_DATABASE";

    private readonly Option<string> _option = new(Name)
    {
        Description =
            "PostgreSQL's connection string or URL. "
            + $"By default {Variable}, which keeps a password out of the list of processes.",
        HelpName = "CONNECTION",
    };

    public DatabaseOption(Command command) => command.Options.Add(_option);

    /// <summary>Any other message about an argument in the wrong place would repeat it, password and all.</summary>
    public static void RefuseStrayParts(string[] arguments)
    {
        static bool MayHoldPassword(string argument) =>
            argument.Contains("password=", StringComparison.OrdinalIgnoreCase)
            || argument.Contains("postgres://", StringComparison.Ordinal)
            || argument.Contains("postgresql://", StringComparison.Ordinal);

        var others = arguments.Where(
            (argument, index) =>
                !argument.StartsWith(Name, StringComparison.Ordinal)
                && !argument.StartsWith("http", StringComparison.Ordinal)
                && arguments.ElementAtOrDefault(index - 1) != Name
        );
        if (others.Any(MayHoldPassword))
        {
            throw new RefusedInputException(
                $"An argument looks like part of a connection string. Give all of it in quotes after {Name}, "
                    + $"or in {Variable}."
            );
        }
    }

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
