using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Cubes;

/// <summary>What one of a cube's contents counts.</summary>
/// <param name="Contents">Its label, unit and period.</param>
/// <param name="Kind">Null unless plain English says so.</param>
internal sealed record CubeSubject(CubeCategory Contents, ValueKind? Kind)
{
    /// <summary>Any word beyond these may narrow the subject, as in "live births to foreign citizens".</summary>
    private static readonly HashSet<string> PlainWords =
    [
        .. (
            "number of total all the in at on and per person persons people both sexes value live born liveborn birth "
            + "births children population resident residents usual usually mean average annual mid year midyear end "
            + "beginning january jan june july december dec women female females age specific fertility rate rates "
            + "woman thousand"
        ).Split(' '),
    ];

    /// <summary>Whether it is a population whose day the file does not give.</summary>
    public bool IsUndated { get; init; }

    public static CubeSubject Of(CubeCategory contents, string title)
    {
        var (own, general) = (TableWords.SubjectOf(contents.Label), TableWords.SubjectOf(title));

        // Contents such as "Number" leave the subject to the title.
        var subject = TableWords.SaysAKind(own) ? own : general;
        var isPlain =
            IsPlain(own)
            && IsPlain(subject)
            && TableWords.OtherSubjectIn($"{own} {general} {contents.Unit}") is null
            && !TableWords.NamesCohort(contents.Label);
        var dated = TableWords.PopulationDatedBy(contents.Label)
            ?? TableWords.PopulationDatedBy(contents.Period)
            ?? TableWords.PopulationDatedBy(title);
        return subject switch
        {
            _ when !isPlain => new(contents, null),
            _ when subject.Contains("fertility rate", StringComparison.Ordinal) => new(contents, ValueKind.Named("rate")),
            _ when TableWords.SaysRate(subject) || TableWords.SaysThousand($"{subject} {contents.Unit}") => new(contents, null),
            _ when TableWords.SaysBirths(subject) && TableWords.SexIn(own) is null => new(contents, ValueKind.Named("births")),
            _ when TableWords.SaysPopulation(subject) => new(contents, dated ?? ValueKind.Named("population"))
            {
                IsUndated = dated is null,
            },
            _ => new(contents, null),
        };
    }

    /// <summary>Words with digits are years, days and the table's number.</summary>
    private static bool IsPlain(string text) =>
        text.Split([.. " ,.:;-()*"], StringSplitOptions.RemoveEmptyEntries)
            .All(word => word.Any(char.IsAsciiDigit) || PlainWords.Contains(word));
}
