using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Gives one year's intensities. Sets hold an array of ages for each order.</summary>
internal sealed class YearIntensities(int year, int orders, ThinCells thin, List<QualityNote> notes)
{
    /// <summary>
    /// With more of a year's births in thin cells, its table would tell of those cells and not of its women.
    /// </summary>
    private const double MostLost = 0.5;

    public Flag Flags { get; private set; }

    /// <summary>
    /// Supplied intensities win over derived ones. A cell with too few women counts as zero, and a year of mostly such
    /// cells has none.
    /// </summary>
    public double[][]? Of(double[][]? supplied, double[][]? births, double[][]? knownBirths, double[][]? women)
    {
        if (supplied is null && (births is null || women is null))
        {
            return null;
        }

        if (supplied?.Length > orders && (births is null || women is null))
        {
            throw new BadCountryException(
                Invariant(
                    $"The intensities of {year} cannot be pooled from parity {orders - 1} without their "
                        + $"parity exposures. Add those, or keep the input's open parity."
                )
            );
        }

        var cells = new double[orders][];
        var hasUsableCell = false;
        double lost = 0,
            largestGap = 0;
        for (var parity = 0; parity < orders; parity++)
        {
            var given = supplied?.Length > orders && parity == orders - 1 ? null : supplied?[parity];
            cells[parity] = new double[Ages.Count];
            for (var age = 0; age < Ages.Count; age++)
            {
                var exposure = women?[parity][age] ?? double.NaN;
                var derived = exposure > 0 && births is not null ? births[parity][age] / exposure : double.NaN;
                var intensity = thin.IsThin(parity, age, exposure) ? double.NaN : given?[age] ?? derived;
                cells[parity][age] = double.IsNaN(intensity) ? 0 : intensity;
                hasUsableCell |= !double.IsNaN(intensity);
                lost += double.IsNaN(intensity) ? births?[parity][age] ?? 0 : 0;
                if (knownBirths is not null && given is not null && intensity >= 0 && derived >= 0)
                {
                    largestGap = Math.Max(
                        largestGap,
                        Math.Abs(intensity - derived) - (0.001 * derived) - (0.01 / exposure)
                    );
                }
            }

            NoteHoles(parity, given, women?[parity]);
        }

        var all = births?.Sum(order => order.Sum()) ?? 0;
        if (!hasUsableCell || lost > MostLost * all)
        {
            NoteTooFewWomen();
            return null;
        }

        NoteLostBirths(lost, all);
        if (largestGap > 1e-5)
        {
            Note(
                "sources_disagree",
                Severity.Warning,
                Invariant(
                    $"The supplied intensities differ from births over parity exposures, "
                        + $"by up to about {largestGap:0.#####}. The supplied ones are used."
                )
            );
        }

        return cells;
    }

    private void NoteTooFewWomen()
    {
        Flags |= Flag.SparseData;
        var advice = thin.Sample is null
            ? $"Give the women in person-years, pool parities with {OptionKeys.OpenParity}"
            : $"Pool years with {OptionKeys.PoolYears}";
        Note(
            "small_exposure",
            Severity.Warning,
            Invariant(
                $"Most cells of age and parity with births have under {thin.MinExposure} person-years, "
                    + $"so the year has no intensities. {advice}, or lower {OptionKeys.MinExposure}."
            )
        );
    }

    private void NoteLostBirths(double lost, double all)
    {
        var matters = lost > YearPreparation.Tolerance * all;

        // Splitting age groups leaves a trace of a birth at every age.
        if (matters || lost >= 0.005)
        {
            Flags |= matters ? Flag.SparseData : Flag.None;
            Note(
                "small_exposure",
                matters ? Severity.Warning : Severity.Info,
                Invariant(
                    $"{lost:0.##} births are in cells whose parity exposure is missing, "
                        + $"zero or under {thin.MinExposure} person-years. Those cells count as intensity 0."
                )
            );
        }
    }

    /// <summary>
    /// A blank between ages with births is a hole in the data, unless the cell is known to have few women.
    /// </summary>
    private void NoteHoles(int parity, double[]? given, double[]? women)
    {
        const double Substantial = 0.01;
        var holes = given is null
            ? []
            : Enumerable
                .Range(0, Ages.Count)
                .Where(age => double.IsNaN(given[age]) && !(women?[age] < Math.Max(thin.MinExposure, 5.01)))
                .Where(age =>
                    given[..age].Any(value => value > Substantial) && given[age..].Any(value => value > Substantial)
                )
                .Select(age => age + Ages.Youngest)
                .ToList();
        if (holes.Count > 0)
        {
            Flags |= Flag.MissingData;
            Note(
                "missing_intensity",
                Severity.Warning,
                Invariant(
                    $"Parity {parity} has no intensity at age {YearRanges.Of(holes)}, between ages that have births. "
                        + $"It counts as 0."
                )
            );
        }
    }

    private void Note(string check, Severity severity, string message) =>
        notes.Add(new QualityNote(year, check, severity, message));
}
