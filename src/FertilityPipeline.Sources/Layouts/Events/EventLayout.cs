using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Events;

/// <summary>Our own table for any event that happens once in a life.</summary>
internal sealed class EventLayout : ILayout
{
    private static readonly (string Column, string Event)[] Named =
    [
        ("deaths", ObservedEvents.Death),
        ("first_marriages", ObservedEvents.FirstMarriage),
    ];

    private static readonly (string Column, EventQuantity Quantity)[] Values =
    [
        ("events", EventQuantity.Events),
        ("deaths", EventQuantity.Events),
        ("first_marriages", EventQuantity.Events),
        ("exposure", EventQuantity.Exposure),
        ("at_risk", EventQuantity.AtRisk),
        ("rate", EventQuantity.Rate),
        ("intensity", EventQuantity.Intensity),
    ];

    public Recognition? Recognise(Table table)
    {
        if (table.Head.Find(IsHeader) is not { } header)
        {
            return null;
        }

        var records = RecordTable.Of(header, table.File);
        var named = Array.FindAll(Named, one => RecordTable.IndexOf(header, one.Column) is not null);
        EventColumn[] columns =
        [
            .. from value in Values
            let index = RecordTable.IndexOf(header, value.Column)
            where index is not null
            select new EventColumn(index.Value, value.Quantity),
        ];
        if (FaultOf(records, named.Length, columns) is { } fault)
        {
            return records.Fault(fault);
        }

        var events = new EventTable(records, named.FirstOrDefault().Event, columns, EndsOpen: false);
        return new Readable("CSV of life-cycle events", header, events.Read)
        {
            Columns = ColumnUse.Of(
                header,
                ["country", "event", "year", "age", "sex"],
                columns.Select(column => column.Index),
                Counted.Both
            ),
        };
    }

    private static bool IsHeader(HeadLine line)
    {
        var namesAnEvent =
            line.Has("event")
            || line.Has("events")
            || Named.Any(named => RecordTable.IndexOf(line, named.Column) is not null);
        return !line.IsSpaced
            && namesAnEvent
            && line.Has("year")
            && line.Has("age")
            && !line.Has("births")
            && !line.Has("quantity");
    }

    private static string? FaultOf(RecordTable records, int namedEvents, EventColumn[] columns)
    {
        var header = records.Header;
        if (
            namedEvents + (header.Has("event") ? 1 : 0) != 1
            || columns.Count(column => column.Quantity == EventQuantity.Events) > 1
        )
        {
            return "the header must name the event once: "
                + "with a column event beside events, or with a column deaths or first_marriages.";
        }

        if (columns.Length == 0)
        {
            return "no column has values. Add events with exposure or at_risk, or else rate or intensity.";
        }

        if (header.RepeatsAName())
        {
            return "two columns have the same name. Remove one.";
        }

        if (header.Has("deaths") && header.Has("exposure") && header.Has("at_risk"))
        {
            return "for deaths, exposure and at_risk are the same. Keep one.";
        }

        return records.LacksCountry ? RecordTable.NoCountry : null;
    }
}
