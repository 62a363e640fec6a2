using Fastenshtein;

namespace FertilityPipeline.Engine.Configuration;

internal static class Suggestion
{
    /// <summary>" Did you mean 'x'?" for the known name that is nearest to a mistaken one.</summary>
    public static string For(string mistaken, IEnumerable<string> known)
    {
        var wanted = mistaken[..Math.Min(mistaken.Length, 100)].ToLowerInvariant();
        var nearest = known.MinBy(name =>
            Math.Min(
                Levenshtein.Distance(wanted, name.ToLowerInvariant()),
                1 + Levenshtein.Distance(wanted, name[(name.LastIndexOf('.') + 1)..].ToLowerInvariant())
            )
        );
        return nearest is null ? "" : $" Did you mean '{nearest}'?";
    }
}
