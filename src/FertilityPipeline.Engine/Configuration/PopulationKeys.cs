namespace FertilityPipeline.Engine.Configuration;

/// <summary>
/// The facts about a code. They are kept among its settings, so that they stand in the release's manifest.
/// </summary>
internal static class PopulationKeys
{
    public const string Name = "name";
    public const string Parent = "parent";

    /// <summary>Its label in the source, if it is a group of its parent.</summary>
    public const string Group = "group";

    /// <summary>Followed by a number, for each member of an aggregate.</summary>
    public const string MemberPrefix = "members.";

    public static bool IsOne(string key) =>
        key is Name or Parent or Group || key.StartsWith(MemberPrefix, StringComparison.Ordinal);
}
