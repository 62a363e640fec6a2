namespace FertilityPipeline.Demography;

/// <summary>Keeps the rates of the years after a base year, which every cohort asks for again.</summary>
/// <param name="inTurn">Those of the first year, the second and so on, without end.</param>
internal sealed class YearsAhead(IEnumerable<IncidenceSchedule> inTurn)
{
    private readonly IEnumerator<IncidenceSchedule> _next = inTurn.GetEnumerator();
    private readonly List<IncidenceSchedule> _known = [];

    public static YearsAhead Of(Func<int, IncidenceSchedule> ratesAhead) =>
        new(Enumerable.Range(1, int.MaxValue - 1).Select(ratesAhead));

    public IncidenceSchedule Rates(int years)
    {
        while (_known.Count < years && _next.MoveNext())
        {
            _known.Add(_next.Current);
        }

        return _known[years - 1];
    }
}
