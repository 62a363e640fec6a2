global using System.CommandLine;
global using static FertilityPipeline.Demography.InvariantText;
global using FertilityPipeline.Demography.Observations;
global using FertilityPipeline.Sources;
global using FertilityPipeline.Storage;
