using System.Text.Json;

namespace FertilityPipeline.Sources;

/// <summary>The optional members of a publisher's JSON.</summary>
internal static class JsonMembers
{
    /// <returns>Null if any step of the path is absent or null.</returns>
    public static JsonElement? Member(this JsonElement element, params ReadOnlySpan<string> path)
    {
        foreach (var name in path)
        {
            if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(name, out element))
            {
                return null;
            }
        }

        return element.ValueKind == JsonValueKind.Null ? null : element;
    }

    /// <returns>Null unless it is a string.</returns>
    public static string? Text(this JsonElement element, params ReadOnlySpan<string> path) =>
        element.Member(path) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    /// <summary>By name, since to look each one up in the document would take as long as to list them all.</summary>
    public static Dictionary<string, JsonElement> Members(this JsonElement element, params ReadOnlySpan<string> path) =>
        element.Member(path) is { ValueKind: JsonValueKind.Object } found
            ? found.EnumerateObject().DistinctBy(one => one.Name).ToDictionary(one => one.Name, one => one.Value)
            : [];
}
