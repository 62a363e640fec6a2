using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>A mapping for one kind of value in a table.</summary>
/// <param name="Mapping">The best guess, if there are choices.</param>
/// <param name="Choices">What the user must settle before it runs.</param>
/// <param name="Checks">What is assumed, and most likely right.</param>
internal sealed record MappingDraft(TableMapping Mapping, List<string> Choices, List<string> Checks)
{
    private const int MostSeries = 12;

    /// <summary>One for each kind that is beyond doubt, or else the best guess. None if there are no numbers.</summary>
    /// <param name="readings">The table's series under each choice of its ages.</param>
    /// <param name="name">Of the file and the sheet.</param>
    /// <param name="read">Tries a mapping.</param>
    public static List<MappingDraft> Of(
        IEnumerable<IEnumerable<Series>> readings,
        string name,
        Func<TableMapping, Trial> read
    )
    {
        var judged = new List<List<Verdict>>();
        foreach (var series in readings)
        {
            var likelyFirst = series.OrderBy(one => !TableWords.SaysAKind(one.Name)).Take(MostSeries);
            judged.Add([.. likelyFirst.Select(one => Verdict.On(one, name, read))]);
            if (judged[^1].Exists(verdict => verdict is { Doubt: null, Series.AgesAreEvident: true }))
            {
                break;
            }
        }

        var passing = judged.FindAll(verdicts => verdicts.Exists(verdict => verdict.Doubt is null));
        if (passing.Count == 0)
        {
            var likeliest = judged.SelectMany(verdicts => verdicts).MaxBy(verdict => verdict.Fits);
            return likeliest is null ? [] : [From(likeliest, name)];
        }

        // A series that is in doubt is still a rival: beside "Married", "Single" is no whole either.
        var kinds = passing[0]
            .Where(verdict => verdict.Fits)
            .GroupBy(verdict => verdict.Kind.CountsWomen ? Measure.Population : verdict.Kind.Measure)
            .Where(rivals => rivals.Any(verdict => verdict.Doubt is null))
            .ToList();
        var hasBirthsAndWomen = kinds.Count(kind => kind.Key != Measure.Rate) == 2;
        var drafts = kinds
            .Where(kind => !hasBirthsAndWomen || kind.Key != Measure.Rate)
            .Select(kind => Chosen([.. kind], name))
            .ToList();
        if (passing.Count > 1)
        {
            var headings = passing.Select(verdicts => verdicts[0].Series.AgeHeading);
            drafts[0].Choices.Add($"the ages may be any of {Series.Few(headings)}");
        }

        return drafts;
    }

    /// <summary>Of several series of one kind: the women, or all births, or the boys and the girls together.</summary>
    private static MappingDraft Chosen(List<Verdict> rivals, string name)
    {
        List<Verdict> Of(Sex? sex) => rivals.FindAll(rival => TableWords.SexIn(rival.Series.Name) == sex);
        var isOfBirths = rivals[0].Kind.Measure == Measure.Births;
        var right = isOfBirths || Of(Sex.Female).Count == 0 ? Of(null) : Of(Sex.Female);
        var totals =
            right.Count > 1
                ? right.FindAll(rival =>
                    TableWords.SaysTotal(rival.Series.Name) || TableWords.IsPlain(rival.Series.Name)
                )
                : right;
        if (totals is [var only])
        {
            return From(only, name);
        }

        var areChildren = TableWords.SexIsChilds($"{rivals[0].Series.Name} {rivals[0].Series.AgeHeading}");
        if (
            isOfBirths
            && areChildren
            && (right, Of(Sex.Male), Of(Sex.Female))
                is ([], [{ Mapping.Patterns: [var boys] }], [{ Mapping.Patterns: [var girls] } both])
        )
        {
            return From(both, name) with { Mapping = both.Mapping with { Patterns = [boys, girls] } };
        }

        var draft = From(right.FirstOrDefault(rivals[0]), name);
        draft.Choices.Add(
            $"nothing says which of {Series.Few(rivals.Select(rival => rival.Series.Name))} is of "
                + $"all {(isOfBirths ? "births" : "women")}. Name the right one"
        );
        return draft;
    }

    private static MappingDraft From(Verdict verdict, string name)
    {
        var series = verdict.Series;
        var draft = new MappingDraft(
            verdict.Mapping,
            [.. verdict.Doubt is { } doubt ? [doubt] : Array.Empty<string>(), .. series.Choices],
            [.. series.Checks]
        );
        var words = $"{series.Name} {series.Title} {name}";
        if (
            verdict.Fits
            && verdict.Kind.CountsWomen
            && !series.IsBySex
            && TableWords.SexIn(series.Name) != Sex.Female
            && TableWords.SexIn(words) != Sex.Female
        )
        {
            draft.Choices.Add("the numbers must be those of women alone, and nothing in the table says that they are");
        }

        if (verdict.Kind.Measure == Measure.Births && series.MayAddParents)
        {
            draft.Choices.Add("both sexes are added up under where, which is right only if they are the child's");
        }

        if (verdict is { Fits: true, Kind.Name: "population" } && TableWords.PopulationDatedBy(words) is null)
        {
            // Under our own name for it, a population is that of 1 January by the manual.
            (TableMapping.Key(series.Name) == verdict.Kind.Name ? draft.Checks : draft.Choices).Add(
                "nothing says on which day the women were counted. "
                    + "Leave population for 1 January, or write mid_year_population or year_end_population"
            );
        }

        return draft;
    }
}
