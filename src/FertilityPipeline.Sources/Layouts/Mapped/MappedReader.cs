using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>Reads the rows below a planned header.</summary>
internal sealed class MappedReader
{
    private readonly TablePlan plan;
    private readonly FileCells cells;
    private readonly TableMapping mapping;
    private readonly RowLabels stub;
    private readonly int width;
    private readonly Label?[] labels = new Label?[Enum.GetValues<Role>().Length];
    private string? code;
    private CountryCells? country;

    public MappedReader(TablePlan plan, FileCells cells)
    {
        (this.plan, this.cells, mapping) = (plan, cells, cells.File.Mapping);
        stub = new RowLabels(plan, mapping);
        width = plan.Values.Max(value => value.Index) + 1;
    }

    public void Read(Rows rows)
    {
        while (rows.Next())
        {
            if (rows.Line > plan.Headings.Rows[^1].Line && !plan.Headings.IsRepeatedBy(rows) && stub.Read(rows) && IsData(rows))
            {
                CheckShape(rows);
                foreach (var column in plan.Values)
                {
                    ReadCell(rows[column.Index], column, rows.Line);
                }
            }
        }
    }

    /// <summary>Units, subheadings and footnotes have neither an age nor a number.</summary>
    private bool IsData(Rows row)
    {
        if (stub.IsWhole)
        {
            return true;
        }

        foreach (var column in plan.Values)
        {
            if (ValueGate.IsNumber(row[column.Index]))
            {
                return !CellWords.IsNote(row[0].Text) && !(CellWords.IsTotal(row[0].Text) && stub.HasBlank);
            }
        }

        return false;
    }

    private void CheckShape(Rows row)
    {
        foreach (var (index, fault) in plan.Strays)
        {
            if (ValueGate.IsNumber(row[index]))
            {
                throw cells.File.Refusal(row.Line, fault);
            }
        }

        var last = row.Count;
        while (last > plan.Headings.Width && row[last - 1].IsEmpty)
        {
            last--;
        }

        if (row.Count < width || last > plan.Headings.Width)
        {
            throw cells.File.Refusal(row.Line, Invariant(
                $"the row has {row.Count} cells and the header {plan.Headings.Width}. If it is the last, the file is cut off; else look for a decimal comma or a name that needs quotes."));
        }
    }

    private void ReadCell(Cell cell, PlannedColumn column, int line)
    {
        stub.Current.CopyTo(labels, 0);
        for (var i = 0; i < column.Labels.Count; i++)
        {
            labels[(int)column.Labels[i].Role] = column.Labels[i].Label;
        }

        var named = labels[(int)Role.Country] ?? throw cells.File.Refusal(line, "nothing gives this column's country. Give the source a 'country'.");
        if (named.Text != code)
        {
            (code, country) = (named.Text, named.Fault is null ? cells.Enter(named.Text) : throw cells.File.Refusal(line, named.Fault));
        }

        if (country is not null && Put(country, cell, column, line) is { } fault)
        {
            country.Fail(line, fault);
        }
    }

    private string? Put(CountryCells into, Cell cell, PlannedColumn column, int line)
    {
        var (year, kind) = (labels[(int)Role.Year], column.Kind);
        if (Array.Find(labels, label => label?.Fault is not null) is { } bad)
        {
            return year is { Fault: null } && !cells.KeepsYear(year.Year.Year) ? null : bad.Fault;
        }

        // By order, the women are all those of that age, and each order's row gives them again.
        var isRepeated = kind.CountsWomen && labels[(int)Role.Order] is not null;
        var order = isRepeated ? null : labels[(int)Role.Order] ?? labels[(int)Role.Parity];
        var (age, cohort) = (labels[(int)Role.Age], labels[(int)Role.Cohort]);
        var isReached = mapping.AgeIsReached && kind.Measure is Measure.Births or Measure.Rate or Measure.Exposure;
        if (CellPlace.OnLexis(kind.Measure, year?.Year.Year, age?.Band, cohort?.Year.Year, order?.Band ?? Band.All, isReached) is not { } place)
        {
            return "the year, age and cohort do not fit together. Correct the row, or map only two of them.";
        }

        place = place.At(year is { Year.Moment: not Moment.Unstated } ? year.Year.Moment : kind.Moment);
        if (!place.IsKept(cells))
        {
            return null;
        }

        if (into.Values.ReadFlagged(cell, ValueSort.Of(kind.Measure), column.Name, line, out var value, out var marks) is { } fault)
        {
            return fault;
        }

        if (!double.IsNaN(value))
        {
            into.Raw.Mark(place.Measure, place.Year, marks | (year?.Marks ?? 0) | (labels[(int)Role.Flags]?.Marks ?? 0));
        }

        into.ParitiesCoverAllWomen |= kind.Measure == Measure.Exposure && labels[(int)Role.Parity] is not null;
        var part = string.Concat(stub.Part, labels[(int)Role.Country]!.Part, age?.Part, order?.Part);
        return into.Pending.Add(place, kind.Measure is Measure.Rate or Measure.Intensity ? value / mapping.Per : value, line, part, isRepeated);
    }
}
