using FertilityPipeline.Engine.Queries;
using FertilityPipeline.Engine.Releases;

namespace FertilityPipeline.Cli;

internal static class ExplainCommand
{
    public static Command Create(Terminal terminal)
    {
        static Option<string> Text(string name, string value, string description) =>
            new(name) { Description = description, HelpName = value };
        var release = Text("--release", "ID", $"{StoreOptions.ReleaseHelp} By default, run.");
        var against = Text(
            "--against",
            "ID",
            "The release with whose jobs these are compared. By default, the one before."
        );
        var country = Text("--country", "CODE", "The figure's country. Without --indicator, only this country's jobs.");
        var indicator = Text(
            "--indicator",
            "NAME",
            "The figure's indicator. Without it, the release's jobs are explained."
        );
        var year = Text("--year", "YEAR", "By default, the latest.");
        var cohort = Text("--cohort", "YEAR", "For a figure of the cohort table, in place of --year.");
        var order = Text("--order", "ORDER", "The birth order. By default, all.");
        var method = Text("--method", "NAME", "A cohort figure's method. By default, observed.");
        var baseYear = Text("--base-year", "YEAR", "A projected cohort figure's base year. By default, the latest.");
        var setting = Text("--setting", "TEXT", "In a sweep, the figure's setting.");
        var command = new Command(
            "explain",
            "Trace a figure to its formula, settings and sources, and say why jobs were recomputed.\n"
                + "Example: fertility explain --out database --country SWE --indicator pf --year 2005"
        )
        {
            country,
            indicator,
            year,
            order,
            cohort,
            method,
            baseYear,
            setting,
            release,
            against,
        };
        var options = new StoreOptions(command);
        command.SetAction(call =>
        {
            int? Year(Option<string> option) => StoreOptions.Integer(call, option, 1, 9999);
            var (code, name) = (call.GetValue(country), call.GetValue(indicator));
            if (
                (
                    name is not null
                    || new[] { year, cohort, order, method, baseYear, setting }.Any(option =>
                        call.GetValue(option) is not null
                    )
                ) && (code is null || name is null)
            )
            {
                throw new RefusedInputException("A figure needs both --country and --indicator.");
            }

            if (Year(year) is not null && Year(cohort) is not null)
            {
                throw new RefusedInputException(
                    "Give --year or --cohort, not both. A projection's year is --base-year."
                );
            }

            var store = options.Open(call);
            using var lease = Lease.ToRead(store.Files, "explain");
            var releases = new ReleaseStore(store.Files);
            var chosen = releases.Resolve(call.GetValue(release) ?? ReleaseStore.RunKind);
            var jobs = new JobReasons(
                store,
                chosen,
                call.GetValue(against) is { } other ? releases.Resolve(other) : JobReasons.Predecessor(releases, chosen)
            );
            var figure = name is null
                ? null
                : new FigureTrace(
                    releases,
                    chosen,
                    new FigureChoice(
                        code!,
                        name,
                        Year(year),
                        Year(cohort),
                        call.GetValue(order),
                        call.GetValue(method),
                        Year(baseYear),
                        call.GetValue(setting)
                    ),
                    jobs
                );
            var only = code is null ? null : FigureTrace.CountryOf(chosen, code).Code;
            var explanation = new Explanation(
                chosen,
                jobs.Previous,
                figure,
                figure?.Jobs ?? jobs.Of(artifact => only is null || artifact.Country == only)
            );
            return options.Print(call, terminal, explanation.ToJson, () => explanation.Print(terminal));
        });
        return command;
    }
}
