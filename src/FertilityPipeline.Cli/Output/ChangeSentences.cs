using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Queries;

namespace FertilityPipeline.Cli;

/// <summary>A split change in two or three plain sentences.</summary>
internal sealed class ChangeSentences(ChangeQuery query, ChangeAnswer answer, PopulationList names)
{
    private static readonly Dictionary<string, string> Causes = new()
    {
        [ChangePart.Quantum] = "the level of childbearing (quantum)",
        [ChangePart.Tempo] = "the timing of births (tempo)",
        [ChangePart.Parity] = "the children that women already had (parity)",
        [ChangePart.Women] = "the number and ages of women",
        [ChangePart.Rates] = "the rates",
        [ChangePart.Within] = "the groups' own rates",
        [ChangePart.Composition] = "their mix",
    };

    private readonly ChangeCells _cells = answer.Change.Cells;
    private readonly double _total = answer.Change.To - answer.Change.From;

    public IEnumerable<string> All()
    {
        yield return $"{What()}{Where()}.";
        if (_cells.Parts.Count > 0)
        {
            yield return $"Of that, {Listed([.. _cells.Parts.Select(part => $"{Signed(_cells[part])}{Share(_cells[part])} came from {Causes[part]}")])}.";
        }

        if (query.By is null)
        {
            yield return Doubt();
        }
    }

    private static string Listed(List<string> items) => $"{string.Join(", ", items[..^1])} and {items[^1]}";

    private string Size(double amount) => TextTable.Number(Math.Abs(amount), query.OfBirths ? "#,0" : "0.00");

    private bool IsNil(double amount) => Size(amount) == Size(0);

    private string Signed(double amount) =>
        (
            IsNil(amount) ? ""
            : amount < 0 ? "-"
            : "+"
        ) + Size(amount);

    /// <summary>Beside a part that works the other way, a share of the change says little.</summary>
    private string Share(double amount) =>
        !IsNil(_total) && _cells.Parts.All(part => _cells[part] / _total > -0.005)
            ? Invariant($" ({Math.Abs(100 * amount / _total):0}%)")
            : "";

    private string What()
    {
        var (from, to) = (Size(answer.Change.From), Size(answer.Change.To));
        var figure = $"{(query.OfBirths ? "the number of births" : "the TFR")} in {answer.Subject.Name}";
        if (answer.Other is { } other)
        {
            var gap = IsNil(_total) ? "the same as" : $"{Size(_total)} {(_total < 0 ? "lower" : "higher")} than";
            return Invariant($"In {query.To}, {figure} ({to}) was {gap} in {other.Name} ({from})");
        }

        var move = IsNil(_total) ? "hardly changed" : $"{(_total < 0 ? "fell" : "rose")} by {Size(_total)}";
        return Invariant($"From {query.From} to {query.To}, {figure} {move}, from {from} to {to}");
    }

    /// <summary>The ages, and the order or group, that went furthest the way of the whole.</summary>
    private string Where()
    {
        if (IsNil(_total))
        {
            return "";
        }

        var age = ChangeCells.AgeGroups.MaxBy(group => _cells[ChangeCells.All, group] / _total)!;
        var column = _cells.Columns.MaxBy(each => _cells[ChangeCells.All, ChangeCells.All, each] / _total);
        var among =
            column is null ? ""
            : query.By is null ? $" and in births of order {column}"
            : $" and in {names.NameOf(column)}";
        return $", most at ages {age.Replace("<", "under ", StringComparison.Ordinal)}{among}";
    }

    private string Doubt()
    {
        if (!answer.Change.Measure.IsAdjusted)
        {
            return answer switch
            {
                { Rivals.Count: > 0 } => "An adjusted measure would tell timing from level.",
                { HasOrders: true } => "No adjusted measure covers both ends: "
                    + "the series may be too short, or its highest orders too rare, "
                    + $"which {OptionKeys.OpenParity} mends.",
                _ => "Timing cannot be told from level here, as that needs births by order at both ends.",
            };
        }

        var quanta = answer.Rivals.Select(rival => rival.Cells[ChangePart.Quantum]).ToList();
        if (quanta.Count == 1)
        {
            return "No other adjusted measure covers both ends, so nothing checks this split.";
        }

        var (least, most) = (quanta.Min(), quanta.Max());
        var verdict =
            least < 0 && most > 0 && !IsNil(least) && !IsNil(most) ? ", so even its direction is in doubt" : "";
        return Signed(least) == Signed(most)
            ? Invariant($"All {quanta.Count} adjusted measures agree on the quantum.")
            : Invariant(
                $"The {quanta.Count} adjusted measures put the quantum between "
                    + $"{Signed(least)} and {Signed(most)}{verdict}."
            );
    }
}
