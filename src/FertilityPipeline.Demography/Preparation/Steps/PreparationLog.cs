using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// What preparation did and found in each year: a row of <c>quality</c>, and a flag on the figures that it touches.
/// </summary>
internal sealed class PreparationLog(List<QualityNote> notes)
{
    private readonly Dictionary<(int Year, bool ByOrder), Flag> _flags = [];

    /// <summary>Records a step under the name of its flag.</summary>
    public void Step(int year, bool byOrder, Flag flag, string message, Severity severity = Severity.Info)
    {
        Mark(year, byOrder, flag);
        Note(year, flag.ToText(), severity, message);
    }

    /// <summary>With <paramref name="byOrder"/>, the figures of all orders together are not touched.</summary>
    public void Mark(int year, bool byOrder, Flag flag) =>
        _flags[(year, byOrder)] = _flags.GetValueOrDefault((year, byOrder)) | flag;

    /// <summary>Flags a year for a check that it fails, with a warning.</summary>
    public void Doubt(int year, bool byOrder, string check, string message)
    {
        Mark(year, byOrder, Flag.Implausible);
        Note(year, check, Severity.Warning, message);
    }

    public void Note(int? year, string check, Severity severity, string message) =>
        notes.Add(new QualityNote(year, check, severity, message));

    public YearData Flagged(YearData year)
    {
        var (all, byOrder) = (
            _flags.GetValueOrDefault((year.Year, false)),
            _flags.GetValueOrDefault((year.Year, true))
        );
        return year with { AllFlags = year.AllFlags | all, ParityFlags = year.ParityFlags | all | byOrder };
    }
}
