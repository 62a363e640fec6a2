using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>The <c>labels</c> of a draft, for those of a table's labels that the reader does not understand.</summary>
internal sealed class LabelMeanings
{
    public Dictionary<(Role Role, string Label), string> Labels { get; } = [];

    public List<string> Choices { get; } = [];

    public List<string> Checks { get; } = [];

    public void Add(Role role, IReadOnlyCollection<string> labels)
    {
        var (reader, name) = (new LabelReader(role, TableMapping.None), TableMapping.NameOf(role));
        var meanings = labels
            .Where(label => reader.Read(label).Fault is not null)
            .ToLookup(label => MeaningOf(role, label));
        foreach (var meaning in meanings)
        {
            meaning.ToList().ForEach(label => Labels[(role, TableMapping.Key(label))] = meaning.Key);
        }

        if (role == Role.Age && TableSketch.StartsOfGroups(labels) is [.., var last] starts)
        {
            foreach (var (first, next) in starts.Zip(starts.Skip(1).Append(last + 5)))
            {
                Labels[(role, Invariant($"{first}"))] = Invariant($"{first}-{next - 1}");
            }

            Checks.Add("each age is taken for the first of a group");
        }

        if (meanings[TableMapping.Skip].Any())
        {
            Choices.Add(
                $"these {name} labels are not understood, and are skipped under labels: "
                    + $"{Series.Few(meanings[TableMapping.Skip])}. Give the meaning of any that should count"
            );
        }

        if (labels.Where(label => reader.Read(label).Band == Band.Unknown).ToList() is { Count: > 1 } unknown)
        {
            Checks.Add(
                $"{Series.Few(unknown)} are added up as unknown {name}. If one means something else, say so, as in "
                    + $"labels: {{{name}: {{LABEL: {(role == Role.Age ? 50 : 7)}+}}}}"
            );
        }
    }

    private static string MeaningOf(Role role, string label) =>
        label switch
        {
            _ when role is not (Role.Age or Role.Order or Role.Parity) || label.Any(char.IsAsciiDigit) =>
                TableMapping.Skip,
            _ when TableWords.SaysTotal(label) && !TableWords.SaysRate(label) => "total",
            _ when TableWords.SaysUnknown(label) => "unknown",
            _ => TableMapping.Skip,
        };
}
