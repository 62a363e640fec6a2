using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>Reads a correction from its keys, as a pipeline file or a manifest has them.</summary>
internal static class CorrectionFields
{
    private const string Example =
        "as in {year: 2001, of: births, age: 25, value: 1234, reason: Misprint in the yearbook}";

    public static IReadOnlyList<string> Keys { get; } =
    ["year", "of", "age", "order", "parity", "value", "was", "multiply", "drop", "reason"];

    public static IReadOnlyList<string> Measures { get; } =
    ["births", "rate", "exposure", "intensity", "population", "census"];

    public static Correction Parse(IReadOnlyDictionary<string, string> fields, Origin origin)
    {
        T? Optional<T>(string key, Func<string, T> parse)
            where T : struct => fields.TryGetValue(key, out var text) ? origin.Parse(key, text, parse) : null;
        if (FaultOf(fields) is { } fault)
        {
            throw origin.Refuse($"A correction {fault}.");
        }

        var measure = origin.Parse("of", fields["of"], text =>
            Enum.Parse<Measure>(Values.Choice(text, [.. Measures]), ignoreCase: true)
        );
        return new Correction(origin.Parse("year", fields["year"], Declarations.Years), measure, fields["reason"])
        {
            Age = Optional("age", text => BandOf(text, 0, 0)),
            Order = Optional("order", text => BandOf(text, 1, 0)) ?? Optional("parity", text => BandOf(text, 0, 1)),
            Value = Optional("value", text => Values.Number(text, 0, InputLimits.LargestValue)),
            Was = Optional("was", text => Values.Number(text, 0, InputLimits.LargestValue)),
            Factor = Optional("multiply", text => Values.Number(text, 0, 1e6)),
            DropsOrdersOnly = Optional("drop", text => Values.Choice(text, "true", "orders") == "orders") ?? false,
        };
    }

    private static string? FaultOf(IReadOnlyDictionary<string, string> fields)
    {
        int Count(params string[] keys) => keys.Count(fields.ContainsKey);
        return fields switch
        {
            _ when Count("year", "of", "reason") < 3 || string.IsNullOrWhiteSpace(fields["reason"]) =>
                $"needs year, of and reason, {Example}",
            _ when Count("value", "multiply", "drop") != 1 =>
                $"needs exactly one of value, multiply and drop, {Example}",
            _ when Count("order", "parity") == 2 => "takes order or parity, not both",
            _ when Count("drop") == 1 && Count("age", "order", "parity") > 0 =>
                "drops whole years. Give no age, order or parity; drop: orders keeps the totals",
            _ when Count("value") == 1 && Count("age") == 0 => "gives a value to one cell. Name its age",
            _ when Count("was") > Count("value") => "takes was only beside value",
            _ => null,
        };
    }

    private static Band BandOf(string text, int lowest, int shift)
    {
        int Number(string part) =>
            Values.IsNumber(part, out _)
                ? Values.Integer(part, lowest, InputLimits.OldestAge) + shift
                : throw new FormatException("a number, a group such as 20-24, <15 or 50+, or unknown");
        return text.Trim() switch
        {
            "unknown" => Band.Unknown,
            [.. var first, '+'] => Band.From(Number(first)),
            ['<', .. var end] => Band.UpTo(Number(end) - 1),
            var group when group.Split('-', '–') is [var first, var last] => new Band(Number(first), Number(last)),
            var single => Band.Of(Number(single)),
        };
    }
}
