global using static FertilityPipeline.Demography.InvariantText;
global using FertilityPipeline.Sources;
global using FertilityPipeline.Storage;
