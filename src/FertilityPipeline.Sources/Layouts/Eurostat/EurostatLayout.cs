using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Eurostat;

/// <summary>Eurostat's data sets of births, rates and population, as TSV, SDMX-CSV or workbook.</summary>
internal sealed partial class EurostatLayout : ILayout
{
    private const string ByAgeReached = "demo_fordager";

    private static readonly (string Kind, string[] Codes)[] DataSets =
    [
        ("births", ["demo_fordagec", ByAgeReached, "demo_fasec", "demo_fagec", "demo_r_fagec", "demo_r_fagec3"]),
        ("rate", ["demo_frate", "demo_r_frate2"]),
        ("population", ["demo_pjan", "demo_pjangroup", "demo_r_d2jan", "demo_r_pjangroup", "demo_r_pjangrp3"]),
    ];

    public Recognition? Recognise(InputFile file, FileHead head)
    {
        var listed = head.Lines.FirstOrDefault(ObservationList.IsHeader);
        if ((listed ?? head.Lines.FirstOrDefault(line => CrossTable.MayBeHeader(line.Text))) is not { } header)
        {
            return null;
        }

        bool Has(string dimension) => header.Text.Contains(dimension, StringComparison.OrdinalIgnoreCase);
        var code = head.Lines.Where(line => line.Number <= header.Number + 1).Select(line => line.Text).Append(file.ShortName)
            .Select(text => Code().Match(text).Value.ToLowerInvariant()).FirstOrDefault(found => found.Length > 0);
        var named = Array.Find(DataSets, set => set.Codes.Contains(code)).Kind ?? (code is not null ? null : Has("agedef") ? "rate" : null);
        if ((file.Mapping.Values ?? ValueKind.Named(named ?? "")) is not { Measure: not Measure.Census } kind)
        {
            // Population, deaths and births by sex have the very same dimensions, and so have the two kinds of age.
            return code is not null ? new Unusable($"Eurostat's {code}, which is not one of its data sets of births, rates or population by age")
                : Has("age") ? new Faulty(header.Number, "this Eurostat table does not say what it counts. Restore its name (such as demo_pjan.tsv), or give the source 'values: births', 'rate' or 'population' in a pipeline file.", null)
                : new Unusable("a Eurostat table without ages");
        }

        var table = TextTable.Of(file, head);
        var isReached = code == ByAgeReached || file.Mapping.AgeIsReached;
        return new Readable($"Eurostat {kind.Name.Replace('_', ' ')}{(code is null ? "" : $" ({code})")}", header, (stream, encoding, cells) => table.Read(stream, encoding, rows =>
        {
            var observations = new EurostatCells(kind, isReached, cells);
            if (listed is null)
            {
                new CrossTable(observations, cells.File).Read(rows);
            }
            else
            {
                ObservationList.Read(listed, rows, observations, cells.File);
            }

            observations.Finish();
        }))
        {
            PointIsUsual = !file.IsConverted && table.Delimiter != ';',
            IfEmpty = $"it has no yearly numbers by age of {(kind.CountsWomen ? "women" : "births of both sexes")} in a country. Download it again with those.",
        };
    }

    [GeneratedRegex("demo_(r_)?[a-z][a-z0-9]*", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Code();
}
