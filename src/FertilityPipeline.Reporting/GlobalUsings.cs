global using FertilityPipeline.Sources;
global using FertilityPipeline.Storage;
global using static FertilityPipeline.Demography.InvariantText;
