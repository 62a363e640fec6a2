namespace FertilityPipeline.Sources.Reading;

/// <summary>Codes that differ only by case or spaces are kept apart, though they are mostly one country.</summary>
internal static class AlikeCodes
{
    public static ILookup<string, QualityNote> Notes(IEnumerable<string> codes) =>
        (
            from alike in codes
                .Distinct()
                .GroupBy(code => TableMapping.Key(code).Replace(" ", "", StringComparison.Ordinal))
            from code in alike
            where alike.Skip(1).Any()
            select (Code: code, Note: Note(alike.Where(other => other != code)))
        ).ToLookup(each => each.Code, each => each.Note);

    private static QualityNote Note(IEnumerable<string> others) =>
        new(
            null,
            "alike_codes",
            Severity.Warning,
            $"The code differs from {CellText.Quote(others.Min(StringComparer.Ordinal))} only by case or spaces, "
                + $"and the two are kept apart. If they are one country, spell them alike."
        );
}
