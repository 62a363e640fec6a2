global using FertilityPipeline.Demography;
global using FertilityPipeline.Sources;
global using FertilityPipeline.Storage;
global using static System.FormattableString;
