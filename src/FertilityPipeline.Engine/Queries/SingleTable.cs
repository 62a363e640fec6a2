using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Pipelines;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Queries;

/// <summary>
/// One year's fertility table, by age and summed up. The lists are by parity, and their last value serves all higher
/// ones.
/// </summary>
internal sealed record SingleTable(
    IReadOnlyList<double>? Gammas,
    IReadOnlyList<double>? Deltas,
    IReadOnlyList<double>? MeanAges,
    int? FromAge,
    int FromParity
)
{
    private static readonly TableSchema ByAge = new(
        "ages",
        0,
        [
            Integer("age"),
            Text("order"),
            Number("intensity"),
            Number("r"),
            Number("intensity_adjusted"),
            Number("table_women"),
            Number("table_births"),
            Number("women_years"),
            Number("mean_birth_order"),
        ]
    );

    private static readonly TableSchema Totals = new(
        "totals",
        0,
        [
            Text("order"),
            Number("births"),
            Number("mean_age"),
            Number("ppr"),
            Number("birth_interval"),
            Number("waiting_time"),
            Number("final_women"),
        ]
    );

    /// <summary>The table covers the ages from the first to the last with an intensity.</summary>
    public (Frame ByAge, Frame Totals, List<string> Warnings) Build(Pipeline pipeline)
    {
        if (MeanAges is not null && Gammas is null && Deltas is null)
        {
            throw new RefusedInputException(
                "--mean-age belongs to an adjustment. Add --gamma or --delta, or leave it out."
            );
        }

        var (code, year, warnings) = OnlyYear(pipeline);
        var settings = pipeline.SettingsOf(code);
        settings.CheckTogether();
        IntensitySchedule[] observed = [.. year.ByOrder.Select(order => order.Intensities!)];
        if (FromParity >= observed.Length)
        {
            throw new RefusedInputException(
                Invariant($"--from-parity is {FromParity}, but the file's highest parity is {observed.Length - 1}.")
            );
        }

        foreach (var (option, list) in new[] { ("--gamma", Gammas), ("--delta", Deltas), ("--mean-age", MeanAges) })
        {
            if (list?.Count > observed.Length)
            {
                throw new RefusedInputException(
                    Invariant(
                        $"{option} has {list.Count} values, but the file has {observed.Length} parities. "
                            + $"Give at most one for each, with a decimal point."
                    )
                );
            }
        }

        TempoChange?[] changes =
        [
            .. observed.Select((schedule, parity) => ChangeOf(schedule, parity, settings.Options.Tempo)),
        ];
        warnings.AddRange(
            Enumerable
                .Range(FromParity, observed.Length - FromParity)
                .Where(parity => changes[parity] is { IsCapped: true })
                .Select(parity =>
                    Invariant($"At parity {parity}, r would pass {TempoChange.Cap} at some age, and is held there.")
                )
        );
        IntensitySchedule[] adjusted =
        [
            .. observed.Zip(changes, (schedule, change) => change?.Adjust(schedule) ?? schedule),
        ];
        var ages = Enumerable
            .Range(Ages.Youngest, Ages.Count)
            .Where(age => observed.Any(schedule => schedule[age] > 0))
            .DefaultIfEmpty(Ages.Youngest)
            .ToList();
        var from = FromAge ?? ages[0];
        var to = Math.Max(from, ages[^1]);
        var table = FertilityTable.Build(adjusted, settings.Options.Convention, from, new Parity(FromParity));

        Frame byAge = new(ByAge),
            totals = new(Totals);
        var orders = table.Orders.Skip(FromParity).ToList();
        for (var age = from; age <= to; age++)
        {
            foreach (var order in orders)
            {
                var (parity, index) = (order.AtRisk, order.AtRisk.Children);
                byAge.Add(
                    age,
                    order.ToString(),
                    observed[index][age],
                    changes[index]?.At(age),
                    changes[index] is null ? default(double?) : adjusted[index][age],
                    table.Women(parity, age),
                    table.Births(order, age),
                    table.WaitingTime(parity, age, age + 1),
                    table.MeanBirthOrder(age)
                );
            }
        }

        orders.ForEach(order =>
            totals.Add(
                order.ToString(),
                table.TotalBirths(order),
                table.MeanAge(order),
                table.ProgressionRatio(order),
                table.BirthInterval(order),
                table.WaitingTime(order.AtRisk, from, to + 1),
                table.FinalShare(order.AtRisk)
            )
        );
        totals.Add("all", table.TotalBirths(), table.MeanAge(), default, default, default, default);
        return (byAge, totals, warnings);
    }

    private static (string Code, YearData Year, List<string> Warnings) OnlyYear(Pipeline pipeline)
    {
        var reading = new PopulationReading(pipeline, SourceReader.Read(pipeline.Sources, pipeline.Filter), []).Reading;
        PipelineChecks.SomethingToCompute(reading, hasLastGood: false);
        if (reading.Countries.Count + reading.Failed.Count > 1)
        {
            throw new RefusedInputException(
                Invariant(
                    $"The file has {reading.Countries.Count + reading.Failed.Count} countries. "
                        + $"Choose one with --country."
                )
            );
        }

        var (country, notes) = FertilityAnalysis.Prepare(
            reading.Countries[0],
            pipeline.SettingsOf(reading.Countries[0].Country).Options
        );
        List<string> WarningsOf(int year) =>
            [
                .. reading
                    .Countries[0]
                    .Notes.Union(notes)
                    .Where(note => note.Severity != Severity.Info && (note.Year ?? year) == year)
                    .Select(note => note.Message),
            ];
        return country.ParityYears switch
        {
            [var only] => (country.Code, country.Among([only]).Single(), WarningsOf(only)),
            [] => throw new RefusedInputException(
                "The file has no intensities. Give them, or births and exposures by parity."
            ),
            var years => throw new RefusedInputException(
                $"The file has the years {YearRanges.Of(years)}. Choose one with --year."
            ),
        };
    }

    private TempoChange? ChangeOf(IntensitySchedule observed, int parity, TempoSettings settings)
    {
        if (Gammas is null && Deltas is null)
        {
            return null;
        }

        double? Of(IReadOnlyList<double>? list) => list?[Math.Min(parity, list.Count - 1)];
        var pace = new Pace(Of(Gammas) ?? 0, Of(Deltas) ?? 0);
        var window = settings.WindowOf(new Parity(parity));
        if (Of(MeanAges) is { } meanAge)
        {
            return new TempoChange(pace, meanAge, window);
        }

        // A schedule without births has no mean age to spread about.
        var hasMeanAge = observed.Moments(window.From, window.To) is not null;
        return hasMeanAge
            ? TempoChange.For(observed, pace, window)
            : new TempoChange(new Pace(pace.Gamma, 0), 0, window);
    }
}
