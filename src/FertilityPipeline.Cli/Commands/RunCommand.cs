using System.Text.Json.Nodes;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Cli;

/// <summary><c>run</c>, <c>sweep</c> and <c>backtest</c>: they differ in their grid and their summary.</summary>
internal sealed class RunCommand
{
    private readonly Command _command;
    private readonly Terminal _terminal;
    private readonly string _kind;
    private readonly Action<Terminal, ReleaseStore, ReleaseManifest> _summarise;
    private readonly PipelineOptions _options;
    private readonly DatabaseOption _database;
    private readonly Option<bool> _cluster = new("--cluster")
    {
        Description = "Let the workers do the jobs. The run goes on if this command ends.",
    };
    private readonly Option<bool> _candidate = new("--candidate")
    {
        Description = "Store the release for review. 'fertility releases promote' makes it current.",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The database's folder, or s3://bucket/prefix. By default, the pipeline file's 'out'.",
        HelpName = "DIR",
    };

    private readonly Option<bool> _replace = new("--replace")
    {
        Description =
            "Disregard the current release: "
            + "allow a narrower one, and drop failed countries instead of keeping them as stale. "
            + "A run that goes to PostgreSQL also takes it over from any other output.",
    };

    private RunCommand(
        Terminal terminal,
        string kind,
        string description,
        Action<Terminal, ReleaseStore, ReleaseManifest> summarise
    )
    {
        (_terminal, _kind, _summarise) = (terminal, kind, summarise);
        _command = new Command(kind, description) { _out };
        _options = new PipelineOptions(_command, kind);
        _command.Options.Add(_replace);
        _command.Options.Add(_cluster);
        if (kind == ReleaseStore.RunKind)
        {
            _command.Options.Add(_candidate);
        }

        _database = new DatabaseOption(_command);
        _command.SetAction(Execute);
    }

    public static Command Run(Terminal terminal) =>
        new RunCommand(
            terminal,
            ReleaseStore.RunKind,
            "Build what is out of date and publish a release.\nExample: fertility run hfd/ --out database",
            RunSummary.Print
        )._command;

    public static Command Sweep(Terminal terminal) =>
        new RunCommand(
            terminal,
            ReleaseStore.SweepKind,
            "The same over a grid of settings.\nExample: fertility sweep hfd/ --out database --nvr 3:3000:log1000",
            SweepSummary.Print
        )._command;

    public static Command Backtest(Terminal terminal) =>
        new RunCommand(
            terminal,
            ReleaseStore.BacktestKind,
            "Hide later years, project cohorts, and score each method against what happened.\n"
                + "Example: fertility backtest hfd/ --out database",
            BacktestSummary.Print
        )._command;

    private int Execute(ParseResult call)
    {
        var pipeline = _options.Read(call);
        pipeline.Review = call.GetValue(_candidate)
            ? pipeline.Review with
            {
                StopsAtCandidate = true,
            }
            : pipeline.Review;
        var threads = _options.Threads(call);
        var location = call.GetValue(_out)
            ?? pipeline.Out
            ?? throw new RefusedInputException(
                "Say where the database goes, with --out DIR or the pipeline file's 'out'."
            );
        var store = new ArtifactStore(ObjectStores.Open(location));
        var (onCluster, replace, publishes) = (
            call.GetValue(_cluster),
            call.GetValue(_replace),
            pipeline.PublishesToPostgres && _kind == ReleaseStore.RunKind
        );
        var database =
            onCluster || publishes
                ? DatabaseRun.Connect(
                    _terminal,
                    _database.Read(call, onCluster ? "--cluster" : "publish.postgres"),
                    store,
                    publishes,
                    replace
                )
                : null;
        using var lease = Lease.ToUse(store.Files, _kind);
        var submission = Submission.Prepare(pipeline, _kind, replace, store, threads, lease);
        foreach (var file in submission.Skipped)
        {
            _terminal.Note($"skipped {file.Path}: {file.Reason}");
        }

        foreach (var warning in submission.Warnings)
        {
            _terminal.Warn(warning);
        }

        var outcome = onCluster
            ? database!.OnCluster(submission.Request)
            : ProgressBar.Show(_terminal, report =>
                new LocalExecutor(store, threads, report).Run(submission.Request, replace, database?.MakeCurrent, lease)
            );
        ReportFailures(outcome);
        ReportHold(outcome, location);
        if (_options.WantsJson(call))
        {
            _terminal.Print(ToJson(outcome, submission));
        }
        else
        {
            Summarise(outcome, store, location);
        }

        return Objections.IsAlarm(outcome.HeldBecause) ? ExitStatus.Held
            : outcome.Failures.Count > 0 ? ExitStatus.Partial
            : ExitStatus.Done;
    }

    private static JsonObject ToJson(RunOutcome outcome, Submission submission) =>
        new()
        {
            ["release"] = outcome.Release.Id,
            ["kind"] = outcome.Release.Kind,
            ["changed"] = outcome.IsNew,
            ["candidate"] = outcome.HeldBecause.Count > 0,
            ["held_because"] = JsonOutput.Array(outcome.HeldBecause),
            ["jobs"] = new JsonObject
            {
                ["computed"] = outcome.Jobs.Computed,
                ["reused"] = outcome.Jobs.Reused,
                ["failed"] = outcome.Jobs.Failed,
            },
            ["failed_countries"] = JsonOutput.Array(outcome.Failures.Select(failure => failure.Country)),
            ["stale_countries"] = JsonOutput.Array(
                outcome.Release.Countries.Where(country => country.IsStale).Select(country => country.Code)
            ),
            ["failures"] = JsonOutput.Of(outcome.Failures),
            ["skipped_files"] = JsonOutput.Of(submission.Skipped),
        };

    private void ReportHold(RunOutcome outcome, string location)
    {
        if (outcome.HeldBecause.Count > 0)
        {
            _terminal.Note(
                $"Release {outcome.Release.Id} is a candidate, and is not current.\n"
                    + $"  {string.Join("\n  ", outcome.HeldBecause)}"
            );
            _terminal.Note(
                "Review it with 'fertility diff run candidate --out DIR', "
                    + $"and publish it with 'fertility releases promote --out DIR', where DIR is {location}."
            );
        }
    }

    private void ReportFailures(RunOutcome outcome)
    {
        foreach (var (country, messages) in outcome.Failures)
        {
            foreach (var message in messages)
            {
                _terminal.Fail($"{country}: {message}");
            }

            _terminal.Warn(
                outcome.Release.Countries.Any(kept => kept.Code == country)
                    ? $"{country} keeps its last good observations, flagged stale."
                    : $"{country} is left out."
            );
        }
    }

    private void Summarise(RunOutcome outcome, ArtifactStore store, string location)
    {
        var (release, isNew, jobs, failures) = outcome;
        var years = release.Countries.SelectMany(country => country.Observations.AllYears()).ToList();
        var settings = release.Scope.Grid.Count > 0 ? release.Tables[SettingsTable.Schema.Name] : null;
        var grid = settings is null ? "" : $", {RunSummary.Count(settings.Sum(part => part.File.Rows), "setting")}";
        var state =
            outcome.HeldBecause.Count > 0 ? " (candidate)"
            : isNew ? ""
            : " (unchanged)";
        var countries = RunSummary.Count(release.Countries.Count, "country");
        _terminal.Print(Invariant($"Release {release.Id}{state}: {countries}, {years.Min()}-{years.Max()}{grid}."));
        _summarise(_terminal, new ReleaseStore(store.Files), release);
        if (failures.Count > 0)
        {
            _terminal.Print($"Failed: {RunSummary.Few([.. failures.Select(failure => failure.Country)])}.");
        }

        _terminal.Print(
            Invariant($"Jobs: {jobs.Computed:N0} computed, {jobs.Reused:N0} reused, {jobs.Failed:N0} failed.")
        );
        _terminal.Print(
            $"Tables in {location}: {string.Join(", ", release.Tables.Keys)}. Print one with 'fertility export'."
        );
    }
}
