using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Cells;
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

    public Recognition? Recognise(Table table)
    {
        var listed = table.Head.Find(ObservationList.IsHeader);
        if ((listed ?? table.Head.Find(line => CrossTable.MayBeHeader(line.Text))) is not { } header)
        {
            return null;
        }

        var mapping = table.File.Mapping;
        var code = CodeOf(table, header);
        if ((mapping.Values ?? KindOf(code, header)) is not { Measure: not Measure.Census } kind)
        {
            return OfUnknownKind(code, header);
        }

        var ageIsReached = code == ByAgeReached || mapping.AgeIsReached == true;
        return new Readable($"Eurostat {kind.Name.Replace('_', ' ')}{(code is null ? "" : $" ({code})")}", header, Read)
        {
            TakesAllRows = true,
            PointIsUsual = table is TextTable { Delimiter: not ';' },
            IfEmpty =
                $"it has no yearly numbers by age of {(kind.CountsWomen ? "women" : "births of both sexes")} "
                + "in a country. Download it again with those.",
        };

        void Read(Rows rows, FileCells cells)
        {
            var observations = new EurostatCells(kind, ageIsReached, cells);
            if (listed is null)
            {
                new CrossTable(observations, cells.File).Read(rows);
            }
            else
            {
                ObservationList.Read(listed, rows, observations, cells.File);
            }

            observations.Finish();
        }
    }

    private static bool Mentions(HeadLine header, string dimension) =>
        header.Text.Contains(dimension, StringComparison.OrdinalIgnoreCase);

    /// <summary>From the title, the header, the first row or the file's name.</summary>
    private static string? CodeOf(Table table, HeadLine header)
    {
        var texts = table
            .Head.Where(line => line.Number <= header.Number + 1)
            .Select(line => line.Text)
            .Append(table.File.ShortName);
        return texts
            .Select(text => Code().Match(text))
            .FirstOrDefault(match => match.Success)
            ?.Value.ToLowerInvariant();
    }

    private static ValueKind? KindOf(string? code, HeadLine header)
    {
        if (code is null)
        {
            return Mentions(header, "agedef") ? ValueKind.Named("rate") : null;
        }

        return DataSets
            .Where(set => set.Codes.Contains(code))
            .Select(set => ValueKind.Named(set.Kind))
            .FirstOrDefault();
    }

    /// <summary>
    /// Population, deaths and births by sex have the very same dimensions, and so have the two kinds of age.
    /// </summary>
    private static Recognition OfUnknownKind(string? code, HeadLine header)
    {
        if (code is not null)
        {
            return new Unusable(
                $"Eurostat's {code}, which is not one of its data sets of births, rates or population by age"
            );
        }

        return Mentions(header, "age")
            ? new Faulty(
                header.Number,
                "this Eurostat table does not say what it counts. Restore its name (such as demo_pjan.tsv), "
                    + "or give the source 'values: births', 'rate' or 'population' in a pipeline file.",
                null
            )
            : new Unusable("a Eurostat table without ages");
    }

    [GeneratedRegex("demo_(r_)?[a-z][a-z0-9]*", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Code();
}
