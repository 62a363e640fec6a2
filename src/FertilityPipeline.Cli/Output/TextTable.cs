using System.Globalization;
using Spectre.Console;

namespace FertilityPipeline.Cli;

/// <summary>Aligned columns of plain text, which read the same in a terminal, a log and an email.</summary>
internal static class TextTable
{
    private const int UnlimitedWidth = 10_000;

    /// <summary>A number for the eye; a dot where there is none.</summary>
    public static string Number(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? ".";

    /// <summary>The first column and any named "flags" align left, the others right.</summary>
    public static void Print(this Terminal terminal, string[] header, IEnumerable<string[]> rows)
    {
        var grid = new Spectre.Console.Grid();
        foreach (var (index, heading) in header.Index())
        {
            grid.AddColumn(new GridColumn { Alignment = index == 0 || heading == "flags" ? Justify.Left : Justify.Right, NoWrap = true });
        }

        foreach (var row in rows.Prepend(header))
        {
            grid.AddRow([.. row.Select(cell => new Text(Terminal.Plain(cell)))]);
        }

        using var text = new StringWriter(CultureInfo.InvariantCulture);
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = UnlimitedWidth;
        console.Write(grid);
        foreach (var line in text.ToString().AsSpan().TrimEnd().EnumerateLines())
        {
            terminal.Print(line.TrimEnd().ToString());
        }
    }
}
