using FertilityPipeline.Engine.Releases;
using FertilityPipeline.Engine.Revisions;

namespace FertilityPipeline.Cli;

internal static class DiffCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> old = new("OLD") { Description = StoreOptions.ReleaseHelp };
        Argument<string> now = new("NEW")
        {
            Description = "The same. By default, the current release of OLD's kind.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var threads = StoreOptions.ThreadsOption();
        var command = new Command(
            "diff",
            "Compare two releases, and split each revision by its cause.\n"
                + "Example: fertility diff 2025-annual run --out database"
        )
        {
            old,
            now,
            threads,
        };
        var options = new StoreOptions(command);
        command.SetAction(call =>
        {
            var store = options.Open(call);
            var releases = new ReleaseStore(store.Files);
            using var lease = Lease.ToUse(store.Files, "diff");
            var from = releases.Resolve(call.GetRequiredValue(old));
            var to = releases.Resolve(call.GetValue(now) ?? from.Kind);
            var (diff, warnings) = ProgressBar.Show(terminal, report =>
                new Diff(store, from, to, StoreOptions.Threads(call, threads), report).Run()
            );
            lease.Confirm();
            releases.MakeCurrent(diff);
            warnings.ToList().ForEach(terminal.Warn);
            var summary = new DiffSummary(releases, diff);
            return options.Print(call, terminal, summary.ToJson, () => summary.Print(terminal));
        });
        return command;
    }
}
