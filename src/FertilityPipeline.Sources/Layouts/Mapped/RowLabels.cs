using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>
/// The labels of one row after another. An outer label that is left blank, as under a merged cell, is the one above it.
/// </summary>
internal sealed class RowLabels
{
    private readonly Column[] _columns;

    public RowLabels(TablePlan plan, TableMapping mapping)
    {
        foreach (var (role, text) in plan.Fixed)
        {
            Current[(int)role] = new LabelReader(role, mapping).Read(text);
        }

        _columns =
        [
            .. plan
                .Labels.Select(label => new Column(label.Index, label.Role, new LabelReader(label.Role, mapping), null))
                .Concat(
                    plan.Filters.Select(filter => new Column(
                        filter.Index,
                        null,
                        null,
                        [.. filter.Wanted.Select(text => TableMapping.Key(text))]
                    ))
                )
                .Concat(
                    plan.Totals.Select(total => new Column(
                        total.Index,
                        null,
                        null,
                        [.. total.Labels.Select(text => TableMapping.Key(text))]
                    )
                    {
                        IsAddedUp = false,
                    })
                )
                .OrderBy(column => column.Index),
        ];
    }

    /// <summary>By role.</summary>
    public Label?[] Current { get; } = new Label?[Enum.GetValues<Role>().Length];

    /// <summary>Which of several wanted labels the row has.</summary>
    public string Part { get; private set; } = "";

    /// <summary>Whether every label is understood, and the row has a year or an age of its own.</summary>
    public bool IsWhole { get; private set; }

    public bool HasBlank { get; private set; }

    /// <returns>Whether the row is wanted.</returns>
    public bool Read(Rows row)
    {
        var (isWanted, isOuter, isUnderstood, isOwn) = (true, true, true, false);
        (Part, HasBlank) = ("", false);
        foreach (var column in _columns)
        {
            var text = row[column.Index].Text;
            isOuter &= text.IsEmpty;
            HasBlank |= text.IsEmpty;
            var takesBlank = column.Role == Role.Flags || column is { IsAddedUp: true, WantsBlank: true };
            var isInherited = isOuter && column.Index < _columns[^1].Index && !takesBlank;
            if (column.Text is null || !(isInherited || text.SequenceEqual(column.Text)))
            {
                column.Text = text.ToString();
                column.Label = column.Reader?.Read(text);
                column.Key = column.Wanted is null ? null : TableMapping.Key(text);
            }

            if (column.Label is { } label)
            {
                Current[(int)column.Role!] = label;
                isUnderstood &= label.Fault is null;
                isOwn |= !text.IsEmpty && column.Role is not (Role.Country or Role.Group or Role.Flags);
            }
            else
            {
                isWanted &= column.Wanted!.Contains(column.Key!);
                Part += column is { Wanted.Count: > 1, IsAddedUp: true } ? $"{column.Key}\n" : "";
            }
        }

        IsWhole = isUnderstood && isOwn;
        return isWanted && !Array.Exists(Current, label => label?.IsSkipped == true);
    }

    private sealed record Column(int Index, Role? Role, LabelReader? Reader, HashSet<string>? Wanted)
    {
        public bool IsAddedUp { get; init; } = true;

        /// <summary>A blank that 'where' asks for is a label of its own, as in a column of notes.</summary>
        public bool WantsBlank { get; } = Wanted?.Contains("") == true;

        public string? Text { get; set; }

        public string? Key { get; set; }

        public Label? Label { get; set; }
    }
}
