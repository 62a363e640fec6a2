namespace FertilityPipeline.Demography;

/// <summary>The births of one calendar year to mothers of one age or age group.</summary>
/// <param name="Year">The calendar year.</param>
/// <param name="Age">The mothers' age in completed years.</param>
/// <param name="Births">Their number.</param>
/// <param name="Order">
/// 1 for first births, or null for all orders together. The population's highest order includes all higher ones.
/// </param>
public readonly record struct BirthCount(int Year, AgeGroup Age, double Births, int? Order = null);

/// <summary>The women of one age or age group in one calendar year.</summary>
/// <param name="Year">The calendar year.</param>
/// <param name="Age">In completed years.</param>
/// <param name="PersonYears">The years that they lived at that age, or their number at mid-year. Not thousands.</param>
/// <param name="Parity">
/// 0 for childless women, or null for all women together. The population's highest parity includes all higher ones.
/// </param>
public readonly record struct WomenCount(int Year, AgeGroup Age, double PersonYears, int? Parity = null);

/// <summary>The births of one calendar year over all women of one age or age group.</summary>
/// <param name="Year">The calendar year.</param>
/// <param name="Age">In completed years. A group's rate is the mean over its ages.</param>
/// <param name="Rate">Births per woman and year, not per 1,000.</param>
/// <param name="Order">
/// 1 for first births, or null for all orders together. The population's highest order includes all higher ones.
/// </param>
public readonly record struct BirthRate(int Year, AgeGroup Age, double Rate, int? Order = null);
