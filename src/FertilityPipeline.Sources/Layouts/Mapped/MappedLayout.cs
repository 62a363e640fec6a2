using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>Any table, long or wide, as its source's mapping describes it.</summary>
internal sealed class MappedLayout : ILayout
{
    public Recognition? Recognise(InputFile file, FileHead head) => file.Mapping.DescribesLayout && head.Lines.Count > 0 ? Of(file, head) : null;

    public static Recognition? Of(InputFile file, FileHead head)
    {
        var table = TextTable.Of(file, head);
        if (TablePlan.Find(file, table.Top(head.Encoding, InputLimits.LinesBeforeHeader + Headings.MostRows)) is not { } plan)
        {
            return null;
        }

        var line = plan.Headings.Rows[^1].Line;
        if (plan.Fault is { } fault)
        {
            // A workbook's other sheets and a folder's other files need not fit.
            return file.Sheet is not null && file.Mapping.Sheets.Count == 0 ? new Unusable(fault)
                : file.IsNamed || plan.NamesFound > 1 ? new Faulty(line, fault + ".", null)
                : null;
        }

        var order = plan.Has(Role.Parity) ? " by parity" : plan.Has(Role.Order) ? " by order" : "";
        var kind = $"table of {string.Join(" and ", plan.Values.Select(value => value.Kind.Name.Replace('_', ' ')).Distinct())}{order}";
        return new Readable(kind, head.Lines.LastOrDefault(early => early.Number <= line), (stream, encoding, cells) => table.Read(stream, encoding, new MappedReader(plan, cells).Read))
        {
            PointIsUsual = table.Delimiter is ',' or null,
            IfEmpty = plan.Filters.Count == 0 ? "it has a header and no rows. Download or save it again."
                : $"no row has {string.Join(" and ", plan.Filters.Select(filter => $"{string.Join(" or ", filter.Wanted.Select(label => CellText.Quote(label)))} under {CellText.Quote(filter.Name)}"))}. Correct 'where' in the pipeline file.",
        };
    }
}
