using System.Buffers;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

internal sealed record ShortRow(int Line, int Count, string Country, int? Year);

/// <summary>
/// Tells whether a table stops too early. It sees the rows that the filter leaves out too: wanted ones may have
/// followed.
/// </summary>
internal sealed class TableEnd(LongTable layout, FileCells cells)
{
    /// <summary>So many numbers with the same decimals are no coincidence.</summary>
    private const int RowsThatShowAFormat = 20;

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789.,eE+-");

    private readonly HashSet<(string Country, int Year)> _yearsWithOldestAge = [];
    private int _youngestAge = int.MaxValue;
    private int _oldestAge;
    private int _lastAge;
    private int _lastYear;
    private int _numbers;
    private int _fewestDecimals = int.MaxValue;
    private int _mostDecimals;
    private int _lastDecimals = -1;

    public int LastLine { get; private set; }

    public bool IsPooled => layout.CountryColumn is not null && (layout.HasEveryAge || cells.Codes.Count > 1);

    /// <summary>
    /// With no other year to go by, a schedule that starts at the youngest age must reach the oldest.
    /// </summary>
    private bool EndsInItsFirstYear =>
        _yearsWithOldestAge.Count == 1 && _youngestAge <= Ages.Youngest && _oldestAge < Ages.Oldest;

    private bool LastNumberIsShort =>
        _numbers >= RowsThatShowAFormat
        && _fewestDecimals == _mostDecimals
        && _lastDecimals >= 0
        && _lastDecimals < _fewestDecimals;

    public void See(Rows row, string country, int year)
    {
        LastLine = row.Line;
        _lastYear = year;
        if (_lastDecimals >= 0)
        {
            _numbers++;
            _fewestDecimals = Math.Min(_fewestDecimals, _lastDecimals);
            _mostDecimals = Math.Max(_mostDecimals, _lastDecimals);
        }

        // Once the decimals have varied, they can show no cut.
        _lastDecimals = _numbers == 0 || _fewestDecimals == _mostDecimals ? DecimalsIn(row[layout.Width - 1]) : -1;
        if (layout.HasEveryAge)
        {
            SeeAge(row[layout.AgeColumn], country);
        }
    }

    /// <returns>Whether the table is cut off.</returns>
    public bool ReportCut(ShortRow? shortRow, string? country, int? unendedLine)
    {
        if (shortRow is not null)
        {
            var startsAnother = country?.StartsWith(shortRow.Country, StringComparison.Ordinal) != true;
            var cause = Invariant($"its last row has {shortRow.Count} of the header's {layout.Width} cells");
            if (startsAnother)
            {
                throw cells.File.Refusal(
                    shortRow.Line,
                    $"the file is cut off: {cause}. Download or save it again, or remove the row if it is no data."
                );
            }

            cells.CutOff(shortRow.Line, shortRow.Year ?? (LastLine > 0 ? _lastYear : null), cause, IsPooled);
        }
        else if (LastLine == 0)
        {
            cells.CutOff(layout.Header.Number, null, "it has a header and no rows", IsPooled);
        }
        else if (
            layout.HasEveryAge
            && _lastAge >= 0
            && (!_yearsWithOldestAge.Contains((country!, _lastYear)) || EndsInItsFirstYear)
        )
        {
            cells.CutOff(LastLine, _lastYear, Invariant($"{country} {_lastYear} ends at age {_lastAge}"), IsPooled);
        }
        else if (unendedLine == LastLine && LastNumberIsShort)
        {
            cells.CutOff(
                LastLine,
                _lastYear,
                "its last number has fewer decimals than all above it, and no line end follows",
                IsPooled
            );
        }
        else
        {
            return false;
        }

        return true;
    }

    /// <summary>-1 unless it is a printed number. Every row passes here, so the number is not parsed.</summary>
    private static int DecimalsIn(Cell cell) =>
        cell.Stored is null && cell.Text is [>= '0' and <= '9', ..] text && !text.ContainsAnyExcept(NumberCharacters)
            ? PrintedNumber.DecimalsIn(text) ?? -1
            : -1;

    private void SeeAge(Cell label, string country)
    {
        _lastAge = Labels.TryReadAge(label, out var age, out _) ? Math.Min(age, Ages.Oldest) : -1;
        _youngestAge = _lastAge < 0 ? _youngestAge : Math.Min(_youngestAge, _lastAge);
        if (_lastAge > _oldestAge)
        {
            _oldestAge = _lastAge;
            _yearsWithOldestAge.Clear();
        }

        // The rows may have been sorted another way, so the last row need not be the oldest age's.
        if (_lastAge == _oldestAge)
        {
            _yearsWithOldestAge.Add((country, _lastYear));
        }
    }
}
