using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Events;

/// <summary>A column of values. Without a <c>Sex</c>, it is of the row's.</summary>
internal sealed record EventColumn(int Index, EventQuantity Quantity, Sex? Sex = null);

/// <summary>A table with a year and an age on each row, of one event or, with a column for it, of several.</summary>
/// <param name="Records">Its header and countries.</param>
/// <param name="Event">Null if a column names each row's.</param>
/// <param name="Columns">Its values.</param>
/// <param name="EndsOpen">
/// Whether its publisher ends every year with an open age, so that a year without one is cut off.
/// </param>
internal sealed record EventTable(RecordTable Records, string? Event, EventColumn[] Columns, bool EndsOpen)
{
    public void Read(Rows rows, FileCells cells) => new EventReader(this, cells).Read(rows);
}
