using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Releases;

namespace FertilityPipeline.Cli;

internal static class ReleasesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "releases",
            "List the releases; name, promote or roll back one.\n"
                + "Example: fertility releases name run 2026-annual --out database"
        );
        var options = new StoreOptions(command);
        command.Options.ToList().ForEach(option => option.Recursive = true);
        command.SetAction(call =>
        {
            var list = new ReleaseList(new ReleaseStore(options.Open(call).Files));
            return options.Print(call, terminal, list.ToJson, () => list.Print(terminal));
        });

        Argument<string> candidate = new("RELEASE")
        {
            Description = StoreOptions.ReleaseHelp,
            DefaultValueFactory = _ => ReleaseStore.CandidateWord,
        };
        Argument<string> kind = new("KIND")
        {
            Description = "The kind of release.",
            DefaultValueFactory = _ => ReleaseStore.RunKind,
        };
        Command promote = new("promote", "Make the candidate, or any stored release, current.") { candidate };
        Command rollback = new("rollback", "Go back to the release that was current before.") { kind };
        Switch(promote, terminal, options, (call, releases) =>
            Promotion.To(releases, call.GetRequiredValue(candidate))
        );
        Switch(rollback, terminal, options, (call, releases) =>
            Promotion.Back(
                releases,
                new Origin("KIND").Parse("the kind", call.GetRequiredValue(kind), text =>
                    Values.Choice(text, [.. ReleaseReference.Kinds])
                )
            )
        );
        new[]
        {
            Name(terminal, options),
            Unname(terminal, options),
            promote,
            rollback,
            RepublishCommand.Create(terminal, options),
            History(terminal, options),
        }
            .ToList()
            .ForEach(command.Subcommands.Add);
        return command;
    }

    private static Command Name(Terminal terminal, StoreOptions options)
    {
        Argument<string> release = new("RELEASE") { Description = StoreOptions.ReleaseHelp };
        Argument<string> name = new("NAME") { Description = "Such as 2026-annual." };
        var command = new Command("name", "Name a release, which keeps it from gc.") { release, name };
        command.SetAction(call =>
        {
            var files = options.Open(call, spendsReserve: true).Files;
            using var lease = Lease.ToUse(files, "releases name");
            var releases = new ReleaseStore(files);
            var (chosen, text) = (releases.Resolve(call.GetRequiredValue(release)), call.GetRequiredValue(name));
            releases.Name(chosen, text);
            return options.Print(
                call,
                terminal,
                () => new() { ["release"] = chosen.Id, ["name"] = text },
                () => terminal.Print($"Release {chosen.Id} is named {text}, and gc keeps it.")
            );
        });
        return command;
    }

    private static Command Unname(Terminal terminal, StoreOptions options)
    {
        Argument<string> name = new("NAME");
        var command = new Command("unname", "Take a name away, so that gc may remove its release.") { name };
        command.SetAction(call =>
        {
            var files = options.Open(call, spendsReserve: true).Files;
            var (names, text) = (new ReleaseStore(files).Names, call.GetRequiredValue(name));
            var id = names.All.GetValueOrDefault(text)
                ?? throw new RefusedInputException(
                    $"No release is named '{text}'.{Suggestion.For(text, names.All.Keys)}"
                );
            names.Remove(text);
            return options.Print(
                call,
                terminal,
                () => new() { ["release"] = id, ["name"] = text },
                () => terminal.Print($"Release {id} is no longer named {text}.")
            );
        });
        return command;
    }

    private static Command History(Terminal terminal, StoreOptions options)
    {
        var command = new Command("history", "Show what was published, held, promoted and rolled back, and when.");
        command.SetAction(call =>
        {
            var events = new ReleaseStore(options.Open(call).Files).History.Events;
            return options.Print(
                call,
                terminal,
                () => new() { ["history"] = JsonOutput.Array(events, ReleaseList.ToJson) },
                () =>
                    events
                        .ToList()
                        .ForEach(line =>
                            terminal.Print(
                                Invariant(
                                        $"{line.Time:u}  {line.Kind, -8}  {line.Release}  {line.Action}  "
                                            + $"{string.Join(' ', line.Reasons)}"
                                    )
                                    .TrimEnd()
                            )
                        )
            );
        });
        return command;
    }

    private static void Switch(
        Command command,
        Terminal terminal,
        StoreOptions options,
        Func<ParseResult, ReleaseStore, Promotion> choose
    )
    {
        Option<bool> filesOnly = new("--files-only")
        {
            Description = "Leave PostgreSQL as it is, although this output's runs go there.",
        };
        command.Options.Add(filesOnly);
        var database = new DatabaseOption(command);
        command.SetAction(call =>
        {
            var files = options.Open(call, spendsReserve: true).Files;
            using var lease = Lease.ToUse(files, $"releases {command.Name}");
            var releases = new ReleaseStore(files);
            var promotion = choose(call, releases);
            var release = promotion.Release;
            var publishes =
                release.Kind == ReleaseStore.RunKind
                && (database.IsGiven(call) || releases.History.PostgresUse == PostgresUse.Ongoing);
            var inPostgres = publishes && !call.GetValue(filesOnly);
            var isNew = inPostgres
                ? InPostgres(
                    terminal,
                    database.Read(call, "This output's runs are published, so a change without --files-only"),
                    files,
                    promotion
                )
                : releases.MakeCurrent(release, promotion.Check, promotion.Move with { Postgres = publishes });
            if (release.Kind == ReleaseStore.RunKind && releases.History.PostgresUse == PostgresUse.Ended)
            {
                terminal.Warn($"{PostgresVerdict.LeftBehind} 'fertility releases republish' gives it this one.");
            }

            return options.Print(
                call,
                terminal,
                () =>
                    new JsonObject
                    {
                        ["release"] = release.Id,
                        ["kind"] = release.Kind,
                        ["changed"] = isNew,
                        ["before"] = promotion.Displaces,
                        ["postgres"] = inPostgres,
                    },
                () =>
                    terminal.Print(
                        $"Release {release.Id} is the current {release.Kind}{(inPostgres ? ", in PostgreSQL too" : "")}"
                            + $"{(isNew && promotion.Displaces is { } old ? $". It replaces {old}" : "")}."
                    )
            );
        });
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool InPostgres(Terminal terminal, string connection, IObjectStore files, Promotion promotion) =>
        new PostgresPublisher(Database.Open(connection, terminal.Warn), files).MakeCurrent(
            promotion.Release,
            promotion.Check,
            promotion.Move
        );
}
