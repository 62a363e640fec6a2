namespace FertilityPipeline.Engine;

/// <summary>A declared change to a country's observations: a new value for a cell, a factor, or years to leave out.</summary>
internal sealed record Correction(Band Years, string Of, string Reason)
{
    private const string Example = "as in {year: 2001, of: births, age: 25, value: 1234, reason: Misprint in the yearbook}";

    public static IReadOnlyList<string> Keys { get; } = ["year", "of", "age", "order", "parity", "value", "was", "multiply", "drop", "reason"];

    /// <summary>Null for all ages.</summary>
    public Band? Age { get; private init; }

    /// <summary>Null for all orders.</summary>
    public Band? Order { get; private init; }

    public double? Value { get; private init; }

    /// <summary>What the source must still say, so that a correction does not outlive the fault.</summary>
    public double? Was { get; private init; }

    public double? Factor { get; private init; }

    /// <summary>Whether a drop spares the figures of all orders together.</summary>
    public bool DropsOrdersOnly { get; private init; }

    public bool Drops => (Value ?? Factor) is null;

    public static Correction From(IReadOnlyDictionary<string, string> fields, Origin origin)
    {
        T? Optional<T>(string key, Func<string, T> parse)
            where T : struct => fields.TryGetValue(key, out var text) ? origin.Parse(key, text, parse) : null;
        int Count(params string[] keys) => keys.Count(fields.ContainsKey);
        var fault = Count("year", "of", "reason") < 3 || string.IsNullOrWhiteSpace(fields["reason"]) ? $"needs year, of and reason, {Example}"
            : Count("value", "multiply", "drop") != 1 ? $"needs exactly one of value, multiply and drop, {Example}"
            : Count("order", "parity") == 2 ? "takes order or parity, not both"
            : Count("drop") == 1 && Count("age", "order", "parity") > 0 ? "drops whole years. Give no age, order or parity; drop: orders keeps the totals"
            : Count("value") == 1 && Count("age") == 0 ? "gives a value to one cell. Name its age"
            : Count("was") > Count("value") ? "takes was only beside value"
            : null;
        if (fault is not null)
        {
            throw origin.Refuse($"A correction {fault}.");
        }

        var of = origin.Parse("of", fields["of"], text => Values.Choice(text, "births", "rate", "exposure", "intensity", "population", "census"));
        return new Correction(origin.Parse("year", fields["year"], Declarations.Years), of, fields["reason"])
        {
            Age = Optional("age", text => BandOf(text, 0, 0)),
            Order = Optional("order", text => BandOf(text, 1, 0)) ?? Optional("parity", text => BandOf(text, 0, 1)),
            Value = Optional("value", text => Values.Number(text, 0, InputLimits.LargestValue)),
            Was = Optional("was", text => Values.Number(text, 0, InputLimits.LargestValue)),
            Factor = Optional("multiply", text => Values.Number(text, 0, 1e6)),
            DropsOrdersOnly = Optional("drop", text => Values.Choice(text, "true", "orders") == "orders") ?? false,
        };
    }

    public bool IsAbout(Measure measure) => Enum.Parse<Measure>(Of, ignoreCase: true) == (measure == Measure.MidYearPopulation ? Measure.Population : measure);

    public bool Names(RawCell cell) => (Age is not { } ages || ages.Contains(cell.Age)) && (Order is not { } orders || orders.Covers(cell.Order.First));

    private static Band BandOf(string text, int lowest, int shift)
    {
        int Number(string part) => Values.IsNumber(part, out _) ? Values.Integer(part, lowest, InputLimits.OldestAge) + shift : throw new FormatException("a number, a group such as 20-24, <15 or 50+, or unknown");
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
