using FertilityPipeline.Demography.Simulations;

namespace FertilityPipeline.Tests.Slips;

/// <summary>One simulated country in every layout.</summary>
internal static class GoodFiles
{
    public const int FirstYear = 2000;
    public const int LastYear = 2007;

    private const string HfdTitle = "Simulated\nLast modified: 01/01/2020\n";

    private static readonly Dictionary<(int Year, int Age, int Parity), SimulatedCell> Cells = new SimulatedCountry(
        FirstYear,
        LastYear + 1,
        seed: 3
    )
        .Cells(50_000, noise: false)
        .ToDictionary(cell => (cell.Year, cell.Age, cell.Parity));
    private static readonly int[] Years = [.. Enumerable.Range(FirstYear, LastYear - FirstYear + 1)];
    private static readonly int[] MainAges = [.. Enumerable.Range(15, 35)];
    private static readonly int[] Parities = [0, 1, 2, 3, 4];
    private static readonly (int Year, int Age)[] Squares =
    [
        .. Years.SelectMany(year => MainAges.Select(age => (year, age))),
    ];

    public static IReadOnlyDictionary<string, Sheet[]> ByLayout { get; } =
        new Dictionary<string, Sheet[]>
        {
            ["counts by parity"] = [ByParity],
            ["counts by order"] = [ByOrder],
            ["rates"] = [Own("rate", (year, age) => Invariant($"{Births(year, age) / Women(year, age):F5}"))],
            ["intensities"] = [OwnByParity("intensity", (year, age, parity) => Intensity(year, age, parity))],
            ["groups and a population"] =
            [
                Groups,
                Own("mid_year_population", (year, age) => Invariant($"{Women(year, age)}")),
            ],
            ["census"] = [ByOrder, Census],
            ["HFD's births"] = [HfdBirths, HfdWomen, HfdParities],
            ["HFD's intensities"] = [HfdIntensities, HfdParities],
            ["HFD's triangles"] = [HfdTriangles, HfdWomen],
            ["HFC"] = [Hfc],
            ["Eurostat"] = [EurostatBirths, EurostatWomen],
            ["wide by parity"] = [Wide("births", Births), Wide("exposure", Women)],
            ["merged regions"] = [Regions],
            ["durations"] = [Durations],
            ["first marriages"] = [Marriages],
            ["deaths"] = [Deaths],
            ["HMD"] = [Hmd],
            ["histories"] = [Histories],
            ["the UN's rates"] = [Wpp],
            ["CDC WONDER"] = [Wonder],
        };

    public static Sheet ByParity =>
        OwnByParity("births,exposure", (year, age, parity) =>
            Invariant($"{Births(year, age, parity)},{Women(year, age, parity)}")
        );

    public static Sheet ByOrder =>
        Sheet.Of(
            "orders.csv",
            "country,year,age,order,births,exposure",
            4,
            from cell in Squares
            from parity in Parities
            select Invariant(
                $"A,{cell.Year},{cell.Age},{parity + 1},{Births(cell.Year, cell.Age, parity)},"
                    + $"{Women(cell.Year, cell.Age)}"
            )
        );

    public static Sheet Groups =>
        Sheet.Of(
            "groups.csv",
            "country,year,age,order,births",
            4,
            from year in Years
            from ages in MainAges.Chunk(5)
            from parity in Parities
            select Invariant($"A,{year},{ages[0]}-{ages[^1]},{parity + 1},{ages.Sum(age => Births(year, age, parity))}")
        );

    public static Sheet Census =>
        Sheet.Of(
            "census.csv",
            "country,date,age,parity,women",
            4,
            from age in MainAges
            from parity in Parities
            select Invariant($"A,{FirstYear}-07-01,{age},{parity},{Women(FirstYear, age, parity)}")
        );

    public static Sheet HfdBirths =>
        Hfd("birthsRRbo", "Total,B1,B2,B3,B4,B5p", (year, age) =>
            Invariant($"{Births(year, age)},{Each(parity => Births(year, age, parity))}")
        );

    public static Sheet HfdWomen =>
        Hfd("exposRR", "Exposure", (year, age) => Invariant($"{Women(year, Math.Clamp(age, 15, 49))}"));

    public static Sheet EurostatBirths =>
        Sheet.Of(
            "demo_fagec.csv",
            "DATAFLOW,unit,age,indic_de,geo,TIME_PERIOD,OBS_VALUE",
            6,
            from cell in Squares
            let all = Births(cell.Year, cell.Age)
            from part in new[]
            {
                ("MAR", Math.Round(0.6 * all)),
                ("NMAR", all - Math.Round(0.6 * all)),
                ("LBIRTH", all),
            }
            select Invariant($"ESTAT:DEMO_FAGEC(1.0),NR,Y{cell.Age},{part.Item1},SE,{cell.Year},{part.Item2}")
        );

    public static Sheet EurostatWomen =>
        Sheet.Of(
            "demo_pjan.tsv",
            $"sex;age;geo\\time,{string.Join(',', Years.Append(LastYear + 1))}",
            1,
            from sex in new[] { "F", "M" }
            from age in MainAges
            select Invariant(
                $"{sex};Y{age};SE,{string.Join(',', Years.Append(LastYear + 1).Select(year => Women(year, age)))}"
            )
        ) with
        {
            Delimiter = "\t",
        };

    public static Sheet Regions =>
        Sheet.Of(
            "regions.csv",
            "region,year,age,births,exposure",
            3,
            from region in new[] { (Name: "North", Births: 0.5, Women: 0.3), (Name: "South", Births: 0.5, Women: 0.7) }
            from cell in Squares
            select Invariant(
                $"{region.Name},{cell.Year},{cell.Age},{region.Births * Births(cell.Year, cell.Age):F1},"
                    + $"{region.Women * Women(cell.Year, cell.Age):F1}"
            )
        ) with
        {
            Keys = "columns: {country: region}, labels: {country: {North: A, South: A}}",
        };

    public static Sheet Durations =>
        Sheet.Of(
            "durations.csv",
            "country,year,age,parity,duration,births,women",
            5,
            from cell in Squares
            where cell.Year < FirstYear + 2
            from parity in Parities
            from duration in parity == 0 ? [0] : new[] { 1, 2, 3, 4 }
            let share = parity == 0 ? (1, 1) : (Births: 0.1 * (5 - duration), Women: 0.25)
            select Invariant(
                $"A,{cell.Year},{cell.Age},{parity},{duration}{(duration == 4 ? "+" : "")},"
                    + $"{Math.Floor(share.Item1 * Births(cell.Year, cell.Age, parity))},"
                    + $"{Math.Ceiling(share.Item2 * Women(cell.Year, cell.Age, parity))}"
            )
        );

    public static Sheet Marriages =>
        Own("first_marriages,exposure,at_risk", (year, age) =>
            Invariant($"{Births(year, age, 0)},{Women(year, age)},{Women(year, age, 0)}")
        );

    public static Sheet Deaths =>
        Sheet.Of(
            "deaths.csv",
            "country,year,age,deaths,exposure",
            3,
            from year in Years[..2]
            from age in Enumerable.Range(0, 106)
            let living = Math.Round(50_000 * Math.Exp(-Enumerable.Range(0, age).Sum(DeathRate)))
            select Invariant($"A,{year},{age},{Math.Round(living * DeathRate(age))},{living}")
        );

    public static Sheet Hmd =>
        Sheet.Of(
            "AAA.fltper_1x1.txt",
            "Year,Age,mx,ax,lx",
            2,
            from year in Years[..2]
            from age in Enumerable.Range(0, 111)
            select Invariant($"{year},{age}{(age == 110 ? "+" : "")},{DeathRate(age):F5},0.5,0")
        ) with
        {
            Title = "Simulated, Life tables (period 1x1), Females\n\n",
            Delimiter = " ",
        };

    /// <summary>A survey at the end of the last year, with a row for each woman.</summary>
    public static Sheet Histories
    {
        get
        {
            var random = new Random(1);
            string Woman(int number)
            {
                var born = (12 * (LastYear - 15)) - random.Next(12 * 42);
                var births = new List<string>();
                for (
                    var month = born + (12 * 18) + random.Next(150);
                    births.Count < 4 && month < 12 * (LastYear + 1) && random.Next(5) > 0;
                    month += random.Next(15, 60)
                )
                {
                    births.Add(Month(month));
                }

                var children = string.Join(',', births.Concat(Enumerable.Repeat("", 4 - births.Count)));
                return Invariant(
                    $"A,{(births.Count == 0 ? "childless" : "mother")},{Month(born)},{LastYear}-12-31,"
                        + $"{children},{1 + (number % 3 / 2.0):F1}"
                );
            }

            return Sheet.Of(
                "histories.csv",
                "country,note,born,observed_until,child_born_1,child_born_2,child_born_3,child_born_4,weight",
                8,
                Enumerable.Range(0, 4000).Select(Woman)
            );
        }
    }

    private static Sheet Wpp =>
        Sheet.Of(
            "WPP2024_Fertility_by_Age1.csv",
            "LocID,ISO3_code,LocTypeName,Time,AgeGrp,ASFR",
            5,
            Squares.Select(cell =>
                Invariant(
                    $"4,AAA,Country/Area,{cell.Year},{cell.Age},"
                        + $"{1000 * Births(cell.Year, cell.Age) / Women(cell.Year, cell.Age):F2}"
                )
            )
        );

    private static Sheet Wonder =>
        Sheet.Of(
            "wonder.txt",
            "Notes,State,State Code,Age of Mother Year,Age of Mother Year Code,Year,Year Code,Births,Female Population",
            7,
            Squares.Select(cell =>
                Invariant(
                    $",A,01,{cell.Age} years,{cell.Age},{cell.Year},{cell.Year},{Births(cell.Year, cell.Age)},"
                        + $"{(cell.Age < 45 ? Invariant($"{Women(cell.Year, cell.Age)}") : "Not Available")}"
                )
            )
        ) with
        {
            Delimiter = "\t",
        };

    private static Sheet HfdParities =>
        Hfd("exposRRpa", "E0x,E1x,E2x,E3x,E4px", (year, age) =>
            Each(parity => Women(year, Math.Clamp(age, 15, 49), parity))
        );

    private static Sheet HfdIntensities =>
        Hfd("mi", "m1x,m2x,m3x,m4x,m5px", (year, age) =>
            string.Join(',', Parities.Select(parity => Intensity(year, age, parity)))
        );

    private static Sheet HfdTriangles =>
        Sheet.Of(
            "AAAbirthsTR.txt",
            "Year,Age,Cohort,Total",
            3,
            from year in Years
            from age in Enumerable.Range(12, 44)
            from upper in Enumerable.Range(0, 2)
            select Invariant($"{year},{age},{year - age - upper},{Births(year, age) / 2:F1}")
        ) with
        {
            Title = HfdTitle,
            Delimiter = " ",
        };

    private static Sheet Hfc =>
        Sheet.Of(
            "AAA_ASFRstand_BO.txt",
            "Country,Year1,Year2,Age,AgeInt,AgeDef,Collection,RefCode,ASFR,ASFR1,ASFR2,ASFR3,ASFR4,ASFR5P",
            8,
            from cell in Squares
            let women = Women(cell.Year, cell.Age)
            select Invariant(
                $"AAA,{cell.Year},{cell.Year},{cell.Age},1,ACY,STAT,AAA_01,{Births(cell.Year, cell.Age) / women:F5},"
                    + $"{Each(parity => Math.Round(Births(cell.Year, cell.Age, parity) / women, 5))}"
            )
        );

    /// <summary>By its definition, from the cells.</summary>
    public static double Tfr(int year) => MainAges.Sum(age => Births(year, age) / Women(year, age));

    public static Sheet Totals =>
        Own("births,exposure", (year, age) => Invariant($"{Births(year, age)},{Women(year, age)}"));

    public static double Births(int year, int age) => Parities.Sum(parity => Births(year, age, parity));

    public static double Women(int year, int age) => Parities.Sum(parity => Women(year, age, parity));

    public static Sheet Own(string columns, Func<int, int, string> values) =>
        Sheet.Of(
            $"{columns.Split(',')[0]}.csv",
            $"country,year,age,{columns}",
            3,
            Squares.Select(cell => Invariant($"A,{cell.Year},{cell.Age},{values(cell.Year, cell.Age)}"))
        );

    private static double Births(int year, int age, int parity) =>
        Math.Round(Cells.GetValueOrDefault((year, age, parity)).Births);

    private static double Women(int year, int age, int parity) =>
        Math.Round(Cells.GetValueOrDefault((year, age, parity)).Exposure);

    private static string Intensity(int year, int age, int parity) =>
        Women(year, age, parity) < 5 ? "" : Invariant($"{Births(year, age, parity) / Women(year, age, parity):F5}");

    private static double DeathRate(int age) => (age == 0 ? 0.004 : 0.0002) + (0.00002 * Math.Exp(0.097 * age));

    private static string Month(int month) => Invariant($"{month / 12}-{(month % 12) + 1:00}");

    private static string Each(Func<int, double> ofParity) =>
        string.Join(',', Parities.Select(parity => Invariant($"{ofParity(parity)}")));

    private static Sheet OwnByParity(string columns, Func<int, int, int, string> values) =>
        Sheet.Of(
            "parities.csv",
            $"country,year,age,parity,{columns}",
            4,
            from cell in Squares
            from parity in Parities
            select Invariant($"A,{cell.Year},{cell.Age},{parity},{values(cell.Year, cell.Age, parity)}")
        );

    private static Sheet Hfd(string content, string columns, Func<int, int, string> values) =>
        Sheet.Of(
            $"AAA{content}.txt",
            $"Year,Age,{columns}",
            2,
            from year in Years
            from age in Enumerable.Range(12, 44)
            select Invariant($"{year},{age},{values(year, age)}")
        ) with
        {
            Title = HfdTitle,
            Delimiter = " ",
        };

    private static Sheet Wide(string values, Func<int, int, int, double> count) =>
        Sheet.Of(
            $"{values}.csv",
            "Year,Age,0,1,2,3,4+",
            2,
            Squares.Select(cell =>
                Invariant($"{cell.Year},{cell.Age},{Each(parity => count(cell.Year, cell.Age, parity))}")
            )
        ) with
        {
            Keys = $"country: A, across: parity, values: {values}",
        };
}
