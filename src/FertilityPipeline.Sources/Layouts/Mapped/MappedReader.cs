using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>Reads the rows below a planned header.</summary>
internal sealed class MappedReader
{
    private readonly TablePlan _plan;
    private readonly FileCells _cells;
    private readonly TableMapping _mapping;
    private readonly RowLabels _stub;
    private readonly int _width;
    private readonly Label?[] _labels = new Label?[Enum.GetValues<Role>().Length];

    /// <summary>
    /// The labels that are added up: by the country or the group that they are merged into, and for all under "".
    /// </summary>
    private readonly ILookup<string, string> _members;
    private (string Country, string? Group)? _population;
    private CountryCells? _country;

    public MappedReader(TablePlan plan, FileCells cells)
    {
        (_plan, _cells, _mapping) = (plan, cells, cells.File.Mapping);
        _stub = new RowLabels(plan, _mapping);
        _width = plan.Values.Max(value => value.Index) + 1;
        var merged = _mapping
            .Labels.Where(label =>
                label.Key.Role is Role.Country or Role.Group
                && !(label.Key.Role == Role.Group && CellWords.IsTotal(label.Value))
            )
            .GroupBy(label => label.Value, label => label.Key.Label);
        var listed = plan.Filters.Select(filter =>
            (Key: "", Labels: filter.Wanted.Select(label => TableMapping.Key(label)))
        );
        _members = listed
            .Concat(merged.Select(labels => (labels.Key, Labels: labels.AsEnumerable())))
            .Where(sum => sum.Labels.Skip(1).Any())
            .SelectMany(sum => sum.Labels, (sum, label) => (sum.Key, Label: label))
            .ToLookup(member => member.Key, member => member.Label);
    }

    public void Read(Rows rows)
    {
        while (rows.Next())
        {
            if (
                rows.Line > _plan.Headings.Rows[^1].Line
                && !_plan.Headings.IsRepeatedBy(rows)
                && _stub.Read(rows)
                && IsData(rows)
            )
            {
                CheckShape(rows);
                foreach (var column in _plan.Values)
                {
                    ReadCell(rows[column.Index], column, rows.Line);
                }
            }
        }
    }

    /// <summary>Units, subheadings and footnotes have neither an age nor a number.</summary>
    private bool IsData(Rows row)
    {
        if (_stub.IsWhole)
        {
            return true;
        }

        foreach (var column in _plan.Values)
        {
            if (ValueGate.IsNumber(row[column.Index]))
            {
                return !CellWords.IsNote(row[0].Text) && !(CellWords.IsTotal(row[0].Text) && _stub.HasBlank);
            }
        }

        return false;
    }

    private void CheckShape(Rows row)
    {
        foreach (var (index, fault) in _plan.Strays)
        {
            if (ValueGate.IsNumber(row[index]))
            {
                throw _cells.File.Refusal(row.Line, fault);
            }
        }

        var last = row.Count;
        while (last > _plan.Headings.Width && row[last - 1].IsEmpty)
        {
            last--;
        }

        if (row.Count < _width || last > _plan.Headings.Width)
        {
            throw _cells.File.Refusal(
                row.Line,
                Invariant(
                    $"the row has {row.Count} cells and the header {_plan.Headings.Width}. If it is the last, "
                        + $"the file is cut off; else look for a decimal comma or a name that needs quotes."
                )
            );
        }
    }

    private void ReadCell(Cell cell, PlannedColumn column, int line)
    {
        _stub.Current.CopyTo(_labels, 0);
        for (var i = 0; i < column.Labels.Count; i++)
        {
            _labels[(int)column.Labels[i].Role] = column.Labels[i].Label;
        }

        var named = _labels[(int)Role.Country]
            ?? throw _cells.File.Refusal(line, "nothing gives this column's country. Give the source a 'country'.");
        var group = _labels[(int)Role.Group];
        var population = (
            named.Text,
            Group: group is null ? _cells.Group
            : group.Band == Band.All ? null
            : group.Text
        );
        if (population != _population)
        {
            _population = population;
            _country = (named.Fault ?? group?.Fault) is { } unnamed
                ? throw _cells.File.Refusal(line, unnamed)
                : _cells.Enter(named.Text, population.Group);
        }

        var member = _stub.Part + named.Part + group?.Part + column.Member;

        if (_members.Count > 0)
        {
            string[] sums = group is null ? ["", named.Text] : ["", named.Text, group.Text];
            _country?.Pending.Members.See(sums.SelectMany(sum => _members[sum]), member);
        }

        if (_country is not null && Put(_country, cell, column, line, member) is { } fault)
        {
            _country.Fail(line, fault);
        }
    }

    private string? Put(CountryCells into, Cell cell, PlannedColumn column, int line, string member)
    {
        var (year, kind) = (_labels[(int)Role.Year], column.Kind);
        if (Array.Find(_labels, label => label?.Fault is not null) is { } bad)
        {
            return year is { Fault: null } && !_cells.KeepsYear(year.Year.Year) ? null : bad.Fault;
        }

        // By order, the women are all those of that age, and each order's row gives them again.
        var isRepeated = kind.CountsWomen && _labels[(int)Role.Order] is not null;
        var order = isRepeated ? null : _labels[(int)Role.Order] ?? _labels[(int)Role.Parity];
        var (age, cohort) = (_labels[(int)Role.Age], _labels[(int)Role.Cohort]);
        var isReached =
            _mapping.AgeIsReached == true && kind.Measure is Measure.Births or Measure.Rate or Measure.Exposure;
        if (
            CellPlace.OnLexis(
                kind.Measure,
                year?.Year.Year,
                age?.Band,
                cohort?.Year.Year,
                order?.Band ?? Band.All,
                isReached
            )
            is not { } place
        )
        {
            return "the year, age and cohort do not fit together. Correct the row, or map only two of them.";
        }

        place = place.At(year is { Year.Moment: not Moment.Unstated } ? year.Year.Moment : kind.Moment);
        if (!place.IsKept(_cells))
        {
            return null;
        }

        if (
            into.Values.ReadFlagged(
                cell,
                ValueSort.Of(kind.Measure),
                column.Name,
                line,
                out var value,
                out var marks
            ) is
            { } fault
        )
        {
            return fault;
        }

        if (!double.IsNaN(value))
        {
            into.Raw.Mark(
                place.Measure,
                place.Year,
                marks | (year?.Marks ?? 0) | (_labels[(int)Role.Flags]?.Marks ?? 0)
            );
        }

        into.ParitiesCoverAllWomen |= kind.Measure == Measure.Exposure && _labels[(int)Role.Parity] is not null;
        var part = new Part(member, age?.Part, order?.Part);
        return into.Pending.Add(
            place,
            kind.Measure is Measure.Rate or Measure.Intensity ? value / _mapping.Per : value,
            line,
            part,
            isRepeated
        );
    }
}
