using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>
/// What a series counts. Its words propose a kind, and the numbers that a trial reads must bear it out.
/// </summary>
/// <param name="Series">The numbers.</param>
/// <param name="Kind">The best guess, if there is a doubt.</param>
/// <param name="Doubt">Why it is not known that they are of that kind.</param>
internal sealed record Verdict(Series Series, ValueKind Kind, string? Doubt)
{
    private const int Thousand = 1000;

    private static readonly ValueKind Births = ValueKind.Named("births")!;
    private static readonly ValueKind Rate = ValueKind.Named("rate")!;
    private static readonly ValueKind Exposure = ValueKind.Named("exposure")!;
    private static readonly ValueKind Population = ValueKind.Named("population")!;

    public int Per { get; init; } = 1;

    /// <summary>Whether the numbers have the shape and the level of the kind.</summary>
    public bool Fits { get; init; }

    public TableMapping Mapping => Series.MappingAs(Kind) with { Per = Per };

    /// <param name="series">The numbers.</param>
    /// <param name="name">Of the file and the sheet.</param>
    /// <param name="read">Tries a mapping.</param>
    public static Verdict On(Series series, string name, Func<TableMapping, Trial> read)
    {
        string[] texts = [series.Name, series.Title, name.Replace('-', ' ')];
        var words = string.Join(' ', texts);
        var proposed = texts
            .Select(text => KindsIn(TableWords.SubjectOf(text)))
            .Append(TableWords.SexIn(words) == Sex.Female ? [Population] : [])
            .FirstOrDefault(kinds => kinds.Count > 0);
        var population = TableWords.PopulationDatedBy(series.Name) ?? TableWords.PopulationDatedBy(words) ?? Population;
        var verdicts = new List<Verdict>();
        foreach (var kind in proposed ?? [Births, Rate, Population])
        {
            verdicts.Add(Tried(series, kind == Population ? population : kind, words, read));
            if (verdicts[^1].Doubt is null)
            {
                break;
            }
        }

        var best = verdicts.MaxBy(verdict => (verdict.Doubt is null, verdict.Fits))!;
        var otherSubject = texts
            .Select(TableWords.SubjectOf)
            .Append(series.AgeHeading)
            .Select(TableWords.OtherFertilityIn)
            .FirstOrDefault(word => word is not null);
        return best switch
        {
            { Fits: false } => best with
            {
                Doubt = otherSubject is null
                    ? best.Doubt
                    : $"{best.Doubt}. Its words include {CellText.Quote(otherSubject)}",
            },
            _ when otherSubject is not null => best with
            {
                Doubt = $"the word {CellText.Quote(otherSubject)} suggests that these are not all births or all women",
            },
            _ when proposed is null => best with
            {
                Doubt = $"nothing says what the numbers count. By their shape they may be {best.Kind.Name}",
            },
            _ => best,
        };
    }

    /// <summary>Rates are often headed "births" too.</summary>
    private static List<ValueKind> KindsIn(string text)
    {
        (bool IsSaid, ValueKind Kind)[] kinds =
        [
            (TableWords.SaysRate(text), Rate),
            (TableWords.SaysExposure(text), Exposure),
            (TableWords.SaysBirths(text), Births),
            (TableWords.SaysBirths(text), Rate),
            (TableWords.SaysPopulation(text), Population),
        ];
        return [.. kinds.Where(kind => kind.IsSaid).Select(kind => kind.Kind).Distinct()];
    }

    private static Verdict Tried(Series series, ValueKind kind, string words, Func<TableMapping, Trial> read)
    {
        // Rates per woman are still read if they are taken as per 1,000, while the reverse is refused.
        var unit = kind == Rate ? Thousand : 1;
        var trial = read(series.MappingAs(kind) with { Per = unit });
        if (!trial.IsMostlyRead)
        {
            return new(series, kind, $"as it stands, {trial.Fault}");
        }

        var profile = new AgeProfile(trial.Reading!, kind);
        var misfit = profile switch
        {
            _ when profile.CommonSum(unit) is { } sum => Invariant(
                $"each year sums to {sum}, so these are shares, which give no level of fertility. "
                    + $"Give births or rates instead"
            ),
            { IsOfFertility: false } when !kind.CountsWomen =>
                "the numbers do not rise and fall with age as births do. Check what they count, and the column of ages",
            { IsOfPopulation: false } when kind.CountsWomen =>
                "the numbers do not run with age as a population does. Check what they count, and the column of ages",
            _ => null,
        };
        return misfit is not null ? new(series, kind, misfit)
            : kind == Rate ? OfRates(series, profile, words)
            : OfCounts(series, kind, profile, words);
    }

    private static Verdict OfRates(Series series, AgeProfile profile, string words)
    {
        var per = ((int[])[Thousand, 1]).FirstOrDefault(unit =>
            profile.Level * Thousand / unit is >= Trial.LowestTfr and <= Trial.HighestTfr
        );
        if (per == 0)
        {
            return new(
                series,
                Rate,
                Invariant(
                    $"as rates per woman they give a TFR of {profile.Level * Thousand:G4}, "
                        + $"and per 1,000 women {profile.Level:G4}. Say what they are"
                )
            );
        }

        // Where women have over five children, they start early.
        var mayBeSums = profile.Level * Thousand / per > 5 && profile.ShareOfTeenagers < 0.04;
        var saysUnit = TableWords.SaysRate(words) && (TableWords.SaysThousand(words) || !profile.AreWhole(Thousand));
        var doubt = per switch
        {
            _ when mayBeSums => Invariant(
                $"the TFR is high for so late a start. If each rate is the sum over five ages, write per: {5 * per}"
            ),
            Thousand when !saysUnit => "the numbers may be rates per 1,000 women, as they are read here, or births",
            _ => null,
        };
        return new(series, Rate, doubt) { Per = per, Fits = true };
    }

    private static Verdict OfCounts(Series series, ValueKind kind, AgeProfile profile, string words)
    {
        // Estimated counts have decimals too, but are far larger than any rates.
        const double LeastWithDecimals = Thousand * Trial.HighestTfr;
        if (!profile.AreWhole(1) && profile.Level < LeastWithDecimals)
        {
            return new(series, kind, "the numbers are small and not whole, so they are no counts of persons");
        }

        var doubt = series switch
        {
            _ when TableWords.SaysThousand(words) =>
                "the table speaks of thousands, and counts must be of single persons",
            { AgesAreEvident: false } when kind.CountsWomen =>
                $"nothing says that {CellText.Quote(series.AgeHeading)} holds ages",
            _ => null,
        };
        return new(series, kind, doubt) { Fits = true };
    }
}
