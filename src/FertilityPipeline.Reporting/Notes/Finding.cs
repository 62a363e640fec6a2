using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Reporting;

/// <summary>
/// What one check found in a population, for the report's readers. The messages of <c>quality</c> are never published:
/// they advise the operator, and name files, lines and so a survey's women.
/// </summary>
internal sealed record Finding(bool IsWarning, string Years, string Text)
{
    private const string OtherDoubt =
        "A check of the input raised a doubt. The makers of this database have its details";

    /// <summary>They concern the operator alone, or the page says them in its own way.</summary>
    private static readonly HashSet<string> Unpublished =
    [
        "alike_codes",
        "assume_start",
        "census_unused",
        "corrected",
        "correction_unused",
        "encoding",
        "failed",
        "pooled_code",
        "stale",
        "unsupported",
    ];

    /// <summary>For warnings. A check that is named after a flag needs no entry, as that has a meaning.</summary>
    private static readonly Dictionary<string, string> Warnings = new()
    {
        ["ages_against_total"] = "The births by age do not add up to the source’s total",
        ["aggregate"] = "There are doubts about a member’s data, which its own page gives",
        ["break"] = "The source marks a break in the series, and the smoothing runs across it",
        ["census_incomplete"] = "A census lacks some ages, so the women’s parities are known only later",
        ["draws"] = "The adjustment had no solution in some of the draws that the intervals rest on",
        ["drop_incomplete"] = "The births or the rates are left out, and are worked out from the other",
        ["exposure_jump"] = "The number of women in the same cohorts jumps from one year to the next",
        ["future_dates"] = "The dates lie in the future, and may be of another calendar",
        ["implausible_figure"] = "A figure lies outside its indicator’s possible range",
        ["implausible_order"] = "The births of some order have an unlikely level or age pattern",
        ["implausible_parity"] = "The women by parity are unlikely, or do not fit the births",
        ["implausible_rate"] = "The rates have an unlikely level or age pattern",
        ["impossible_history"] = "Women whose birth histories cannot be right are left out",
        ["impossible_parity"] = "A rebuilt share of women by parity is below zero",
        ["level_jump"] = "Fertility steps further than it usually can in a year",
        ["life_table"] = "The deaths lack ages that a life table needs",
        ["likely_break"] = "The ages or orders of births step suddenly, as when a definition changes",
        ["missing_exposure"] = "Some births are at ages for which no women are counted",
        ["missing_input"] = "The sources lack something that some indicators need",
        ["missing_intensity"] = "Some ages have no rate by parity, and count as having no births",
        ["missing_values"] = "The sources lack some values",
        ["missing_years"] = "The sources lack some years",
        ["months_mismatch"] = "The monthly births do not add up to their source’s total",
        ["narrow_ages"] = "The sources do not cover all ages of childbearing",
        ["no_group_factor"] = "Only ever-married women were asked, and the others of this group cannot be counted",
        ["nowcast"] = "The monthly births are in doubt, or cannot be checked against the annual ones",
        ["odd_age"] = "Births at an unlikely age are counted at the nearest possible one",
        ["orders_against_total"] = "The births by order do not add up to the source’s total",
        ["parity_across_break"] = "The women’s parities add up births from both sides of a break",
        ["part_of_births"] = "The source covers only a part of the births",
        ["parts"] = "Its regions or groups do not add up to it",
        ["population_date"] = "The source does not date its population, which is taken as of 1 January",
        ["rows_absent"] = "The source has no rows for some cells, which may count as no births",
        ["selected_sample"] = "The women seem not to be a sample of all women",
        ["short_histories"] = "The women’s earlier births are not dated",
        ["small_exposure"] = "Some births are in cells with too few women for a rate by parity, and are left out of it",
        ["sources_disagree"] = "Two sources give different figures",
        ["too_few_draws"] = "The intervals rest on too few draws, and are narrower than their level says",
        ["unlikely_history"] = "Some women report unlikely births, such as one before age 12. They are counted",
        ["unseen_ages"] = "The data do not see all ages of childbearing, so rates are lacking or leave ages out",
        ["zero_births"] = "The source gives no births where some are to be expected",
    };

    /// <summary>Warnings come first. Of the other notes, those that explain a flag are kept.</summary>
    public static List<Finding> Of(IEnumerable<QualityNote> notes, IReadOnlyList<Declared> declared)
    {
        bool IsDeclared(QualityNote note) =>
            declared.Any(each => each.Flag.ToText() == note.Check && each.Years.Contains(note.Year ?? 0));

        var found = notes
            .Where(note => !Unpublished.Contains(note.Check) && !IsDeclared(note))
            .GroupBy(note => (IsWarning: note.Severity != Severity.Info, Text: TextOf(note)))
            .Where(same => same.Key.Text is not null)
            .Select(same => new Finding(same.Key.IsWarning, YearsOf(same), $"{same.Key.Text}."));
        var declarations = declared.Select(each => new Finding(false, YearRanges.Of(each.Years), each.Text));
        return [.. declarations.Concat(found).OrderBy(finding => !finding.IsWarning)];
    }

    private static string? TextOf(QualityNote note)
    {
        var ofFlag = FlagText.Meanings.GetValueOrDefault(note.Check);
        return note.Severity == Severity.Info ? ofFlag : Warnings.GetValueOrDefault(note.Check) ?? ofFlag ?? OtherDoubt;
    }

    /// <summary>
    /// Empty if a note is about the whole series. Those on parities are dated by the year they start in.
    /// </summary>
    private static string YearsOf(IEnumerable<QualityNote> notes) =>
        notes.Any(note =>
            note.Year is null || note.Check == Flag.ParityRebuilt.ToText() || note.Check == Flag.ParityAssumed.ToText()
        )
            ? ""
            : YearRanges.Of(notes.Select(note => note.Year!.Value).Distinct());
}
