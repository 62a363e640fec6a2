using System.Text;
using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Tests.Engine;

/// <summary>
/// The rival measures in runs and sweeps of a simulated country whose cohorts all have 0.9 first and 0.8 later births.
/// </summary>
public sealed class RivalRunTests : IDisposable
{
    private const string Rivals = "tfr_bf,tfr_kp,tfr_p_star,patfr_sobotka,com_tfr";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheAdjustmentsAndTheCohortsAgreeWithTheTruth()
    {
        Fertility.Run(
            Input(),
            _folder["out"],
            "--set",
            "projection.base_years=last",
            "--set",
            "postponement.reference_cohort=1950"
        );
        var scores = Fertility
            .Table(_folder["out"], "evaluation")
            .Where(row => row is { Country: "SIM", Order: "1" } && row["sample"] == "postponement")
            .ToDictionary(row => row.Indicator);

        // Ages at birth rise by 0.12 a year, and so the TFR is 12% short.
        Assert.Equal(-12, scores["tfr"].Number("bias_pct")!.Value, 0.3);
        Assert.All(["tfr_bf", "tfr_kp", "tfr_p_star", "patfr_sobotka"], name =>
            Assert.InRange(scores[name].Number("gap_pct")!.Value, 0, 1)
        );

        var change = Fertility
            .Table(_folder["out"], "tfr_change")
            .Single(row => row is { Year: 1990, Indicator: "tfr_bf", Order: "all" });
        Assert.Equal(1980, change.Integer("from_year"));
        Assert.Equal(-0.12 * 1.7, change.Number("tempo")!.Value, 0.001);
        Assert.Equal(-0.12 * 1.7, change.Number("tempo_from")!.Value, 0.001);

        var lags = Fertility.Table(_folder["out"], "postponement").Where(row => row.Order == "1").ToList();
        Assert.Equal(Enumerable.Range(1951, 29), lags.Select(row => row.Integer("cohort")));
        Assert.Equal(1, lags.Single(row => row["cohort"] == "1959").Number("recuperated_share")!.Value, 0.001);
        Assert.Equal(["partial_history"], lags.Single(row => row["cohort"] == "1960").Flags);
    }

    [Fact]
    public void NoMeasureLooksAcrossABreakOrAGap()
    {
        Input(without: 1975);
        var pipeline = _folder.Write(
            "pipeline.yaml",
            "sources: [simulated.csv]\ncountries:\n  SIM: {breaks: [{year: 1990, reason: New register}]}\n"
        );
        Fertility.Run(pipeline, _folder["out"]);
        foreach (
            var series in Fertility
                .Table(_folder["out"], "period", "--indicators", "tfr_bf,tfr_p_star,patfr_sobotka,com_tfr")
                .GroupBy(row => (row.Indicator, row.Order))
        )
        {
            Assert.Equal(
                [1960, 1974, 1976, 1989, 1990, 2009],
                series.Where(row => row.Value is null && row.Flags.Contains("no_adjacent_year")).Select(row => row.Year)
            );
        }

        var baseYears = Fertility
            .Table(_folder["out"], "cohort", "--indicators", "ccf40")
            .Where(row => row["method"] == "extrapolate")
            .Select(row => row.Integer("base_year"));
        Assert.Equal(
            [.. Enumerable.Range(1964, 11), .. Enumerable.Range(1980, 10), .. Enumerable.Range(1994, 16)],
            baseYears.Distinct().Order()
        );
        Assert.DoesNotContain(Fertility.Table(_folder["out"], "tfr_change"), row =>
            row.Year >= 1990 && row.Integer("from_year") < 1990
        );

        Fertility.Run(Input(), _folder["after"], "--years", "1990-2009", "--indicators", "tfr_kp");
        Assert.Equal(
            Rows("after", "period", "tfr_kp"),
            Rows("out", "period", "tfr_kp", row => row.Year >= 1990)
                .Select(row => row.Replace("break", "", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void PackingSelectingAndSweepingChangeNoValue()
    {
        var input = Input();
        Fertility.Run(input, _folder["whole"], "--set", "projection.base_years=last");
        Fertility.Run(input, _folder["some"], "--indicators", Rivals, "--set", "jobs.years_per_job=1");
        Fertility.Sweep(
            input,
            _folder["sweep"],
            "--nvr",
            "10,100",
            "--set",
            "table.convention=papers,hfd",
            "--indicators",
            Rivals
        );
        var whole = Rows("whole", "period", Rivals);
        Assert.Equal(50 * 13, whole.Count);
        Assert.Equal(whole, Rows("some", "period", Rivals));
        Assert.Equal(
            whole,
            Rows("sweep", "period", Rivals, row =>
                row["setting"] is "all" or "smoothing.nvr=100;table.convention=papers"
            )
        );
    }

    [Fact]
    public void AProjectionKnowsNothingAfterItsBaseYear()
    {
        var input = Input();
        Fertility.Run(input, _folder["whole"], "--indicators", "ccf", "--set", "projection.base_years=[2000]");
        Fertility.Run(
            input,
            _folder["cut"],
            "--indicators",
            "ccf",
            "--set",
            "projection.base_years=[2000]",
            "--years",
            "1960-2000"
        );
        List<string> Projected(string output) =>
            [
                .. Fertility
                    .Table(_folder[output], "cohort")
                    .Where(row => row["method"] is "extrapolate" or "recuperation")
                    .Select(row => row.ToString()),
            ];
        Assert.Equal(2 * 35, Projected("cut").Count);
        Assert.Equal(Projected("cut"), Projected("whole"));
    }

    [Fact]
    public void AYearOrACohortThatTheDataLackIsSaidSo()
    {
        Fertility.Run(
            Input(),
            _folder["out"],
            "--years",
            "1960-1975",
            "--set",
            "tfr_change.from_year=1900",
            "--set",
            "postponement.reference_cohort=1950"
        );
        Assert.Empty(Fertility.Table(_folder["out"], "tfr_change"));
        var quality = Fertility.Csv(_folder["out"], "quality");
        Assert.Contains("tfr_change.from_year is 1900", quality, StringComparison.Ordinal);
        Assert.Contains("postponement.reference_cohort is 1950", quality, StringComparison.Ordinal);
    }

    private List<string> Rows(string output, string table, string indicators, Func<Row, bool>? keeps = null) =>
        [
            .. Fertility
                .Table(_folder[output], table, "--indicators", indicators)
                .Where(keeps ?? (_ => true))
                .Select(row => $"{row.Year} {row.Indicator} {row.Order} {row["value"]} {row["flags"]}"),
        ];

    private string Input(int? without = null)
    {
        var csv = new StringBuilder("country,year,age,parity,births,exposure\n");
        foreach (var year in Enumerable.Range(1960, 50).Where(year => year != without))
        {
            for (var age = 12; age <= 55; age++)
            {
                var (mean, women) = (25 + (0.12 * (year - 1960)), 1e6);
                var mothers = 0.9 * Normal.CDF(mean, 3, age + 0.5);
                csv.AppendLine(
                    Invariant(
                        $"SIM,{year},{age},0,{women * 0.88 * 0.9 * Normal.PDF(mean, 3, age + 0.5):F3},"
                            + $"{women * (1 - mothers):F3}"
                    )
                );
                csv.AppendLine(
                    Invariant(
                        $"SIM,{year},{age},1+,{women * 0.88 * 0.8 * Normal.PDF(mean + 4, 3, age + 0.5):F3},"
                            + $"{women * mothers:F3}"
                    )
                );
            }
        }

        return _folder.Write("simulated.csv", csv.ToString());
    }
}
