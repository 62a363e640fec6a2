namespace FertilityPipeline.Demography;

/// <summary>
/// Lesthaeghe's model as a projection (Ortega and Kohler 2002, §6): a cohort's rates are a reference cohort's, plus k
/// times a calendar of postponement before 30, and R times a calendar of recuperation from 30. The reference is the
/// cohort aged 50 in the base year. The calendars are the gaps to it of the cohorts aged 30 and 40, whose own k and R
/// are therefore 1.
/// </summary>
public sealed class RecuperationModel
{
    private const int ReferenceAge = Ages.LastRequired + 1;
    private const int RecuperatedAge = 40;

    /// <summary>
    /// With this share of a calendar's sum of squares seen, the gap that is projected is at most √3 times the one seen.
    /// </summary>
    private const double MinSeenShare = 0.25;

    private readonly int _baseYear;
    private readonly double[] _reference;
    private readonly double[] _calendar = new double[Ages.Count];

    /// <summary>k and R, by age in the base year.</summary>
    private readonly (double K, double R)[] _scales = new (double, double)[ReferenceAge + 1];

    private RecuperationModel(IReadOnlyDictionary<int, IncidenceSchedule> ratesByYear, int baseYear)
    {
        // The rates of the base year stand in for the last years of the reference and of the recuperation's calendar.
        double[] Whole(int age)
        {
            var seen = CohortHistory.Observe(ratesByYear, baseYear - age, baseYear).Rates;
            var rest = CohortHistory.Freeze(ratesByYear[baseYear], baseYear - age, baseYear);
            return [.. Enumerable.Range(Ages.Youngest, Ages.Count).Select(each => seen[each] + rest[each])];
        }

        (_baseYear, _reference) = (baseYear, Whole(ReferenceAge));
        var (postponed, recuperated) = (Whole(CohortLag.TroughAge), Whole(RecuperatedAge));
        var trough = Ages.IndexOf(CohortLag.TroughAge);
        for (var i = 0; i < Ages.Count; i++)
        {
            _calendar[i] = (i < trough ? postponed : recuperated)[i] - _reference[i];
        }

        var (k, r) = (0.0, 0.0);
        for (var age = ReferenceAge; age >= Ages.FirstRequired; age--)
        {
            var seen = CohortHistory.Observe(ratesByYear, baseYear - age, baseYear).Rates;
            (k, r) = _scales[age] = (Scale(seen, age, 0, trough) ?? k, Scale(seen, age, trough, Ages.Count) ?? r);
        }
    }

    /// <summary>
    /// Fits the model to the years up to the base year. Null unless the 36 years that end with it are all known.
    /// </summary>
    public static RecuperationModel? Fit(IReadOnlyDictionary<int, IncidenceSchedule> ratesByYear, int baseYear) =>
        CohortHistory.Observe(ratesByYear, baseYear - ReferenceAge, baseYear).IsComplete
            ? new RecuperationModel(ratesByYear, baseYear)
            : null;

    /// <summary>
    /// The births still to come to a cohort aged 15 to 50 in the base year. A cohort too young to show its k or its R
    /// takes that of the youngest cohort that does. No rate is negative.
    /// </summary>
    public IncidenceSchedule ToCome(int cohort)
    {
        var age = _baseYear - cohort;
        ArgumentOutOfRangeException.ThrowIfLessThan(age, Ages.FirstRequired, nameof(cohort));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(age, ReferenceAge, nameof(cohort));
        var rates = new double[Ages.Count];
        for (var i = Ages.IndexOf(age); i < rates.Length; i++)
        {
            rates[i] = Math.Max(
                0,
                _reference[i]
                    + (_calendar[i] * (Ages.Youngest + i < CohortLag.TroughAge ? _scales[age].K : _scales[age].R))
            );
        }

        rates[Ages.IndexOf(age)] /= 2;
        return new IncidenceSchedule(rates);
    }

    /// <summary>The least-squares multiple of one calendar, from the ages that a cohort has left behind.</summary>
    private double? Scale(IncidenceSchedule seen, int age, int from, int to)
    {
        double products = 0,
            seenSquares = 0,
            squares = 0;
        for (var i = from; i < to; i++)
        {
            squares += _calendar[i] * _calendar[i];
            if (i < Ages.IndexOf(age))
            {
                products += _calendar[i] * (seen.Values[i] - _reference[i]);
                seenSquares = squares;
            }
        }

        return seenSquares > MinSeenShare * squares ? products / seenSquares : null;
    }
}
