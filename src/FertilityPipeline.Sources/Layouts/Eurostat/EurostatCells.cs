using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Eurostat;

/// <summary>
/// Takes Eurostat's observations, whatever their layout: those of women, or of births of both sexes, in countries and
/// regions.
/// </summary>
internal sealed class EurostatCells(ValueKind kind, bool ageIsReached, FileCells cells)
{
    private readonly Dictionary<(Dimension, string), Label> _known = [];
    private readonly (string? Text, Label? Label)[] _last = new (string?, Label?)[Dimensions.Count];

    /// <summary>
    /// The open-ended class starts after the oldest age that has a value, which differs by country and year.
    /// </summary>
    private readonly Dictionary<(CountryCells Country, int Year), int> _oldest = [];

    private readonly List<(CountryCells Country, CellPlace Place, double Value, int Line, Part Part)> _openEnded = [];

    /// <summary>Those whose births the source's <c>where</c> names, to be added up.</summary>
    private readonly string[] _sexes =
    [
        .. cells
            .File.Mapping.Where.Where(filter => !kind.CountsWomen && Dimensions.Named(filter.Key) == Dimension.Sex)
            .SelectMany(filter => filter.Value.Select(label => TableMapping.Key(label))),
    ];

    public OtherDimensions Others { get; } = new(cells);

    public void Add(string?[] key, Cell cell, ReadOnlySpan<char> flags, int line)
    {
        string? fault = null;
        for (var i = 0; i < Dimensions.Count; i++)
        {
            if (_last[i].Text != key[i])
            {
                _last[i] = (key[i], key[i] is { } written ? LabelOf((Dimension)i, written) : null);
            }

            if (_last[i].Label is { IsSkipped: true })
            {
                return;
            }

            fault ??= _last[i].Label?.Fault;
        }

        if (
            _last[(int)Dimension.Geo].Label is not { Fault: null } geo
            || _last[(int)Dimension.Time].Label is not { } time
            || _last[(int)Dimension.Age].Label is not { } age
        )
        {
            throw cells.File.Refusal(
                line,
                "the table does not give a country, a year and an age for this value. Download it again with all three."
            );
        }

        if (Others.Member(key, geo.Text, line) is not { } member)
        {
            return;
        }

        var shape =
            ageIsReached || _last[(int)Dimension.AgeDefinition].Label is { Text: nameof(Shape.AgeReached) }
                ? Shape.AgeReached
                : Shape.Square;
        var place = new CellPlace(
            kind.Measure,
            shape,
            time.Year.Year,
            age.Band,
            _last[(int)Dimension.Order].Label?.Band ?? Band.All
        ).At(kind.Moment);
        var isInOtherYear = time.Fault is null && !place.IsKept(cells);
        if (cells.Enter(geo.Text) is not { } country || isInOtherYear)
        {
            return;
        }

        member += _last[(int)Dimension.Sex].Label?.Part;
        country.NamesOpenOrder = true;
        country.Pending.Members.See(Others.Members.Concat(_sexes), member);

        if ((fault ?? Put(country, place, age, cell, flags, line, new Part(member))) is { } found)
        {
            country.Fail(line, found);
        }
    }

    public void Finish()
    {
        Others.Finish();
        foreach (var (country, place, value, line, part) in _openEnded)
        {
            if (
                _oldest.TryGetValue((country, place.Year), out var age)
                && country.Pending.Add(place with { Age = Band.From(age + 1) }, value, line, part) is { } fault
            )
            {
                country.Fail(line, fault);
            }
        }
    }

    private static Label NotUnderstood(Dimension dimension, string text) =>
        new(text)
        {
            Fault =
                $"the {dimension.ToString().ToLowerInvariant()} {CellText.Quote(text)} is not one of "
                + $"Eurostat's codes or English labels. Download the table again, with codes.",
        };

    private string? Put(
        CountryCells country,
        CellPlace place,
        Label age,
        Cell cell,
        ReadOnlySpan<char> flags,
        int line,
        Part part
    )
    {
        if (
            country.Values.ReadFlagged(
                cell,
                ValueSort.Of(kind.Measure),
                kind.Name,
                line,
                out var value,
                out var marks
            ) is
            { } fault
        )
        {
            return fault;
        }

        var isOpenEnded = age.Part.Length > 0;
        if (double.IsNaN(value))
        {
            return isOpenEnded || place.Age.First > Ages.Oldest ? null : country.Pending.Add(place, value, line, part);
        }

        country.Raw.Mark(place.Measure, place.Year, flags.IsEmpty ? marks : marks | SourceMarks.Of(flags));
        if (isOpenEnded)
        {
            _openEnded.Add((country, place, value, line, part));
            return null;
        }

        if (!place.Age.IsOpen && place.Age.Last > _oldest.GetValueOrDefault((country, place.Year)))
        {
            _oldest[(country, place.Year)] = place.Age.Last;
        }

        return country.Pending.Add(place, value, line, part);
    }

    /// <summary>
    /// Eurostat's rate at 50 and over divides by the women of 50 to 54, and counts five times in its TFR.
    /// </summary>
    private Band Closed(Band age) =>
        kind.Measure == Measure.Rate && age == Band.From(Ages.LastRequired + 1)
            ? new Band(age.First, age.First + 4)
            : age;

    private Label LabelOf(Dimension dimension, string written) =>
        _known.TryGetValue((dimension, written), out var label)
            ? label
            : _known[(dimension, written)] = Parse(dimension, Dimensions.CodeOf(written));

    private bool IsUnwanted(Dimension dimension, string key) =>
        cells.File.Mapping.Where.Any(filter =>
            Dimensions.Named(filter.Key) == dimension && !filter.Value.Any(label => TableMapping.Key(label) == key)
        );

    private Label Parse(Dimension dimension, string text)
    {
        var (label, key) = (new Label(text), TableMapping.Key(text));
        return dimension switch
        {
            _ when IsUnwanted(dimension, key) => label with { IsSkipped = true },
            Dimension.Geo when Places.CodeOf(text) is { } code => CellWords.IsCountry(code)
                ? new Label(code)
                : NotUnderstood(dimension, text),
            Dimension.Geo => label with { IsSkipped = true },
            Dimension.Time => YearLabel.Read(text) is { } year
                ? label with
                {
                    Year = year,
                }
                : NotUnderstood(dimension, text),
            Dimension.Age when key is "y_open" or "open-ended age class" => label with { Part = key },
            Dimension.Age => BandLabels.Age(text) is { } age
                ? label with
                {
                    Band = Closed(age),
                }
                : NotUnderstood(dimension, text),
            Dimension.Order => BandLabels.Order(text, isParity: false) is { } order
                ? label with
                {
                    Band = order,
                }
                : NotUnderstood(dimension, text),
            Dimension.Sex when _sexes.Length > 0 => label with { Part = $"{key}\n" },
            Dimension.Sex => label with
            {
                IsSkipped = !(kind.CountsWomen ? key is "f" or "females" : key is "t" or "total"),
            },
            Dimension.Unit => label with { IsSkipped = key is not ("nr" or "number" or "per" or "person") },
            Dimension.Frequency => label with { IsSkipped = key is not ("a" or "annual") },
            Dimension.AgeDefinition when key.Contains("reach", StringComparison.Ordinal) => new Label(
                nameof(Shape.AgeReached)
            ),
            Dimension.AgeDefinition when key.Contains("complet", StringComparison.Ordinal) => label,
            _ => NotUnderstood(dimension, text),
        };
    }
}
