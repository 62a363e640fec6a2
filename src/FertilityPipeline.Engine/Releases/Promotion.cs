using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Engine.Releases;

/// <summary>A person's change of the current release: forward to a candidate or any stored release, or back.</summary>
internal sealed record Promotion(ReleaseManifest Release, ReleaseMove Move, string? Displaces)
{
    public static Promotion To(ReleaseStore releases, string reference)
    {
        var release = releases.Resolve(reference);
        var move = new ReleaseMove(ReleaseMove.Promoted, Postgres: false);
        return new Promotion(Whole(releases, release), move, releases.CurrentId(release.Kind));
    }

    public static Promotion Back(ReleaseStore releases, string kind)
    {
        var current = releases.CurrentId(kind);
        var id = releases.History.Trail(kind, current).FirstOrDefault()
            ?? throw new RefusedInputException(
                $"No {kind} was current before {current ?? "now"}. "
                    + "'fertility releases promote ID' makes any stored release current."
            );
        var release = releases.Find(id)
            ?? throw new RefusedInputException(
                $"The {kind} before {current} was {id}, which is no longer stored. "
                    + "'fertility releases promote ID' makes any stored release current."
            );
        var withdrawn = releases.Find(current ?? "");
        var move = new ReleaseMove(ReleaseMove.RolledBack, Postgres: false)
        {
            WithdrawnFigures = withdrawn is null ? null : Withdrawals.FiguresOf(withdrawn),
            UndoneChanges = withdrawn is null ? null : Withdrawals.ChangesOf(withdrawn, release),
        };
        return new Promotion(Whole(releases, release), move, current);
    }

    /// <summary>
    /// For <see cref="ReleaseStore.MakeCurrent"/>: a release that the person has not seen is not displaced.
    /// </summary>
    public void Check(string? current)
    {
        if (current != Displaces && current != Release.Id)
        {
            throw new RefusedInputException(
                $"Release {current} became current meanwhile, and stays current. "
                    + "Look at 'fertility releases', and try again."
            );
        }
    }

    private static ReleaseManifest Whole(ReleaseStore releases, ReleaseManifest release)
    {
        _ = release.Tables.Keys.Sum(table => releases.Parts(release, table).Count());
        return release;
    }
}
