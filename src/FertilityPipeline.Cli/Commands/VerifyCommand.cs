using System.Text.Json.Nodes;
using FertilityPipeline.Engine.Releases;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cli;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> release = new("--release")
        {
            Description = $"Check only this one. {StoreOptions.ReleaseHelp}",
            HelpName = "ID",
        };
        Option<bool> recompute = new("--recompute")
        {
            Description =
                "Also compute the release, or else the current run, again from its stored observations, and compare.",
        };
        Option<bool> filesOnly = new("--files-only") { Description = "Do not check the tables in PostgreSQL." };
        var threads = StoreOptions.ThreadsOption();
        var command = new Command(
            "verify",
            "Check every stored file against its hash, and the tables in PostgreSQL against the files.\n"
                + "Example: fertility verify --out database --release 2026-annual --recompute"
        )
        {
            release,
            recompute,
            filesOnly,
            threads,
        };
        var options = new StoreOptions(command);
        var database = new DatabaseOption(command);
        command.SetAction(call =>
        {
            var store = options.Open(call);
            using var lease = Lease.ToRead(store.Files, "verify");
            var releases = new ReleaseStore(store.Files);
            var verification = new Verification(store);
            var chosen = call.GetValue(release) is { } reference ? releases.Resolve(reference) : null;
            if (chosen is null)
            {
                verification.CheckAll();
            }
            else
            {
                verification.Check(chosen);
            }

            List<string> problems = [.. verification.Problems];
            problems.ForEach(terminal.Fail);
            var coversCurrent = chosen is null || chosen.Id == releases.CurrentId(ReleaseStore.RunKind);
            var postgres =
                problems.Count == 0 && coversCurrent && !call.GetValue(filesOnly)
                    ? PostgresVerdict.Of(terminal, store.Files, database.Find(call), database.IsGiven(call))
                    : null;
            postgres?.Problems.ToList().ForEach(terminal.Fail);
            var again = call.GetValue(recompute) ? chosen ?? releases.Resolve(ReleaseStore.RunKind) : null;
            var tables = again is null
                ? []
                : ProgressBar.Show(terminal, report =>
                    Reproduction.Of(again, store, StoreOptions.Threads(call, threads), report)
                );
            var isSound =
                problems.Count == 0
                && postgres?.Problems is null or []
                && tables.TrueForAll(table => table.Difference is null);
            options.Print(
                call,
                terminal,
                () => ToJson(isSound, verification, postgres, again, tables),
                () => Print(terminal, verification, postgres, again, tables)
            );
            return isSound ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static JsonObject ToJson(
        bool isSound,
        Verification verification,
        PostgresVerdict? postgres,
        ReleaseManifest? again,
        List<ReproducedTable> tables
    ) =>
        new()
        {
            ["ok"] = isSound,
            ["releases"] = JsonOutput.Array(verification.Releases.Select(release => release.Id)),
            ["files"] = verification.FileCount,
            ["problems"] = JsonOutput.Array(verification.Problems.Concat(postgres?.Problems ?? [])),
            ["postgres_checked"] = postgres is not null,
            ["recomputed"] = again?.Id,
            ["tables"] = JsonOutput.Array(tables, table => new()
                {
                    ["table"] = table.Table,
                    ["rows"] = table.Rows,
                    ["identical"] = table.IsIdentical,
                    ["difference"] = table.Difference,
                }),
        };

    private static void Print(
        Terminal terminal,
        Verification verification,
        PostgresVerdict? postgres,
        ReleaseManifest? again,
        List<ReproducedTable> tables
    )
    {
        var problems = verification.Problems.Count();
        terminal.Print(
            $"Checked {RunSummary.Count(verification.FileCount, "file")} of "
                + $"{RunSummary.Count(verification.Releases.Count, "release")}: "
                + (
                    problems == 0
                        ? "all are as they were written."
                        : $"{RunSummary.Count(problems, "problem")}. "
                            + "Restore the files from a backup, or delete them and repeat the run that made them."
                )
        );
        if (postgres is not null)
        {
            terminal.Print(postgres.Summary);
        }

        if (again is null)
        {
            return;
        }

        terminal.Print($"Recomputed release {again.Id} from its stored observations:");
        foreach (var (table, _, isIdentical, difference) in tables)
        {
            var verdict =
                isIdentical ? "identical"
                : difference is null ? Invariant($"equal within {Reproduction.Tolerance:0e0}")
                : $"differs: {difference}";
            terminal.Print($"  {table}: {verdict}");
        }

        if (tables.Exists(table => table.Difference is not null) && again.ProgramVersion != Publication.ProgramVersion)
        {
            terminal.Print(
                $"It was made by fertility {again.ProgramVersion}, and this is {Publication.ProgramVersion}. "
                    + "Use that version to reproduce it."
            );
        }
    }
}
