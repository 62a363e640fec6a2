using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>
/// One country-year under one setting. The adjustment and the tables are made when first asked for, so only the wanted
/// indicators cost time. A null order is all orders together.
/// </summary>
internal sealed class YearMeasures(
    CountryData country,
    YearData data,
    IAnalysisOptions options,
    Lazy<CountryTempo> tempo
)
{
    private double[]? _adjustedTfrs;

    public CountryData Country => country;

    public YearData Data => data;

    public TableConvention Convention => options.Convention;

    public RivalMeasures Rivals => field ??= new RivalMeasures(data, options);

    /// <summary>A parity without an adjustment stands as zero. Its flags then null all that depends on it.</summary>
    public IntensitySchedule[] Adjusted =>
        field ??= Array.ConvertAll(AdjustedColumns(), column =>
            column.Change?.Adjust(column.Schedule) ?? column.Schedule
        );

    public FertilityTable AdjustedTable => field ??= FertilityTable.Of(AdjustedColumns(), Convention);

    private FertilityTable ObservedTable =>
        field ??= FertilityTable.Build([.. data.ByOrder.Select(order => order.Intensities!)], Convention);

    private CohortProjection Continuing => field ??= CohortProjection.OfSyntheticCohort(Scenario(PaceOf), Convention);

    private ParityTempo[] Tempo => field ??= SolvedTempo();

    /// <summary>Another year of the same country under the same setting, if it has that year.</summary>
    public YearMeasures? In(int year) => country.Find(year) is { } other ? new(country, other, options, tempo) : null;

    public TempoChange? ChangeOf(int parity) => Tempo[parity].Change;

    public Pace PaceOf(int parity) => Tempo[parity].Change?.Pace ?? default;

    public Postponement[] Scenario(Func<int, Pace> paceOf) =>
        [
            .. Adjusted.Select(
                (schedule, parity) => new Postponement(schedule, Tempo[parity].Change?.MeanAge ?? 0, paceOf(parity))
            ),
        ];

    /// <summary>
    /// The flags of one parity's adjusted intensities. With no births at all, they are zero whatever the tempo.
    /// </summary>
    public Flag AdjustedFlags(int parity) =>
        data.ParityFlags
        | (
            Tempo[parity].Change is null && data.ByOrder[parity].Intensities!.Total == 0
                ? Flag.SparseData
                : Tempo[parity].Flags
        );

    /// <summary>A table's births of one order depend on that parity and all below it.</summary>
    public Flag TableFlags(BirthOrder? order)
    {
        var flags = Flag.None;
        for (var parity = 0; parity < (order?.Number ?? Tempo.Length); parity++)
        {
            flags |= AdjustedFlags(parity);
        }

        return flags;
    }

    public Figure Births(BirthOrder? order) => Figure.Of(data[order].TotalBirths, data.FlagsOf(order));

    public Figure Tfr(BirthOrder? order) => Figure.Of(data[order].Tfr, data.FlagsOf(order));

    public Figure OfRates(BirthOrder? order, Func<IncidenceSchedule, double?> measure) =>
        Figure.Of(measure(data[order].Rates!), data.FlagsOf(order));

    public Figure OfTempo(BirthOrder? order, Func<TempoChange, double> measure) =>
        Tempo[order!.Value.Number - 1] switch
        {
            ({ } change, var flags) => Figure.Of(measure(change), flags | data.ParityFlags),
            (null, var flags) => Figure.Missing(flags | data.ParityFlags),
        };

    public Figure AdjustedSpread(BirthOrder? order)
    {
        var parity = order!.Value.Number - 1;
        var window = Tempo[parity].Change?.Window;
        return Figure.Of(
            window is null ? null : Adjusted[parity].Moments(window.From, window.To)?.StandardDeviation,
            Tempo[parity].Flags | data.ParityFlags
        );
    }

    public Figure OfObservedTable(BirthOrder? order, Func<FertilityTable, BirthOrder?, double?> measure) =>
        Figure.Of(measure(ObservedTable, order), data.ParityFlags);

    public Figure OfAdjustedTable(BirthOrder? order, Func<FertilityTable, BirthOrder?, double?> measure) =>
        Figure.Of(measure(AdjustedTable, order), TableFlags(order));

    public Figure Pf(BirthOrder? order) => Figure.Of(AdjustedTable.TotalBirths(order), TableFlags(order));

    public Figure TotalIfPostponementContinues(BirthOrder? order) =>
        Figure.Of(
            Continuing.Table.TotalBirths(order),
            TableFlags(order) | (Continuing.IsImplausible ? Flag.ImplausibleScenario : Flag.None)
        );

    public Figure AdjustedTfr(BirthOrder? order)
    {
        if (_adjustedTfrs is null)
        {
            _adjustedTfrs = new double[Tempo.Length];
            for (var parity = 0; parity < Tempo.Length; parity++)
            {
                _adjustedTfrs[parity] = Tempo[parity].Change?.Adjust(data.ByOrder[parity].Rates!).Total ?? 0;
            }
        }

        var (total, flags) = (0.0, data.ParityFlags);
        for (var parity = (order?.Number ?? 1) - 1; parity < (order?.Number ?? Tempo.Length); parity++)
        {
            total += _adjustedTfrs[parity];
            flags |= data.ByOrder[parity].Tfr > 0 ? Tempo[parity].Flags : AdjustedFlags(parity);
        }

        return Figure.Of(total, flags);
    }

    /// <summary>Apart, so that the many readings of <see cref="Tempo"/> are inlined.</summary>
    private ParityTempo[] SolvedTempo() => tempo.Value[data.Year];

    private TableColumn[] AdjustedColumns()
    {
        var columns = new TableColumn[Tempo.Length];
        for (var parity = 0; parity < columns.Length; parity++)
        {
            columns[parity] = Tempo[parity].Change is { } change
                ? new(data.ByOrder[parity].Intensities!, change)
                : new(IntensitySchedule.Zero);
        }

        return columns;
    }
}
