using System.Text;
using System.Text.Json;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>JSON-stat: a data set or a collection of version 2, or a bundle of version 1.</summary>
internal sealed class JsonStatFile : IContainer
{
    /// <summary>
    /// One of these stands early in any such file. Other JSON is no concern of ours, however it ends.
    /// </summary>
    private static readonly string[] Signs = ["\"dataset\"", "\"dimension\"", "\"collection\""];

    public IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start)
    {
        var opening = Encoding.UTF8.GetString(start);
        if (CellText.Trim(opening) is not ['{', ..])
        {
            return null;
        }

        try
        {
            using var stream = Cube.WithinLimit(file).Open();
            using var document = JsonDocument.Parse(stream);
            var cubes = CubesIn(document.RootElement, file);
            return cubes.Count == 0 ? null : cubes.ConvertAll(cube => new CubeTable(file, cube));
        }
        catch (Exception error) when (error is JsonException or RefusedInputException && !Signs.Any(opening.Contains))
        {
            return null;
        }
        catch (JsonException error)
        {
            throw file.Refusal((int?)error.LineNumber + 1, "the JSON is damaged or cut off. Download the file again.");
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            // The library's ways to say that a member is absent or of another type.
            throw file.Refusal(null, "a member that JSON-stat requires is absent or wrong. Download the file again.");
        }
    }

    private static List<Cube> CubesIn(JsonElement root, InputFile file)
    {
        IEnumerable<JsonElement> candidates = root.Member("link", "item") is { ValueKind: JsonValueKind.Array } items
            ? items.EnumerateArray()
            : root.EnumerateObject().Select(member => member.Value);
        var cubes = new List<Cube>();
        var cells = 0L;
        foreach (var set in candidates.Prepend(root).Where(JsonStatSet.IsOne))
        {
            cubes.Add(JsonStatSet.Read(set, file));
            cells += cubes[^1].Values.Length;
            if (cells > InputLimits.CellsPerFile)
            {
                throw file.Refusal(
                    null,
                    Invariant($"holds more than the limit of {InputLimits.CellsPerFile:N0} cells. Download less.")
                );
            }
        }

        var areParts = root.Member("extension", Downloads.PxWebTable.PartsMark) is not null;
        return areParts && cubes.Count > 1 ? [Cube.Join(cubes, file)] : cubes;
    }
}
