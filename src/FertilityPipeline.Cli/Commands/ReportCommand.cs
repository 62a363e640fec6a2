using FertilityPipeline.Reporting;

namespace FertilityPipeline.Cli;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> location = new("--out")
        {
            Description = "The database's folder.",
            HelpName = "DIR",
            Required = true,
        };
        Option<string> release = new("--release")
        {
            Description = "A release's ID or name, or a kind for its current release. By default, the current run.",
            HelpName = "ID",
        };
        Option<string> to = new("--to")
        {
            Description = "Write to this folder. By default DIR/report, or with --release DIR/report-ID.",
            HelpName = "FOLDER",
        };
        var command = new Command(
            "report",
            "Write a web site of charts that opens from disk, and print its path.\n"
                + "Example: fertility report --out database"
        )
        {
            location,
            release,
            to,
        };
        command.SetAction(call =>
        {
            var files = ObjectStores.Open(call.GetRequiredValue(location));
            using var lease = Lease.ToRead(files, "report");
            var report = Report.Of(files, call.GetValue(release));
            var name = call.GetValue(release) is null ? "report" : $"report-{report.Releases[0].Id}";

            // A bucket's report goes to the working folder.
            var folder = call.GetValue(to)
                ?? (ObjectStores.IsUrl(files.Location) ? name : Path.Combine(files.Location, name));
            report.Publish(folder);
            terminal.Print(Path.GetFullPath(Path.Combine(folder, Report.Index)));
            return ExitStatus.Done;
        });
        return command;
    }
}
