using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Events;

/// <summary>Our own CSV for any event that happens once in a life.</summary>
internal sealed class EventLayout : ILayout
{
    private static readonly (string Column, string Event)[] Named = [("deaths", ObservedEvents.Death), ("first_marriages", ObservedEvents.FirstMarriage)];

    private static readonly (string Column, EventQuantity Quantity)[] Values =
    [
        ("events", EventQuantity.Events), ("deaths", EventQuantity.Events), ("first_marriages", EventQuantity.Events),
        ("exposure", EventQuantity.Exposure), ("at_risk", EventQuantity.AtRisk), ("rate", EventQuantity.Rate), ("intensity", EventQuantity.Intensity),
    ];

    public Recognition? Recognise(InputFile file, FileHead head)
    {
        var header = head.Lines.FirstOrDefault(line => line.Delimiter is not null && line.Has("year") && line.Has("age") && !line.Has("births") && !line.Has("quantity")
            && (line.Has("event") || line.Has("events") || Named.Any(named => RecordTable.IndexOf(line, named.Column) is not null)));
        if (header is null)
        {
            return null;
        }

        var named = Named.Where(one => RecordTable.IndexOf(header, one.Column) is not null).ToList();
        EventColumn[] columns =
            [.. Values.SelectMany(value => RecordTable.IndexOf(header, value.Column) is { } index ? [new EventColumn(index, value.Quantity)] : Array.Empty<EventColumn>())];
        var fault = named.Count + (header.Has("event") ? 1 : 0) != 1 || columns.Count(column => column.Quantity == EventQuantity.Events) > 1
                ? "the header must name the event once: with a column event beside events, or with a column deaths or first_marriages."
            : columns.Length == 0 ? "no column has values. Add events with exposure or at_risk, or else rate or intensity."
            : header.Names.Where(name => name.Length > 0).CountBy(name => name).Any(name => name.Value > 1) ? "two columns have the same name. Remove one."
            : header.Has("deaths") && header.Has("exposure") && header.Has("at_risk") ? "for deaths, exposure and at_risk are the same. Keep one."
            : !header.Has("country") && file.Country is null ? RecordTable.NoCountry
            : null;
        var table = new RecordTable(header, header.IndexOf("country"), file.Country);
        return fault is not null
            ? new Faulty(header.Number, fault, header.Has("country") ? null : file.Country)
            : new Readable("CSV of life-cycle events", header, new EventTable(table, named.FirstOrDefault().Event, columns, EndsOpen: false).Read);
    }
}
