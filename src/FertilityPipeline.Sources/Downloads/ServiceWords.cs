using System.Text.Json;

namespace FertilityPipeline.Sources.Downloads;

/// <summary>A service's own explanation of an error.</summary>
internal static class ServiceWords
{
    public const int BytesRead = 16 * 1024;

    private const int Longest = 300;

    /// <returns>A clause to append, or nothing.</returns>
    public static string In(string body, Download download)
    {
        // An error may quote its request, with the token or the login that it held.
        if (download.MayHoldSecret)
        {
            return "";
        }

        var text = CellText.Trim(body).ToString();
        var words = text switch
        {
            ['<', ..] => EurostatQueue.Field(text, "faultstring"),
            ['{', ..] => InJson(text),
            _ => text.Length <= Longest && !text.Contains('\uFFFD') ? text : null,
        };
        var printable = string.Concat((words ?? "").Take(Longest).Select(c => char.IsControl(c) ? ' ' : c)).Trim();
        return printable.Length == 0 ? "" : $", saying \"{printable}\"";
    }

    /// <summary>PxWeb 2 has a title and a detail, PxWeb 1 an error, and Eurostat one or more with a label.</summary>
    private static string? InJson(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            var root = document.RootElement;
            var error = root.Member("error") ?? root;
            error = error.ValueKind == JsonValueKind.Array ? error.EnumerateArray().FirstOrDefault() : error;
            string?[] parts = [error.Text(), error.Text("label"), error.Text("title"), error.Text("detail")];
            return string.Join(": ", parts.OfType<string>());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
