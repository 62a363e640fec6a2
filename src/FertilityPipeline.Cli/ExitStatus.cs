namespace FertilityPipeline.Cli;

internal static class ExitStatus
{
    /// <summary>Also with flagged series.</summary>
    public const int Done = 0;

    public const int Failed = 1;

    /// <summary>A wrong call or refused input. Nothing was published.</summary>
    public const int Refused = 2;

    /// <summary>Published, but some countries failed.</summary>
    public const int Partial = 3;

    /// <summary>The release was held back as a candidate, although none was asked for. The current one stays.</summary>
    public const int Held = 4;
}
