using System.Globalization;
using System.Text;

namespace FertilityPipeline.Tests.Sources;

/// <summary>
/// Writes CSV without quotes as a Stata file, by the format's description: numbers as doubles, the rest as text.
/// </summary>
internal static class Dta
{
    private const int TextWidth = 12;

    /// <param name="csv">An empty cell is a missing value.</param>
    /// <param name="release">114 or 118.</param>
    public static byte[] Of(string csv, int release = 114)
    {
        var rows = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        var (names, isNew) = (rows[0], release == 118);
        var isText = names
            .Select(
                (_, column) =>
                    rows.Skip(1)
                        .Any(row =>
                            row[column] != "" && !double.TryParse(row[column], CultureInfo.InvariantCulture, out var _)
                        )
            )
            .ToList();
        using var bytes = new MemoryStream();
        using var file = new BinaryWriter(bytes);
        void Text(string text, int width) => file.Write(Encoding.ASCII.GetBytes(text.PadRight(width, '\0')));
        void Tags(string tags) => Text(isNew ? tags : "", 0);

        Text(isNew ? "<stata_dta><header><release>118</release><byteorder>LSF</byteorder><K>" : "r\u0002\u0001\0", 0);
        file.Write((short)names.Length);
        Tags("</K><N>");
        file.Write(BitConverter.GetBytes(rows.Count - 1L), 0, isNew ? 8 : 4);
        Tags("</N><label>\0\0</label><timestamp>\0</timestamp></header><map>");
        Text("", isNew ? 112 : 81 + 18);
        Tags("</map><variable_types>");
        isText.ForEach(text =>
            file.Write(
                BitConverter.GetBytes(
                    text ? TextWidth
                    : isNew ? 65526
                    : 255
                ),
                0,
                isNew ? 2 : 1
            )
        );
        Tags("</variable_types><varnames>");
        Array.ForEach(names, name => Text(name, isNew ? 129 : 33));
        Tags("</varnames><sortlist>");
        Text("", 2 * (names.Length + 1));
        Tags("</sortlist><formats>");
        Text("", names.Length * (isNew ? 57 : 49));
        Tags("</formats><value_label_names>");
        Text("", names.Length * (isNew ? 129 : 33));
        Tags("</value_label_names><variable_labels>");
        Text("", isNew ? names.Length * 321 : (names.Length * 81) + 5);
        Tags("</variable_labels><characteristics></characteristics><data>");
        foreach (var (cell, text) in rows.Skip(1).SelectMany(row => row.Zip(isText)))
        {
            if (text)
            {
                Text(cell, TextWidth);
            }
            else
            {
                file.Write(cell == "" ? Math.ScaleB(1, 1023) : double.Parse(cell, CultureInfo.InvariantCulture));
            }
        }

        Tags("</data><strls></strls><value_labels></value_labels></stata_dta>");
        return bytes.ToArray();
    }
}
