global using FertilityPipeline.Demography.Observations;
global using FertilityPipeline.Engine;
global using FertilityPipeline.Sources;
global using FertilityPipeline.Storage;
global using static System.FormattableString;
