using System.Runtime.CompilerServices;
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

    private readonly HashSet<string> yearsWithOldestAge = new(StringComparer.Ordinal);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        lastDecimals = (numbers == 0 || fewestDecimals == mostDecimals) && PrintedNumber.TryParse(row[layout.Width - 1], out var last) ? last.Decimals : -1;
        if (layout.HasEveryAge)
        {
            SeeAge(row[layout.AgeColumn], country);
        }
    }

    /// <returns>Whether the table is cut off.</returns>
    public bool ReportCut(ShortRow? shortRow, string? country, LineReader lines)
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
        else if (layout.HasEveryAge && lastAge >= 0 && (!yearsWithOldestAge.Contains(Key(country!)) || EndsInItsFirstYear))
        {
            cells.CutOff(LastLine, lastYear, Invariant($"{country} {lastYear} ends at age {lastAge}"), IsPooled);
        }
        else if (lines.LacksLineEnd && lines.Number == LastLine && numbers >= RowsThatShowAFormat && fewestDecimals == mostDecimals && lastDecimals >= 0 && lastDecimals < fewestDecimals)
        {
            cells.CutOff(LastLine, lastYear, "its last number has fewer decimals than all above it, and no line end follows", IsPooled);
        }
        else
        {
            return false;
        }

        return true;
    }

    private void SeeAge(ReadOnlySpan<char> label, string country)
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
            yearsWithOldestAge.Add(Key(country));
        }
    }

    private string Key(string country) => Invariant($"{country} {lastYear}");
}
