using System.Globalization;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Tests.Slips;

/// <summary>
/// After one slip in a good file, each headline figure is within 1% of the truth, or null, or flagged, or the input is
/// refused. FERTILITY_SPOILINGS sets how many are tried in each layout.
/// </summary>
public sealed class SpoiltFileTests
{
    private const Flag Doubts =
        Flag.Implausible
        | Flag.MissingData
        | Flag.SparseData
        | Flag.OrderMismatch
        | Flag.PartialYear
        | Flag.UnseenAges
        | Flag.ImpossibleValue;

    private static readonly string[] Levels = ["tfr", "tfr_ko", "pf", "mab", "e0", "tfmr", "padtfr", "tfr_36_months"];

    /// <summary>They may lie near 0, so they are held to one point.</summary>
    private static readonly string[] Shares = ["tempo_effect", "parity_effect", "childless"];

    /// <summary>The slips after which a file is as valid as before, and is of another population.</summary>
    private static readonly Dictionary<string, Func<Spoiling, bool>> ValidFiles = new()
    {
        ["the open order is dropped, so the one before it is open"] = slip =>
            slip.Kind == "drop category"
            && (slip.Labels.GetValueOrDefault("order") == "5" || slip.Labels.GetValueOrDefault("parity") == "4"),
        ["one age group of a third or higher order is scaled, and the schedule stays smooth"] = slip =>
            slip.Result.Name == "groups.csv"
            && slip.Kind.StartsWith("scale", StringComparison.Ordinal)
            && slip.Labels.ContainsKey("age")
            && slip.Labels.GetValueOrDefault("order") is "3" or "4" or "5",
        ["some women of a survey are dropped, repeated or reweighted"] = slip =>
            slip.Result.Name == "histories.csv"
            && !slip.Kind.EndsWith("column", StringComparison.Ordinal)
            && (slip.Kind, slip.Labels.GetValueOrDefault("note")) != ("drop category", "childless"),
    };

    public static TheoryData<string> Layouts => [.. GoodFiles.ByLayout.Keys];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_slip_never_gives_a_wrong_figure_that_looks_right(string layout)
    {
        var files = GoodFiles.ByLayout[layout];
        var sources = Array.ConvertAll(files, file => file.AsSource());
        var truth = Outcome.Of(sources, [.. Levels, .. Shares]);
        Assert.Null(truth.Refusal);
        Assert.Contains(truth.Figures, figure => figure.Value.Value is not null && (figure.Value.Flags & Doubts) == 0);
        Assert.DoesNotContain(truth.Figures, figure => figure.Value.Flags.HasFlag(Flag.Implausible));

        var random = new Random(layout.Length);
        var count = int.Parse(
            Environment.GetEnvironmentVariable("FERTILITY_SPOILINGS") ?? "60",
            CultureInfo.InvariantCulture
        );
        List<string> verdicts = [],
            wrong = [];
        for (var round = 0; round < count; round++)
        {
            var index = random.Next(files.Length);
            var spoiling = Spoiling.Of(files[index], random);
            var outcome = Outcome.Of(
                [.. sources[..index], spoiling.Result.AsSource(), .. sources[(index + 1)..]],
                [.. Levels, .. Shares]
            );
            var unflagged = outcome
                .Figures.Where(figure => IsWrong(figure.Key, figure.Value, truth))
                .Select(figure =>
                    Invariant(
                        $"{figure.Key.Indicator} of {figure.Key.Year} is {figure.Value.Value:G4}, "
                            + $"not {truth.Figures[figure.Key].Value:G4}"
                    )
                )
                .FirstOrDefault();
            var excuse = unflagged is null ? null : ValidFiles.FirstOrDefault(valid => valid.Value(spoiling)).Key;
            verdicts.Add(outcome.Refusal is null ? excuse ?? "right, null or flagged" : "refused");
            if (unflagged is not null && excuse is null)
            {
                wrong.Add($"{spoiling}: {unflagged}");
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', verdicts.CountBy(verdict => verdict)));
        Assert.True(wrong.Count == 0, string.Join('\n', wrong.Distinct().Order(StringComparer.Ordinal)));
    }

    private static bool IsWrong(FigureKey key, Figure figure, Outcome truth)
    {
        var right = truth.Figures.GetValueOrDefault(key);
        var isHeadline = key.Order == (key.Indicator == "mab" ? "1" : OrderLabel.All);
        var allowed = Shares.Contains(key.Indicator) ? 0.01 : 0.01 * right.Value;
        return isHeadline && (figure.Flags & Doubts) == 0 && Math.Abs((figure.Value - right.Value) ?? 0) > allowed;
    }
}
