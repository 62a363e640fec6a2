namespace FertilityPipeline.Reporting;

/// <summary>A column's meaning, and its unit where all of its rows have the same one.</summary>
internal sealed record ColumnNote(string Description, string? Unit = null, string? Citation = null);

/// <summary>Describes the columns of a release's tables. A column that is named after an indicator takes the catalogue's words.</summary>
internal static class ColumnNotes
{
    private const string PerWoman = "births per woman";
    private const string Percent = "per cent";

    /// <summary>By <c>table.column</c>, or by the column alone where it means the same in every table.</summary>
    private static readonly Dictionary<string, ColumnNote> Known = new()
    {
        ["country"] = new("The population, under its source's code or name"),
        ["year"] = new("Calendar year"),
        ["cohort"] = new("The women's year of birth"),
        ["age"] = new("Age in completed years", "years"),
        ["indicator"] = new("The measure"),
        ["order"] = new("Order of the birth: all, 1, 2 and so on, the last of them open"),
        ["setting"] = new("default in a run; in a sweep the axes' values, or all where no axis matters"),
        ["method"] = new("observed, or how the cohort's remaining births were projected"),
        ["base_year"] = new("The last year that the projection saw"),
        ["value"] = new("The figure, in its indicator's unit. If it is empty, flags says why"),
        ["lower"] = new("Lower end of the figure's interval"),
        ["upper"] = new("Upper end of the figure's interval"),
        ["flags"] = new("Why a figure is empty or needs care, separated by semicolons"),
        ["rate"] = new("Incidence rate: births over all women of that age", "births per woman-year"),
        ["intensity"] = new("Births over the women of that age who are at risk of that order", "births per woman-year"),
        ["r"] = new("Tempo effect at that age", "share"),
        ["intensity_adjusted"] = new("intensity / (1 − r)", "births per woman-year"),
        ["table_women"] = new("Women at risk of that order in the adjusted table", "share"),
        ["table_births"] = new("Births in the adjusted table", PerWoman),
        ["mab1"] = new("Mean age at first birth", "years"),
        ["tfr_rank"] = new("Rank by tfr; 1 is that year's highest"),
        ["pf_rank"] = new("Rank by pf; 1 is that year's highest"),
        ["from_year"] = new("First year of the span"),
        ["to_year"] = new("Last year of the span"),
        ["nvr"] = new("The smoother's noise variance ratio; larger is smoother"),
        ["nvr_variance"] = new("The noise variance ratio for the log standard deviation"),
        ["status"] = new("converged, not_converged or short_series"),
        ["iterations"] = new("Steps that the solver took"),
        ["residual"] = new("The largest change that one more plain step would make"),
        ["solver"] = new("What found the solution"),
        ["check"] = new("The check that made the note"),
        ["severity"] = new("info, warning or error"),
        ["message"] = new("What was found"),
        ["min"] = new("The lowest value under the settings that converged"),
        ["median"] = new("The median under the settings that converged"),
        ["max"] = new("The highest value under the settings that converged"),
        ["settings_converged"] = new("Settings that gave a value"),
        ["settings_total"] = new("Settings that were tried"),
        ["cohort_gaps.cohort"] = new("The cohort that reaches the year's mean age at birth in that year"),
        ["cohort_gaps.gap_pct"] = new("The figure's gap to that cohort's completed fertility", Percent),
        ["change_pct"] = new("The figure's change on the year before", Percent),
        ["mab1_change"] = new("Yearly rise in the mean age at first birth", "years per year"),
        ["iqr1_change"] = new("Yearly rise in the interquartile range of the age at first birth", "years per year"),
        ["sample"] = new("The years that are scored: all, those of postponement, or those of extreme change"),
        ["years"] = new("Years with a value"),
        ["impossible"] = new("Years in which a closed order passes one birth per woman"),
        ["volatility_pct"] = new("Mean absolute change from one year to the next", Percent),
        ["n"] = new("Cases that were compared"),
        ["closer"] = new("Years in which the measure is closer to the cohort than the TFR is"),
        ["gap_pct"] = new("Mean absolute gap to the cohorts", Percent),
        ["tfr_gap_pct"] = new("The TFR's mean absolute gap in the same years", Percent),
        ["bias_pct"] = new("Mean signed gap to the cohorts' true fertility", Percent),
        ["improvement"] = new("The part of the TFR's gap that the measure removes", "share"),
        ["tfr_from"] = new("The TFR in from_year", PerWoman),
        ["adjusted"] = new("The indicator's value in year", PerWoman),
        ["quantum"] = new("The part of the TFR's change that is due to quantum", PerWoman),
        ["tempo"] = new("The part of the TFR's change that is due to tempo", PerWoman),
        ["quantum_share"] = new("Quantum's part of the change", "share"),
        ["tempo_from"] = new("The TFR less the indicator in from_year", PerWoman),
        ["reference_cohort"] = new("The cohort that the others are set beside"),
        ["postponement"] = new("The births by which the cohort lags the reference on its 30th birthday", PerWoman),
        ["recuperation40"] = new("The births that it gains on the reference from 30 to 40", PerWoman),
        ["recuperation"] = new("The births that it gains on the reference from 30 on", PerWoman),
        ["recuperated_share"] = new("The part of the postponed births that was made up", "share"),
        ["accuracy.age"] = new("The cohort's age in the base year", "years"),
        ["error_pct"] = new("Mean absolute error of the births by age 40", Percent),
        ["coverage"] = new("Cases in which the interval held the outcome", "share"),
        ["ratio"] = new("The error over that of the method freeze, on the same cases"),
        ["backtest_cases.age"] = new("The cohort's age in the base year", "years"),
        ["past"] = new("The cohort's births up to the base year", PerWoman),
        ["observed"] = new("Its births by age 40, as they turned out", PerWoman),
        ["projected"] = new("Its births by age 40, as projected", PerWoman),
        ["fitted_on"] = new("The countries that the constants were fitted on; 0 for the built-in ones"),
        ["momentum"] = new("The part of last year's change that happens once more"),
        ["best_constants.postponement"] = new("How strongly first births go on moving to older ages"),
        ["reversal"] = new("How much of the trend in first births is undone"),
        ["spacing"] = new("The elasticity of later births to the share of women who have just had the birth before"),
        ["error"] = new("The typical error for a cohort of this age, which sets the width of its interval"),
        ["years_from_end"] = new("How far the figure's year lay from the last year that was known", "years"),
        ["mean_absolute"] = new("The mean absolute revision as later years arrived"),
        ["mean"] = new("The mean revision, with its sign"),
        ["expected_revision"] = new("How far such a figure has moved, on average, as later years arrived"),
        ["table"] = new("The table that holds the figure"),
        ["old"] = new("The figure in the earlier release"),
        ["new"] = new("The figure in the later release"),
        ["cause"] = new("input, years, settings or, as the remainder, method"),
        ["change"] = new("The part of new − old that is due to this cause"),
        ["revisions.year"] = new("Calendar year; for a cohort, the base year"),
        ["revisions.status"] = new("revised, added, withdrawn, or joint where the part holds the cause before it too"),
        ["old_flags"] = new("The figure's flags in the earlier release"),
        ["new_flags"] = new("The figure's flags in the later release"),
        ["revised"] = new("Figures that this cause changed"),
        ["added"] = new("Figures that it added"),
        ["withdrawn"] = new("Figures that it withdrew"),
        ["mean_abs_change"] = new("The mean absolute change of the revised figures"),
        ["largest_change"] = new("The largest of those changes; year, cohort and order say where it is"),
        ["description"] = new("What changed"),
    };

    /// <summary>The catalogue's table for the indicators in this one.</summary>
    public static string KindOf(TableSchema table) => table.Name == Tables.Cohort.Name ? Tables.Cohort.Name : Tables.Period.Name;

    public static ColumnNote? For(TableSchema table, string column)
    {
        if ((Known.GetValueOrDefault($"{table.Name}.{column}") ?? Known.GetValueOrDefault(column)) is { } known)
        {
            return known;
        }

        var (indicator, order, part) = WideTable.Split(column);
        var term = Glossary.Find(KindOf(table), indicator) ?? Glossary.Find(Tables.Cohort.Name, indicator);
        var figure = term is null ? Known.GetValueOrDefault(indicator) : new(term.Definition, term.Unit, term.Citation);
        return figure is null ? (Setting.Find(column) is null ? null : new("The value of this setting"))
            : part is not null ? new($"{Known[part].Description}, for {column[..^(part.Length + 1)]}", part == "flags" ? null : figure.Unit)
            : order is null || table.Name == BestFits.Table.Name ? figure
            : figure with { Description = $"{figure.Description}. Order {order}" };
    }
}
