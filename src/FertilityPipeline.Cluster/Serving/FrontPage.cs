namespace FertilityPipeline.Cluster;

/// <summary>
/// The page of runs: schedules, what waits for review, failed countries, the last runs and the workers.
/// </summary>
/// <param name="overview">What to show.</param>
/// <param name="root">What links begin with.</param>
internal sealed class FrontPage(Overview overview, string root)
{
    private static readonly Html Style = Html.Of(
        $$"""
        :root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
        body { max-width: 72rem; margin: 1.5rem auto; padding: 0 1rem }
        nav a { margin-right: 1rem }
        h2 { font-size: 1.15rem; margin: 1.8rem 0 .4rem }
        table { border-collapse: collapse; width: 100% }
        th, td { text-align: left; vertical-align: top; padding: .35rem .9rem .35rem 0; border-top: 1px solid #8885 }
        th, time, code, b { white-space: nowrap }
        section { overflow-x: auto }
        td p, td ul { margin: 0 }
        li, p { overflow-wrap: anywhere; min-width: 12rem }
        ul { padding-left: 1.1rem }
        .ok, .done { color: light-dark(#17702e, #6fd48a) }
        .partial, .held { color: light-dark(#8a5a00, #f0bd5a) }
        .failed, .refused, .overdue { color: light-dark(#b3261e, #ff8f87) }
        """
    );

    public Html Render()
    {
        var body = overview.Fault is { } fault
            ? Html.Of($"<p class=\"failed\">The runs cannot be shown. {fault}</p>")
            : Html.Of($"{Schedules()}{Candidates()}{FailedCountries()}{Runs()}{Workers()}");
        return Html.Of(
            $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="refresh" content="30">
            <title>Runs - fertility</title>
            <style>{Style}</style>
            <h1>Runs</h1>
            <nav><a href="{root}report">Report</a><a href="{root}jobs">Jobs</a><a href="{root}health">Health</a></nav>
            {body}
            </html>
            """
        );
    }

    private static Html Section(string title, string ifEmpty, string[] headings, IEnumerable<object?[]> rows)
    {
        var lines = rows.Select(row => Html.Of($"<tr>{row.Select(cell => Html.Of($"<td>{cell}</td>"))}</tr>\n"))
            .ToList();
        var head = headings.Select(heading => Html.Of($"<th scope=\"col\">{heading}</th>"));
        var content =
            lines.Count == 0 ? Html.Of($"<p>{ifEmpty}</p>") : Html.Of($"<table><tr>{head}</tr>{lines}</table>");
        return Html.Of($"<section><h2>{title}</h2>{content}</section>\n");
    }

    private static Html State(string state) => Html.Of($"<b class=\"{state}\">{state}</b>");

    private static Html Code(string? text) => Html.Of($"<code>{text}</code>");

    private static Html Time(DateTime time) => Html.Of($"<time>{Invariant($"{time:yyyy-MM-dd HH:mm}")}</time>");

    private static Html List(IEnumerable<string> items) =>
        Html.Of($"<ul>{items.Select(item => Html.Of($"<li>{item}</li>"))}</ul>");

    private Html Schedules() =>
        Section(
            "Schedules",
            "This server was given no pipeline.",
            ["Pipeline", "Schedule", "Next run", "Current release", "Health"],
            overview.Pipelines.Select(Schedule)
        );

    private object?[] Schedule(PipelineHealth health, int index)
    {
        var (pipeline, current) = (health.Pipeline, health.Store.Current);
        var local = TimeZoneInfo.ConvertTimeFromUtc(health.NextRun, pipeline.Zone);
        return
        [
            pipeline.Name,
            Code(pipeline.CronText),
            Html.Of($"{Time(local)} {pipeline.Zone.Id}"),
            current is null ? "none" : Html.Of($"<a href=\"{root}report/{index + 1}/\">{Code(current)}</a>"),
            Html.Of($"{State(health.Status)} {health.Detail}"),
        ];
    }

    private Html Candidates() =>
        Section(
            "Waiting for review",
            "Nothing.",
            ["Pipeline", "Candidate", "Since (UTC)", "Why", "To review and publish"],
            from health in overview.Pipelines
            let held = health.Store.Candidate
            where held is not null
            select new object?[]
            {
                health.Pipeline.Name,
                Code(held.Release),
                Time(held.Time.UtcDateTime),
                List(held.Reasons),
                List([
                    $"fertility diff run candidate --out {health.Pipeline.Store}",
                    $"fertility releases promote --out {health.Pipeline.Store}",
                ]),
            }
        );

    private Html FailedCountries() =>
        Section(
            "Failed countries",
            "None in the pipelines' latest runs.",
            ["Pipeline", "Country", "Cause"],
            from health in overview.Pipelines
            from failure in health.Failures
            select new object?[] { health.Pipeline.Name, Code(failure.Country), List(failure.Messages) }
        );

    private Html Runs()
    {
        var onCluster = overview.Runs.Select(run => (Time: run.Submitted, Cells: Run(run)));
        var outside =
            from health in overview.Pipelines
            let run = health.Store.LocalRun
            where run is not null
            select (Time: run.Ended.UtcDateTime, Cells: Run(health.Pipeline, run));
        return Section(
            "Last runs",
            "No runs yet.",
            ["Run", "Of", "Time (UTC)", "State", "Jobs", "Release", "Notes"],
            onCluster.Concat(outside).OrderByDescending(run => run.Time).Select(run => run.Cells)
        );
    }

    private static object?[] Run(RunStatus run) =>
        [
            run.Id,
            run.Pipeline ?? $"{run.Kind} into {run.Store}",
            Time(run.Submitted),
            State(run.State),
            Invariant($"{run.Progress.Done:N0} of {run.Progress.Total:N0}"),
            Code(run.Release),
            Notes(run.Fault, run.Failures),
        ];

    private static object?[] Run(ScheduledPipeline pipeline, LocalRun run) =>
        [
            "",
            pipeline.Name,
            Time(run.Ended.UtcDateTime),
            State(run.Failures.Count > 0 ? RunState.Partial : RunState.Done),
            "",
            Code(run.Release),
            Notes("Run outside the cluster.", run.Failures),
        ];

    private static Html Notes(string? note, IReadOnlyList<CountryFailure> failures)
    {
        var causes = List(failures.Select(failure => $"{failure.Country}: {string.Join(' ', failure.Messages)}"));
        var details = Html.Of($"<details><summary>{failures.Count} failed</summary>{causes}</details>");
        return Html.Of($"<p>{note}</p>{(failures.Count > 0 ? details : Html.None)}");
    }

    private Html Workers() =>
        Section(
            "Workers",
            "None is running, so no run can go on. Start one with 'fertility worker'.",
            ["Worker", "Threads", "Jobs in hand"],
            overview.Workers.Select(worker => new object?[] { worker.Name, worker.Threads, List(worker.Jobs) })
        );
}
