using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>Any table, long or wide, as its source's mapping describes it.</summary>
/// <param name="when">Which mappings it takes.</param>
internal sealed class MappedLayout(Func<TableMapping, bool> when) : ILayout
{
    public Recognition? Recognise(Table table) =>
        when(table.File.Mapping) && table.Head.Count > 0 ? Of(table, table.File) : null;

    /// <param name="table">Any table.</param>
    /// <param name="file">Its file, with the mapping to try.</param>
    public static Recognition? Of(Table table, InputFile file)
    {
        if (TablePlan.Find(file, table.Top(InputLimits.LinesBeforeHeader + Headings.MostRows)) is not { } plan)
        {
            return null;
        }

        var line = plan.Headings.Rows[^1].Line;
        if (plan.Fault is { } fault)
        {
            // A workbook's other sheets and a folder's other files need not fit.
            if (file.Sheet is not null && file.Mapping.Sheets.Count == 0)
            {
                return new Unusable(fault);
            }

            return file.IsNamed || plan.NamesFound > 1 ? new Faulty(line, fault + ".", null) : null;
        }

        var unread = UnreadColumns.Of(plan.Use(), file.Mapping, () => Below(table, line));
        if (unread.Fault is not null)
        {
            return new Faulty(line, unread.Fault, null);
        }

        plan.Totals.AddRange(unread.Totals.Select(total => (total.Key, total.Value)));
        void Read(Rows rows, FileCells cells)
        {
            new MappedReader(plan, cells).Read(rows);
            unread.Report(cells);
        }

        return new Readable(KindOf(plan), table.Head.FindLast(early => early.Number <= line), Read)
        {
            TakesAllRows = true,
            ReadsGroups = true,
            PointIsUsual = table.PointIsUsual,
            IfEmpty = WhyEmpty(plan),
        };
    }

    private static Rows Below(Table table, int line)
    {
        var rows = table.AllRows();
        while (rows.Line < line && rows.Next()) { }

        return rows;
    }

    private static string KindOf(TablePlan plan)
    {
        var values = plan.Values.Select(value => value.Kind.Name.Replace('_', ' ')).Distinct();
        var by = (plan.Has(Role.Parity), plan.Has(Role.Order)) switch
        {
            (true, _) => " by parity",
            (_, true) => " by order",
            _ => "",
        };
        return $"table of {string.Join(" and ", values)}{by}";
    }

    private static string WhyEmpty(TablePlan plan)
    {
        if (plan.Filters.Count == 0)
        {
            return "it has a header and no rows. Download or save it again.";
        }

        var conditions = plan.Filters.Select(filter =>
            $"{string.Join(" or ", filter.Wanted.Select(label => CellText.Quote(label)))} "
            + $"under {CellText.Quote(filter.Name)}"
        );
        return $"no row has {string.Join(" and ", conditions)}. Correct 'where' in the pipeline file.";
    }
}
