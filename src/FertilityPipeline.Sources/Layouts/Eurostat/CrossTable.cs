using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Eurostat;

/// <summary>
/// Tables with some dimensions down, some across and the rest stated above. A TSV and the older workbooks have one
/// header row, with a corner such as geo\time. The data browser's have a row for each dimension across, and then one
/// that names those down, such as GEO (Labels). A sheet may hold several tables.
/// </summary>
internal sealed class CrossTable(EurostatCells cells, InputFile file)
{
    private readonly string?[] _stated = new string?[Dimensions.Most];

    /// <summary>The adjacent rows that may each start with a dimension's name.</summary>
    private readonly List<KeptRow> _run = [];

    /// <summary>Each dimension by its place in a key.</summary>
    private List<(int Place, KeptRow Row)> _across = [];
    private int?[] _down = [];

    /// <summary>The columns that the labels take. A TSV has them all in one.</summary>
    private int _stub;

    private int _width;

    public static bool MayBeHeader(string line) =>
        line.Contains("(Labels)", StringComparison.OrdinalIgnoreCase)
        || line.Contains("(Codes)", StringComparison.OrdinalIgnoreCase)
        || (
            line.AsSpan().ContainsAny('\\', '/')
            && line.Split('\t', ';', ',', '|').Any(cell => Corner(cell.Trim('"', ' ')) is not null)
        );

    public void Read(Rows rows)
    {
        while (rows.Next())
        {
            var row = new KeptRow(rows);
            if (row.Filled == 0 || ReadHeader(row))
            {
                continue;
            }

            if (
                row[0].StartsWith("Special value", StringComparison.OrdinalIgnoreCase)
                || row[0].StartsWith("Available flags", StringComparison.OrdinalIgnoreCase)
                || row[0].StartsWith("Observation flags", StringComparison.OrdinalIgnoreCase)
            )
            {
                _across = [];
            }
            else if (
                _across.Count > 0
                && !CellWords.IsNote(row[0])
                && (row.Filled > 1 || (_stub < _down.Length && !row[0].Contains(' ')))
            )
            {
                ReadValues(row);
            }
        }
    }

    private static (Dimension? Down, Dimension Across)? Corner(string cell) =>
        cell.Split('\\', '/') is [var left, var right]
        && Dimensions.Named(left.Split(',')[^1]) is { } down
        && Dimensions.Named(right) is { } across
            ? (down, across)
            : null;

    private static bool NamesADimension(string cell) =>
        cell.EndsWith("(Labels)", StringComparison.OrdinalIgnoreCase)
        || cell.EndsWith("(Codes)", StringComparison.OrdinalIgnoreCase);

    private bool ReadHeader(KeptRow row)
    {
        if (
            Array.FindIndex(row.Cells, cell => cell.AsSpan().ContainsAny('\\', '/') && Corner(cell) is not null)
            is var corner
                and >= 0
        )
        {
            Start(
                [.. row.Cells[..(corner + 1)].SelectMany(cell => cell.Split('\\', '/')[0].Split(','))],
                corner + 1,
                [((int)Corner(row[corner])!.Value.Across, row)]
            );
        }
        else if (row.Cells.TakeWhile(NamesADimension).Count() is var named and > 0 && named == row.Filled)
        {
            Start(row.Cells[..named], named, Follows(row) ? [.. Levels().DistinctBy(level => level.Place)] : []);
        }
        else if (row.Filled > 1 && (cells.Others.Knows(row[0]) || _across.Count == 0 || NamesADimension(row[0])))
        {
            State(row);
        }
        else
        {
            return false;
        }

        return true;
    }

    private bool Follows(KeptRow row) => _run is [.., var last] && last.Line == row.Line - 1;

    /// <summary>A line whose name we do not know is a dimension if it stands together with one that we do.</summary>
    private IEnumerable<(int Place, KeptRow Row)> Levels() =>
        _run.Exists(row => Dimensions.Named(row[0]) is not null)
            ? _run.Where(row => !Dimensions.IsNote(row[0]) && !row[0].EndsWith(':'))
                .Select(row => (cells.Others.PlaceOf(row[0]), row))
            : [];

    private void State(KeptRow row)
    {
        if (!Follows(row) || _run.Count >= InputLimits.LinesBeforeHeader)
        {
            _run.Clear();
        }

        _run.Add(row);
        foreach (var (place, level) in Levels())
        {
            _stated[place] = level.Cells.Skip(1).First(cell => cell.Length > 0);
        }
    }

    private void Start(string[] names, int columns, List<(int Place, KeptRow Row)> levels)
    {
        int? PlaceOf(string name) => Dimensions.IsNote(name) ? null : cells.Others.PlaceOf(name);
        (_down, _stub, _across) = (Array.ConvertAll(names, PlaceOf), columns, levels);
        _width =
            levels.Count == 0
                ? 0
                : levels.Max(level => Array.FindLastIndex(level.Row.Cells, cell => cell.Length > 0)) + 1;
    }

    private void ReadValues(KeptRow row)
    {
        var labels = _stub < _down.Length ? [.. row.Cells.Take(_stub).SelectMany(cell => cell.Split(','))] : row.Cells;
        if (row.Cells.Length < _width || labels.Length < _down.Length)
        {
            throw file.Refusal(
                row.Line,
                Invariant(
                    $"the row lacks {(row.Cells.Length < _width ? "cells" : "labels")} that the header has, "
                        + $"so the file is cut off or damaged. Download it again."
                )
            );
        }

        var key = (string?[])_stated.Clone();

        // Codes stand before labels, and win.
        for (var i = _down.Length - 1; i >= 0; i--)
        {
            if (_down[i] is { } place)
            {
                key[place] = labels[i].Trim();
            }
        }

        for (var column = _stub; column < _width; column++)
        {
            if (!HoldsFlags(column) && !HoldsRemarks(column))
            {
                foreach (var (place, headings) in _across)
                {
                    key[place] = headings[column].Length > 0 ? headings[column] : key[place];
                }

                cells.Add(key, row.CellAt(column), HoldsFlags(column + 1) ? row[column + 1] : [], row.Line);
            }
        }
    }

    /// <summary>A column that someone added beside the years.</summary>
    private bool HoldsRemarks(int column) =>
        _across is [((int)Dimension.Time, var years)] && !years[column].AsSpan().ContainsAnyInRange('0', '9');

    /// <summary>A workbook has the flags beside the values, under the same heading or none.</summary>
    private bool HoldsFlags(int column)
    {
        foreach (var (_, headings) in _across)
        {
            if (headings[column].Length > 0 && headings[column] != headings[column - 1])
            {
                return false;
            }
        }

        return true;
    }
}
