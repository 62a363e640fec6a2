using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Reporting;

namespace FertilityPipeline.Cli;

internal static class ServeCommand
{
    private const string WebhookVariable = "FERTILITY_WEBHOOK";

    public static Command Create(Terminal terminal)
    {
        Argument<string[]> files = new("PIPELINE")
        {
            Description = "Pipeline files, each with a 'schedule' and an 'out'.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        Option<string> listen = new("--listen")
        {
            Description =
                $"By default 127.0.0.1:8080. Any other machine's access needs a password in {Access.PasswordVariable}.",
            HelpName = "HOST:PORT",
        };
        Option<string> webhook = new("--webhook")
        {
            Description = $"Post a report of each failed or partial run here. By default {WebhookVariable}.",
            HelpName = "URL",
        };
        Option<string> overdue = new("--overdue-after")
        {
            Description = "/health fails if a run has not ended this long after it fell due. Default 60.",
            HelpName = "MINUTES",
        };
        Option<string> basePath = new("--base-path")
        {
            Description = "The path under which a proxy shows the server. By default, its X-Forwarded-Prefix header.",
            HelpName = "PATH",
        };
        var command = new Command(
            "serve",
            "Submit pipelines to the workers on their schedules, and serve a page of runs, the reports and /health.\n"
                + "Example: fertility serve pipelines/nightly.yaml"
        )
        {
            files,
            listen,
            webhook,
            overdue,
            basePath,
        };
        var database = new DatabaseOption(command);
        command.SetAction(call =>
        {
            var access = new Access(
                call.GetValue(listen) ?? "127.0.0.1:8080",
                Environment.GetEnvironmentVariable(Access.PasswordVariable)
            );
            var hook = (call.GetValue(webhook) ?? Environment.GetEnvironmentVariable(WebhookVariable))
                is { Length: > 0 } url
                ? new Webhook(url)
                : null;
            var minutes = new Origin("--overdue-after").Parse("minutes", call.GetValue(overdue) ?? "60", text =>
                Values.Integer(text, 1, 1_000_000)
            );
            var subPath = new SubPath(call.GetValue(basePath));
            var pipelines = ScheduledPipeline.ReadAll(call.GetValue(files) ?? []);
            var reports = pipelines.ConvertAll(pipeline => new CurrentReport(pipeline.Store));
            List<ServedReport> served =
            [
                .. pipelines.Zip(reports, (pipeline, report) => new ServedReport(pipeline.Name, report.Open)),
            ];
            try
            {
                return Service.Run(terminal, database.Read(call, "The scheduler"), opened =>
                    new Server(opened, pipelines, access, subPath, hook, TimeSpan.FromMinutes(minutes), served).Run()
                );
            }
            finally
            {
                reports.ForEach(report => report.Dispose());
            }
        });
        return command;
    }
}
