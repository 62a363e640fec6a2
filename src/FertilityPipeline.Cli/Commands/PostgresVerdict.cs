using System.Runtime.CompilerServices;
using FertilityPipeline.Cluster;

namespace FertilityPipeline.Cli;

/// <summary>What <c>verify</c> found in the published tables.</summary>
internal sealed record PostgresVerdict(IReadOnlyList<string> Problems)
{
    public const string LeftBehind =
        "Earlier runs went to PostgreSQL and the latest did not, so it may show another release.";

    public string Summary =>
        Problems.Count == 0
            ? "PostgreSQL has the current run's rows."
            : $"PostgreSQL has {RunSummary.Count(Problems.Count, "problem")}. "
                + $"'fertility releases republish' repairs it.";

    /// <summary>Null if the output is not published there, or no database is given.</summary>
    /// <param name="terminal">For warnings.</param>
    /// <param name="files">The output.</param>
    /// <param name="connection">Null if there is none.</param>
    /// <param name="isAskedFor">Whether the command line names the database.</param>
    public static PostgresVerdict? Of(Terminal terminal, IObjectStore files, string? connection, bool isAskedFor)
    {
        if (!isAskedFor && new ReleaseStore(files).History.PostgresUse is not PostgresUse.Ongoing and var use)
        {
            if (use == PostgresUse.Ended)
            {
                terminal.Warn($"{LeftBehind} Give --database to check it.");
            }

            return null;
        }

        if (connection is null)
        {
            terminal.Note("This output's runs go to PostgreSQL too. Give --database to check them there.");
            return null;
        }

        if (Check(terminal, connection, files) is { } problems)
        {
            return new PostgresVerdict(problems);
        }

        // As when a backup is verified on the machine that publishes.
        const string Another = "The database shows another output, so its tables were not checked.";
        if (isAskedFor)
        {
            throw new RefusedInputException($"{Another} Leave out --database.");
        }

        terminal.Note(Another);
        return null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static List<string>? Check(Terminal terminal, string connection, IObjectStore files) =>
        PublishedCheck.Problems(Database.Open(connection, terminal.Warn), files);
}
