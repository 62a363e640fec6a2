using System.Buffers;
using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

internal sealed record ShortRow(int Line, int Count, string Country, int? Year);

/// <summary>Tells whether a table stops too early. It sees the rows that the filter leaves out too: wanted ones may have followed.</summary>
internal sealed class TableEnd(LongTable layout, FileCells cells)
{
    /// <summary>So many numbers with the same decimals are no coincidence.</summary>
    private const int RowsThatShowAFormat = 20;

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789.,eE+-");

    private readonly HashSet<(string Country, int Year)> yearsWithOldestAge = [];
    private int youngestAge = int.MaxValue;
    private int oldestAge;
    private int lastAge;
    private int lastYear;
    private int numbers;
    private int fewestDecimals = int.MaxValue;
    private int mostDecimals;
    private int lastDecimals = -1;

    public int LastLine { get; private set; }

    public bool IsPooled => layout.CountryColumn is not null && (layout.HasEveryAge || cells.Codes.Count > 1);

    /// <summary>With no other year to go by, a schedule that starts at the youngest age must reach the oldest.</summary>
    private bool EndsInItsFirstYear => yearsWithOldestAge.Count == 1 && youngestAge <= Ages.Youngest && oldestAge < Ages.Oldest;

    private bool LastNumberIsShort => numbers >= RowsThatShowAFormat && fewestDecimals == mostDecimals && lastDecimals >= 0 && lastDecimals < fewestDecimals;

    public void See(Rows row, string country, int year)
    {
        LastLine = row.Line;
        lastYear = year;
        if (lastDecimals >= 0)
        {
            numbers++;
            fewestDecimals = Math.Min(fewestDecimals, lastDecimals);
            mostDecimals = Math.Max(mostDecimals, lastDecimals);
        }

        // Once the decimals have varied, they can show no cut.
        lastDecimals = numbers == 0 || fewestDecimals == mostDecimals ? DecimalsIn(row[layout.Width - 1]) : -1;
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
                throw cells.File.Refusal(shortRow.Line, $"the file is cut off: {cause}. Download or save it again, or remove the row if it is no data.");
            }

            cells.CutOff(shortRow.Line, shortRow.Year ?? (LastLine > 0 ? lastYear : null), cause, IsPooled);
        }
        else if (LastLine == 0)
        {
            cells.CutOff(layout.Header.Number, null, "it has a header and no rows", IsPooled);
        }
        else if (layout.HasEveryAge && lastAge >= 0 && (!yearsWithOldestAge.Contains((country!, lastYear)) || EndsInItsFirstYear))
        {
            cells.CutOff(LastLine, lastYear, Invariant($"{country} {lastYear} ends at age {lastAge}"), IsPooled);
        }
        else if (unendedLine == LastLine && LastNumberIsShort)
        {
            cells.CutOff(LastLine, lastYear, "its last number has fewer decimals than all above it, and no line end follows", IsPooled);
        }
        else
        {
            return false;
        }

        return true;
    }

    /// <summary>-1 unless it is a printed number. Every row passes here, so the number is not parsed.</summary>
    private static int DecimalsIn(Cell cell) =>
        cell.Stored is null && cell.Text is [>= '0' and <= '9', ..] text && !text.ContainsAnyExcept(NumberCharacters) ? PrintedNumber.DecimalsIn(text) ?? -1 : -1;

    private void SeeAge(Cell label, string country)
    {
        lastAge = Labels.TryReadAge(label, out var age, out _) ? Math.Min(age, Ages.Oldest) : -1;
        youngestAge = lastAge < 0 ? youngestAge : Math.Min(youngestAge, lastAge);
        if (lastAge > oldestAge)
        {
            oldestAge = lastAge;
            yearsWithOldestAge.Clear();
        }

        // The rows may have been sorted another way, so the last row need not be the oldest age's.
        if (lastAge == oldestAge)
        {
            yearsWithOldestAge.Add((country, lastYear));
        }
    }
}
