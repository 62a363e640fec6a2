using System.Globalization;

namespace FertilityPipeline.Cli;

/// <summary>
/// Aligned columns of plain text, which read the same in a terminal, a log and an email. Spectre.Console's grid would
/// add a third of a second of start-up to every command that prints one, which is a fifth of an unchanged run.
/// </summary>
internal static class TextTable
{
    /// <summary>A number for the eye; a dot where there is none.</summary>
    public static string Number(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? ".";

    /// <summary>The first column and any named "flags" align left, the others right.</summary>
    public static void Print(this Terminal terminal, string[] header, IEnumerable<string[]> rows)
    {
        List<string[]> lines = [header, .. rows];
        var widths = header.Select((_, column) => lines.Max(line => line[column].Length)).ToList();
        foreach (var line in lines)
        {
            var cells = line.Select(
                (cell, column) =>
                    column == 0 || header[column] == "flags"
                        ? cell.PadRight(widths[column])
                        : cell.PadLeft(widths[column])
            );
            terminal.Print(string.Join("  ", cells).TrimEnd());
        }
    }
}
