namespace FertilityPipeline.Sources.Cells;

/// <summary>What a label means. Of its members, its role says which count.</summary>
internal sealed record Label(string Text)
{
    public Band Band { get; init; }

    public YearLabel Year { get; init; }

    public Marks Marks { get; init; }

    /// <summary>The label as written, if other labels may mean the same and their values are to be added.</summary>
    public string Part { get; init; } = "";

    public bool IsSkipped { get; init; }

    public string? Fault { get; init; }
}

/// <summary>Reads the labels of one role, each once.</summary>
internal sealed class LabelReader(Role role, TableMapping mapping)
{
    private const int MostRemembered = 10_000;

    private readonly Dictionary<string, Label> _known = new(StringComparer.Ordinal);

    public Label Read(ReadOnlySpan<char> text)
    {
        if (!_known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var label))
        {
            var (written, key) = (text.ToString(), TableMapping.Key(text));
            var isRenamed = mapping.Labels.TryGetValue((role, key), out var meant);
            label = meant == TableMapping.Skip ? new Label(written) { IsSkipped = true } : Parse(meant ?? written);
            label =
                (isRenamed && label.Band != Band.All) || label.Band == Band.Unknown
                    ? label with
                    {
                        Part = $"{key}\n",
                    }
                    : label;
            if (_known.Count < MostRemembered)
            {
                _known[written] = label;
            }
        }

        return label;
    }

    private Label Parse(string text)
    {
        var label = new Label(text);
        return role switch
        {
            Role.Flags => label with { Marks = SourceMarks.Of(text) },
            Role.Group when CellWords.IsTotal(text) => label with { Band = Band.All },
            Role.Country or Role.Group => CellWords.IsCountry(text)
                ? label
                : Fault(text, Invariant($"a name of 1 to {InputLimits.CountryLength} printable characters")),
            Role.Year or Role.Cohort when YearLabel.Read(text) is { } year => label with
            {
                Year = year,
                Marks = year.Marks,
            },
            Role.Year or Role.Cohort when CellWords.IsTotal(text) => label with { IsSkipped = true },
            Role.Year or Role.Cohort => Fault(
                text,
                Invariant($"one calendar year from {InputLimits.FirstYear} to {InputLimits.LastYear}")
            ),
            Role.Age => BandLabels.Age(text) is { } age
                ? label with
                {
                    Band = age,
                }
                : Fault(
                    text,
                    Invariant($"25, 15-19, <15, 50+, unknown or total, up to the limit of {InputLimits.OldestAge}")
                ),
            _ => BandLabels.Order(text, role == Role.Parity) is { } order
                ? label with
                {
                    Band = order,
                }
                : Fault(
                    text,
                    Invariant(
                        $"2, 5+, unknown or total, up to the limit of order {InputLimits.HighestOrder}; "
                            + $"orders start at 1 and parities at 0"
                    )
                ),
        };
    }

    private Label Fault(string text, string expected) =>
        new(text)
        {
            Fault =
                $"the {TableMapping.NameOf(role)} {CellText.Quote(text)} is not understood. "
                + $"Under 'labels' in the pipeline file, give it as {TableMapping.Skip} or as {expected}.",
        };
}
