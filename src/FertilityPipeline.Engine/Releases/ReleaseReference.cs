using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Releases;

/// <summary>How people point to a release: by kind, name or ID, or as <c>candidate</c> or <c>previous</c>.</summary>
internal static class ReleaseReference
{
    private const int MaxNameLength = 64;
    private const int IdLength = 12;

    public static IReadOnlyList<string> Kinds { get; } =
    [ReleaseStore.RunKind, ReleaseStore.SweepKind, ReleaseStore.BacktestKind, ReleaseStore.DiffKind];

    private static IEnumerable<string> Words => [.. Kinds, ReleaseStore.CandidateWord, ReleaseStore.PreviousWord];

    public static ReleaseManifest Resolve(this ReleaseStore releases, string reference)
    {
        if ((releases.Find(reference) ?? releases.Current(reference)) is { } found)
        {
            return found;
        }

        var id = reference switch
        {
            ReleaseStore.CandidateWord => releases.History.Candidate(ReleaseStore.RunKind)?.Release,
            ReleaseStore.PreviousWord => releases
                .History.Trail(ReleaseStore.RunKind, releases.CurrentId(ReleaseStore.RunKind))
                .FirstOrDefault(),
            _ => releases.Names.All.GetValueOrDefault(reference),
        };
        if (id is null)
        {
            var hint = Words.Contains(reference)
                ? ""
                : Suggestion.For(reference, releases.Names.All.Keys.Concat(Words));
            throw new RefusedInputException(
                $"{releases.Location} has no release '{reference}'.{hint}"
                    + " Give an ID, a name or a kind; 'fertility releases' lists them."
            );
        }

        return releases.Find(id)
            ?? throw new DamagedReleaseException(
                $"'{reference}' is release {id}, which is no longer in {releases.Location} or is damaged."
            );
    }

    /// <summary>A name is never moved, because what was cited under it must stay what it was.</summary>
    public static void Name(this ReleaseStore releases, ReleaseManifest release, string name)
    {
        if (
            name.Length is 0 or > MaxNameLength
            || !char.IsLetterOrDigit(name[0])
            || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.')
        )
        {
            throw new RefusedInputException(
                $"A release's name has up to {MaxNameLength} letters, digits, '-', '_' and '.', "
                    + "and starts with a letter or digit, as in 2026-annual."
            );
        }

        if (Words.Contains(name) || IsId(name))
        {
            throw new RefusedInputException(
                $"'{name}' would be taken for a kind of release or an ID. Choose another name."
            );
        }

        if (releases.Names.Add(name, release.Id) is var holder && holder != release.Id)
        {
            throw new RefusedInputException(
                $"'{name}' is the name of release {holder}. "
                    + $"Choose another, or free it with 'fertility releases unname {name}'."
            );
        }
    }

    public static bool IsId(string text) => text.Length == IdLength && text.All(char.IsAsciiHexDigitLower);
}
