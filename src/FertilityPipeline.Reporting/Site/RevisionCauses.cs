using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>What differs between a diff's releases, in a reader's words.</summary>
internal static class RevisionCauses
{
    private const string OfSettings = "settings";

    /// <summary>
    /// The table lists a declaration as the settings that hold it. Those give way to a sentence, if both releases are
    /// still there to tell it.
    /// </summary>
    public static IEnumerable<Note> Of(ReleaseRows diff)
    {
        var listed = diff.Batches(RevisionCausesTable.Schema.Name)
            .SelectMany(batch =>
                from row in Enumerable.Range(0, batch.RowCount)
                select new Note(
                    batch.Text("country")[row],
                    batch.Text("cause")[row],
                    diff.WithoutFolders(batch.Text("description")[row])
                )
            );
        if (diff.Sides is not [{ } old, { } now])
        {
            return listed;
        }

        var before = old.Countries.ToDictionary(country => country.Code);
        var declarations = now
            .Countries.Where(country => before.ContainsKey(country.Code))
            .SelectMany(country => Changes(before[country.Code], country));
        return listed.Where(note => !Declared.HasKey(KeyOf(note))).Select(Explained).Concat(declarations);
    }

    /// <summary>A setting's change is written <c>key: old → new</c>.</summary>
    private static string KeyOf(Note note) => note.Cause == OfSettings ? note.Description.Split(':')[0] : "";

    private static Note Explained(Note note) =>
        SettingText.MeaningOf(KeyOf(note)) is { } meaning
            ? note with
            {
                Description = $"{note.Description} ({meaning})",
            }
            : note;

    private static IEnumerable<Note> Changes(ReleaseCountry old, ReleaseCountry now)
    {
        var (before, after) = (
            Declared.In(old).ConvertAll(each => each.Text),
            Declared.In(now).ConvertAll(each => each.Text)
        );
        List<string> changes =
        [
            .. after.Except(before).Select(text => $"Newly declared. {text}"),
            .. before.Except(after).Select(text => $"No longer declared. {text}"),
        ];
        if (changes.Count == 0 && !before.SequenceEqual(after))
        {
            changes.Add($"The same {Declarations.CorrectionsKey} apply in another order, or another number of times.");
        }

        return changes.Select(change => new Note(now.Code, OfSettings, change));
    }

    internal sealed record Note(string Country, string Cause, string Description);
}
