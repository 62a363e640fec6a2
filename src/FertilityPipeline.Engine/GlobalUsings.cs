global using FertilityPipeline.Demography;
global using static FertilityPipeline.Demography.InvariantText;
global using FertilityPipeline.Demography.Observations;
global using FertilityPipeline.Sources;
global using FertilityPipeline.Sources.Reading;
global using FertilityPipeline.Storage;
