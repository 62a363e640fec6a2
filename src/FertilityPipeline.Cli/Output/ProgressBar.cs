using FertilityPipeline.Engine.Runs;
using Spectre.Console;

namespace FertilityPipeline.Cli;

internal static class ProgressBar
{
    /// <summary>Shows the work's progress if standard error is a terminal.</summary>
    public static T Show<T>(Terminal terminal, Func<Action<RunProgress>?, T> work) =>
        terminal.ShowsProgress ? Draw(work) : work(null);

    private static T Draw<T>(Func<Action<RunProgress>?, T> work) =>
        AnsiConsole
            .Create(
                new AnsiConsoleSettings
                {
                    Out = new AnsiConsoleOutput(Console.Error),
                    Interactive = InteractionSupport.Yes,
                }
            )
            .Progress()
            .AutoClear(true)
            .Columns(
                new ProgressBarColumn(),
                new PercentageColumn(),
                new TaskDescriptionColumn { Alignment = Justify.Left }
            )
            .Start(context =>
            {
                var task = context.AddTask("planning");
                return work(progress =>
                    (task.MaxValue, task.Value, task.Description) = (
                        progress.Total,
                        progress.Done,
                        Markup.Escape(Terminal.Plain(progress.Job))
                    )
                );
            });
}
