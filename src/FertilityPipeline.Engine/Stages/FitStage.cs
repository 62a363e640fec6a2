using System.Text.Json;
using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Stages;

/// <summary>A country of a backtest, with the base years on which it is scored.</summary>
internal sealed record FittedCountry(string Code, IReadOnlyList<int> Breaks, IReadOnlyList<int> BaseYears);

internal sealed record FitDetail(IReadOnlyList<FittedCountry> Countries, bool ByParity);

/// <summary>Fits the constants that a backtest scores, across its countries.</summary>
internal sealed class FitStage : Stage
{
    public override string Name => "fit";

    public override int Version => 3;

    public override IReadOnlyList<TableSchema> Tables => [FitRows.Table];

    public Job Plan(Settings settings, FitDetail detail, IEnumerable<Job> ingests) =>
        NewJob(
            "fit the projections",
            null,
            Settings.None.WithOwn(settings, Setting.Refit),
            [.. ingests.Select(ingest => ingest.Address)],
            JsonSerializer.Serialize(detail, StageJson.Default.FitDetail)
        );

    protected override void Compute(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, StageJson.Default.FitDetail)!;
        var inputs = job.Inputs.ToLookup(input => input.Country);
        CountryData Read(FittedCountry country)
        {
            var years = PreparedRows.ReadYears(job.Store.Read(inputs[country.Code], PreparedRows.Table));
            return new(country.Code, years.FirstOrDefault()?.ByOrder.Length ?? 0, years, breaks: country.Breaks);
        }

        var refit = job.Settings[Setting.Refit] switch
        {
            Setting.RealTime => Refit.RealTime,
            "true" => Refit.OtherCountries,
            _ => Refit.Never,
        };
        var cases = detail.Countries.SelectMany(country => country.BaseYears.Select(year => (country.Code, year)));
        var fitting = new Fitting([.. detail.Countries.Select(Read)], detail.ByParity, job.Cancellation);
        job.Save(FitRows.Of(fitting.For([.. cases], refit)));
    }
}
