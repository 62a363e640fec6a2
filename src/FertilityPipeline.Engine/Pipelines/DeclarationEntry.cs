using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>Reads the breaks, provisional years and corrections of a pipeline file.</summary>
internal static class DeclarationEntry
{
    /// <param name="entry">A list under one of the keys.</param>
    /// <param name="country">Null for all countries.</param>
    /// <param name="pipeline">Receives them.</param>
    public static void Read(YamlValue entry, string? country, Pipeline pipeline)
    {
        foreach (var (index, item) in entry.Items.Index())
        {
            if (entry.Name == Declarations.CorrectionsKey)
            {
                ReadCorrection(
                    item,
                    index + 1,
                    country
                        ?? throw entry.Origin.Refuse(
                            "A correction belongs to one country. Put it under countries, below that country's code."
                        ),
                    pipeline
                );
                continue;
            }

            var fields = item.IsMapping ? item.Fields("year", "reason") : [];
            if (fields.Count < 2 || string.IsNullOrWhiteSpace(fields["reason"].Text))
            {
                throw item.Origin.Refuse(
                    entry.Name == Declarations.ProvisionalKey
                        ? "A provisional year needs a year and a reason, as in {year: 2024, reason: "
                            + "Late registrations still to come}."
                        : "A break needs a year and a reason, as in {year: 1986, reason: "
                            + "New definition of birth order}."
                );
            }

            if (entry.Name == Settings.BreaksKey)
            {
                pipeline.AddBreak(country, fields["year"].Parse(Values.Year), fields["reason"].Text, item.Origin);
                continue;
            }

            var years = fields["year"].Parse(Declarations.Years);
            for (var year = years.First; year <= years.Last; year++)
            {
                pipeline.Declare(
                    country,
                    $"{Declarations.ProvisionalKey}.{Values.Text(year)}",
                    fields["reason"].Text,
                    item.Origin
                );
            }
        }
    }

    private static void ReadCorrection(YamlValue item, int number, string country, Pipeline pipeline)
    {
        var fields = (item.IsMapping ? item.Fields([.. CorrectionFields.Keys]) : []).ToDictionary(
            field => field.Key,
            field => field.Value.Text
        );
        CorrectionFields.Parse(fields, item.Origin);
        foreach (var (key, text) in fields)
        {
            pipeline.Declare(country, $"{Declarations.CorrectionsKey}.{Values.Text(number)}.{key}", text, item.Origin);
        }
    }
}
