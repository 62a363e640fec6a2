using System.Globalization;
using FertilityPipeline.Engine.Populations;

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

    /// <summary>For rows that start with a code. If any of those has a name, the names follow the codes.</summary>
    public static void Print(this Terminal terminal, PopulationList names, string[] header, IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        if (all.TrueForAll(row => names.NameOf(row[0]) == row[0]))
        {
            terminal.Print(header, all);
            return;
        }

        terminal.Print(
            [header[0], "name", .. header[1..]],
            all.Select(string[] (row) => [row[0], names.NameOf(row[0]), .. row[1..]])
        );
    }

    /// <summary>The first column and any named "name" or "flags" align left, the others right.</summary>
    public static void Print(this Terminal terminal, string[] header, IEnumerable<string[]> rows)
    {
        List<string[]> lines = [header, .. rows];
        var widths = header.Select((_, column) => lines.Max(line => line[column].Length)).ToList();
        foreach (var line in lines)
        {
            var cells = line.Select(
                (cell, column) =>
                    column == 0 || header[column] is "name" or "flags"
                        ? cell.PadRight(widths[column])
                        : cell.PadLeft(widths[column])
            );
            terminal.Print(string.Join("  ", cells).TrimEnd());
        }
    }
}
