namespace FertilityPipeline.Tests.Engine;

/// <summary>
/// A simulated country for each form of input that takes a path of its own through the stages. All figures come from
/// plain arithmetic, which every processor gives alike.
/// </summary>
internal static class SimulatedForms
{
    private const int LastYear = 2000;

    private const string Pipeline = """
        sources:
          - {path: groups.csv, country: groups}
          - {path: groups-women.csv, country: groups}
          - {path: januaries.csv, country: januaries, columns: {flags: mark}}
          - {path: januaries-women.csv, country: januaries}
          - {path: triangles.csv, country: triangles, columns: {cohort: born}}
          - {path: census.csv, country: triangles}
          - {path: triangle-rates.csv, country: triangle-rates, columns: {cohort: born}}
          - {path: reached.csv, country: reached, age: reached}
          - {path: januaries-women.csv, country: reached}
          - {path: census.csv, country: reached}
          - {path: reached-rates.csv, country: reached-rates, age: reached}
          - {path: cohort-rates.csv, country: cohort-rates, columns: {cohort: born}}
          - {path: long.csv, country: rebuilt}
          - {path: future.csv, country: rebuilt}
          - {path: short.csv, country: census}
          - {path: census.csv, country: census}
          - {path: short.csv, country: census-groups}
          - {path: census-groups.csv, country: census-groups}
          - {path: short.csv, country: continued}
          - {path: parities.csv, country: continued}
          - {path: short.csv, country: corrected}
          - {path: long-rates.csv, country: rates}
          - {path: group-rates.csv, country: group-rates}
          - {path: intensities.csv, country: intensities}
          - {path: faults.csv, country: faults}
          - {path: histories.csv, country: histories}
          - {path: histories.csv, country: histories-pooled}
          - {path: durations.csv, country: durations}
          - {path: events.csv, country: events}
          - {path: deaths.csv, country: deaths}
          - {path: fltper_1x1.txt, country: life-table}
        projection: {base_years: last, horizon: 4}
        countries:
          groups: {uncertainty: {draws: 3}}
          # In the papers' table the ageing effect of first births is 0, and the last bits decide if it has an interval.
          census: {uncertainty: {draws: 3}, table: {convention: hfd}}
          rebuilt: {breaks: [{year: 1975, reason: Simulated}]}
          events: {breaks: [{year: 1996, reason: Simulated}]}
          histories-pooled:
            histories: {pool_years: 3}
            breaks: [{year: 1992, reason: Simulated}]
            uncertainty: {draws: 3}
            table: {convention: hfd}
          corrected:
            provisional: [{year: 2000, reason: Simulated}]
            corrections:
              - {year: 1990, of: births, age: 25, order: 1, value: 3000, reason: Simulated}
              - {year: 1992-1993, of: exposure, multiply: 1.02, reason: Simulated}
              - {year: 1995, of: births, drop: orders, reason: Simulated}
              - {year: 1997, of: births, drop: true, reason: Simulated}
          januaries:
            corrections: [{year: 1998-2003, of: population, age: 30, multiply: 1.03, reason: Simulated}]
        """;

    private static readonly int[] Ages = [.. Enumerable.Range(15, 35)];
    private static readonly int[] Orders = [1, 2, 3];
    private static readonly int[] Parities = [0, 1, 2];

    private static readonly AgeGroup[] FiveYears =
    [
        .. Enumerable.Range(3, 7).Select(index => new AgeGroup(5 * index, (5 * index) + 4)),
    ];

    private static readonly AgeGroup[] OpenEnded = [new(15, 19, "<20"), .. FiveYears[1..^1], new(45, 49, "45+")];

    /// <summary>Writes the sources, and returns the path of their pipeline file.</summary>
    public static string WriteTo(TempFolder folder)
    {
        void Write(string name, string header, IEnumerable<string> rows) =>
            folder.Write(name, string.Join('\n', [header, .. rows, ""]));

        Write("groups.csv", "year,age,order,births", GroupedBirths());
        Write("groups-women.csv", "year,age,mid_year_population", GroupedWomen());
        Write("group-rates.csv", "year,age,rate", GroupedRates());
        Write("januaries.csv", "year,age,births,mark", MarkedBirths());
        Write("januaries-women.csv", "year,age,population", JanuaryWomen());
        Write("triangles.csv", "year,age,born,order,births,exposure", Triangles());
        Write("triangle-rates.csv", "year,age,born,rate", TriangleRates());
        Write("reached.csv", "year,age,order,births", BirthsByOrder(1985));
        Write("reached-rates.csv", "year,age,order,rate", RatesByOrder(1995));
        Write("cohort-rates.csv", "born,age,rate", CohortRates());
        Write("long.csv", "year,age,order,births,exposure", CountsByOrder(1955));
        Write("long-rates.csv", "year,age,order,rate", RatesByOrder(1964));
        Write("short.csv", "year,age,order,births,exposure", CountsByOrder(1985));
        Write("future.csv", "year,age,births,exposure", FutureWomen());
        Write("census.csv", "date,age,parity,women", Census([.. Ages.Select(age => new AgeGroup(age, age))]));
        Write("census-groups.csv", "date,age,parity,women", Census(FiveYears));
        Write("parities.csv", "year,age,parity,exposure", EarlyParities());
        Write("intensities.csv", "year,age,parity,intensity", Intensities());
        Write("faults.csv", "year,age,order,births,exposure", FaultyCounts());
        Write("histories.csv", "woman,born,observed_until,child_born,weight,first_union", Histories());
        Write("durations.csv", "year,age,parity,duration,births,women", Durations());
        Write("events.csv", "event,year,age,events,exposure,at_risk", Events());
        Write("deaths.csv", "year,age,deaths,exposure", Deaths());
        Write(
            "fltper_1x1.txt",
            "Simulated, Life tables (period 1x1), Females\n\nYear Age mx qx ax lx dx Lx Tx ex",
            LifeTable()
        );
        return folder.Write("forms.yaml", Pipeline);
    }

    /// <summary>Enough countries with whole cohorts for a backtest to fit the constants of <c>best</c> anew.</summary>
    public static string SixCountries() =>
        "country,year,age,rate\n"
        + string.Concat(
            from country in Enumerable.Range(1, 6)
            from cell in Squares(1970)
            let wave = 1 + (0.1 * Bell((cell.Year - 1982 - (2 * country)) / 8.0))
            select Invariant(
                $"{country},{cell.Year},{cell.Age},{wave * Rate(cell.Year + (3 * country), cell.Age):F6}\n"
            )
        );

    private static IEnumerable<int> YearsFrom(int first, int last = LastYear) =>
        Enumerable.Range(first, last - first + 1);

    private static IEnumerable<(int Year, int Age)> Squares(int firstYear, int lastYear = LastYear) =>
        YearsFrom(firstYear, lastYear).SelectMany(year => Ages.Select(age => (year, age)));

    private static double Bell(double distance) =>
        Math.Max(0, 1 - (distance * distance)) * Math.Max(0, 1 - (distance * distance));

    /// <summary>Cohorts differ in size, so that it matters which of them a step takes.</summary>
    private static double Women(int year, int age) => 50_000 + (400 * ((year - age) % 7)) - (30 * age);

    private static double Rate(int year, int age, int order)
    {
        var peak = 24 + (3 * order) + (0.06 * (year - 1980));
        var ripple = 1 + (year * age * (order + 2) % 11 / 200.0);
        return Math.Round((0.0002 + (Bell((age - peak) / 12) * (0.08 - (0.018 * order)))) * ripple, 6);
    }

    private static double Rate(int year, int age) => Math.Round(Orders.Sum(order => Rate(year, age, order)), 6);

    private static double Births(int year, int age, int order) => Math.Round(Women(year, age) * Rate(year, age, order));

    private static double Births(int year, int age) => Orders.Sum(order => Births(year, age, order));

    /// <summary>The women of a parity, the last being open, as their cohort's earlier births leave them.</summary>
    private static double Women(int year, int age, int parity)
    {
        double Reached(int order) =>
            order == 0 ? 1
            : order > Parities[^1] ? 0
            : Ages.Where(past => past <= age).Sum(past => Rate(year - age + past, past, order) / (past == age ? 2 : 1));
        return Math.Round(Women(year, age) * (Reached(parity) - Reached(parity + 1)));
    }

    private static IEnumerable<string> CountsByOrder(int firstYear) =>
        from cell in Squares(firstYear)
        from order in Orders
        select Invariant(
            $"{cell.Year},{cell.Age},{order},{Births(cell.Year, cell.Age, order)},{Women(cell.Year, cell.Age)}"
        );

    private static IEnumerable<string> BirthsByOrder(int firstYear) =>
        from cell in Squares(firstYear)
        from order in Orders
        select Invariant($"{cell.Year},{cell.Age},{order},{Births(cell.Year, cell.Age, order)}");

    private static IEnumerable<string> RatesByOrder(int firstYear) =>
        from cell in Squares(firstYear)
        from order in Orders
        select Invariant($"{cell.Year},{cell.Age},{order},{Rate(cell.Year, cell.Age, order):F6}");

    private static IEnumerable<string> GroupedBirths()
    {
        foreach (var year in YearsFrom(1995))
        {
            foreach (var group in OpenEnded)
            {
                foreach (var order in Orders)
                {
                    yield return Invariant($"{year},{group},{order},{group.Sum(age => Births(year, age, order))}");
                }

                yield return Invariant($"{year},{group},unknown,{group.First + (year % 7)}");
            }

            foreach (var order in Orders)
            {
                yield return Invariant($"{year},unknown,{order},{150 * order}");
            }

            yield return Invariant($"{year},unknown,unknown,{(year == LastYear ? 6000 : 90)}");
        }
    }

    private static IEnumerable<string> GroupedWomen() =>
        from year in YearsFrom(1995, LastYear + 2)
        from ages in (AgeGroup[])[new(0, 14, "<15"), .. FiveYears[..^1], new(45, 60, "45+")]
        select Invariant($"{year},{ages},{ages.Sum(age => Women(year, age))}");

    private static IEnumerable<string> GroupedRates() =>
        from year in YearsFrom(1998)
        from ages in OpenEnded
        select Invariant($"{year},{ages},{ages.Sum(age => Rate(year, age)) / 5:F7}");

    private static IEnumerable<string> MarkedBirths() =>
        from cell in Squares(1995)
        let mark = cell.Year switch
        {
            1996 => "e",
            1997 => "b",
            LastYear => "p",
            _ => "",
        }
        select Invariant($"{cell.Year},{cell.Age},{Births(cell.Year, cell.Age)},{mark}");

    /// <summary>They go on after the births end, and so give projected births.</summary>
    private static IEnumerable<string> JanuaryWomen() =>
        from year in YearsFrom(1985, LastYear + 3)
        from age in Enumerable.Range(11, 46)
        select Invariant($"{year},{age},{Women(year - 1, age)}");

    /// <summary>The second year lacks ages that have births.</summary>
    private static IEnumerable<string> FutureWomen() =>
        from cell in Squares(LastYear + 1, LastYear + 2)
        where cell.Year == LastYear + 1 || cell.Age < 35
        select Invariant($"{cell.Year},{cell.Age},,{Women(cell.Year, cell.Age)}");

    private static IEnumerable<string> Triangles() =>
        from cell in Squares(1985)
        from upper in Enumerable.Range(0, 2)
        from order in Orders
        let births = Math.Round(Births(cell.Year, cell.Age + upper, order) / 2)
        select Invariant(
            $"{cell.Year},{cell.Age},{cell.Year - cell.Age - upper},{order},{births},"
                + $"{Women(cell.Year - upper, cell.Age) / 2}"
        );

    private static IEnumerable<string> TriangleRates() =>
        from cell in Squares(1998)
        from upper in Enumerable.Range(0, 2)
        select Invariant(
            $"{cell.Year},{cell.Age},{cell.Year - cell.Age - upper},{Rate(cell.Year, cell.Age + upper):F6}"
        );

    private static IEnumerable<string> CohortRates() =>
        from cell in Squares(1996)
        select Invariant($"{cell.Year - cell.Age},{cell.Age},{Rate(cell.Year, cell.Age):F6}");

    private static IEnumerable<string> Census(AgeGroup[] groups) =>
        [
            .. from ages in groups
            from parity in Parities
            select Invariant($"1985-04-20,{ages},{parity},{ages.Sum(age => Women(1985, age, parity))}"),
            .. groups.Select(ages => Invariant($"1985-04-20,{ages},unknown,{10 * ages.First}")),
        ];

    /// <summary>They end before the births do, so the later ones are rebuilt from them.</summary>
    private static IEnumerable<string> EarlyParities() =>
        from cell in Squares(1985, 1992)
        from parity in Parities
        select Invariant($"{cell.Year},{cell.Age},{parity},{Women(cell.Year, cell.Age, parity)}");

    private static IEnumerable<string> Intensities() =>
        from cell in Squares(1994)
        from parity in Parities
        select Invariant($"{cell.Year},{cell.Age},{parity},{2 * Rate(cell.Year, cell.Age, parity + 1):F6}");

    /// <summary>Each of these trips one check of plausibility, and 1998 is missing.</summary>
    private static IEnumerable<string> FaultyCounts()
    {
        foreach (var (year, age) in Squares(1984).Where(cell => cell.Year != 1998))
        {
            var (women, lateBy) = (Women(year, age) * (year >= 1995 ? 0.9 : 1), year >= 1988 ? 1 : 0);
            var births = Array.ConvertAll(Orders, order =>
                Births(year, age - lateBy, order) * ((year, age) == (LastYear, 28) ? 7 : 1)
            );
            foreach (var order in Orders)
            {
                yield return Invariant($"{year},{age},{order},{births[order - 1]},{women:F0}");
            }

            yield return Invariant($"{year},{age},total,{births.Sum() + (year == 1993 ? 40 : 0)},{women:F0}");
        }
    }

    /// <summary>A survey in mid-2000 of women aged 15 to 54, with weights, twins, childless and single women.</summary>
    private static IEnumerable<string> Histories()
    {
        const int Interview = (12 * LastYear) + 6;
        static string Date(int month, int day) =>
            month >= Interview
                ? ""
                : Invariant($"{month / 12}-{(month % 12) + 1:00}{(day > 0 ? Invariant($"-{day:00}") : "")}");

        var random = new Random(1);
        foreach (var woman in Enumerable.Range(1, 2000))
        {
            var (born, day) = (Interview - random.Next(12 * 15, 12 * 55), woman % 2 * random.Next(1, 29));
            var union = born + (12 * 16) + random.Next(100) + random.Next(100);
            List<int> children = [];
            for (
                var month = union + random.Next(9, 50);
                month < Interview && random.Next(4) > 0;
                month += random.Next(12, 70)
            )
            {
                children.AddRange(
                    Enumerable.Repeat(
                        month,
                        month >= born + (12 * 46) ? 0
                            : random.Next(50) == 0 ? 2
                            : 1
                    )
                );
            }

            var weight = 0.5 + (woman % 5 / 4.0);
            foreach (var child in children.DefaultIfEmpty(Interview))
            {
                yield return Invariant(
                    $"{woman},{Date(born, day)},2000-07,{Date(child, day)},{weight},"
                        + $"{Date(woman % 9 == 0 ? Interview : union, 0)}"
                );
            }
        }
    }

    /// <summary>The last duration is open, and young mothers leave the longer ones without women.</summary>
    private static IEnumerable<string> Durations()
    {
        foreach (var (year, age) in Squares(1998))
        {
            yield return Invariant($"{year},{age},0,,{Births(year, age, 1)},{Women(year, age, 0)}");
            foreach (var parity in Parities[1..])
            {
                foreach (var duration in Enumerable.Range(1, 6).Where(duration => age - duration >= 15 + parity))
                {
                    var women = Math.Round(Women(year, age, parity) * (duration == 6 ? 0.4 : 0.12));
                    var births = Math.Round(women * 4 * Rate(year, age, parity + 1) * Bell((duration - 3) / 4.0));
                    yield return Invariant(
                        $"{year},{age},{parity},{duration}{(duration == 6 ? "+" : "")},{births},{women}"
                    );
                }
            }
        }
    }

    private static IEnumerable<string> Events() =>
        from kind in new[] { (Name: "first_marriage", Order: 1), (Name: "leaving_home", Order: 2) }
        from cell in Squares(1992)
        let events = Births(cell.Year, cell.Age, kind.Order)
        let atRisk = Parities[..kind.Order].Sum(parity => Women(cell.Year, cell.Age, parity))
        select Invariant($"{kind.Name},{cell.Year},{cell.Age},{events},{Women(cell.Year, cell.Age)},{atRisk}");

    private static double DeathRate(int year, int age)
    {
        var wear = (age - (0.1 * (year - 1950))) / 100;
        var infant = 0.004 + (0.0012 * (LastYear - year));
        return (age == 0 ? infant : 0.0004) + (0.5 * wear * wear * wear * wear * wear * wear * wear * wear);
    }

    /// <summary>
    /// Long enough to follow cohorts from 30 to their end. The highest ages have too few deaths to stand alone.
    /// </summary>
    private static IEnumerable<string> Deaths() =>
        from year in YearsFrom(1930)
        from age in Enumerable.Range(0, 106)
        let living = Math.Round(60_000 * Bell(age / 105.5))
        select Invariant($"{year},{age},{Math.Round(living * DeathRate(year, age))},{living}");

    /// <summary>In the Human Mortality Database's layout, whose columns after ax are not read.</summary>
    private static IEnumerable<string> LifeTable() =>
        from year in YearsFrom(1997)
        from age in Enumerable.Range(0, 111)
        let rate = DeathRate(year, age)
        let lived = age == 0 ? 0.1
        : age == 110 ? 1 / rate
        : 0.49
        select Invariant(
            $"{year} {age}{(age == 110 ? "+" : "")} {rate:F5} {rate / (1 + ((1 - lived) * rate)):F5} "
                + $"{lived:F2} 0 0 0 0 0"
        );

    private sealed record AgeGroup(int First, int Last, string? Label = null)
    {
        public double Sum(Func<int, double> count) => Enumerable.Range(First, Last - First + 1).Sum(count);

        public override string ToString() =>
            Label ?? (First == Last ? Invariant($"{First}") : Invariant($"{First}-{Last}"));
    }
}
