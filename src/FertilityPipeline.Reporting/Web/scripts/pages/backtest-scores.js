// @ts-check
// Reads a backtest's scores, for its own page and for a country's.

/** The methods whose constants were fitted on past data. */
const FITTED_METHODS = ['best', 'damped_trend'];

/** Whether no axis of the grid reaches its method. @param {{setting: string}} row */
function isOfAnySetting(row) {
  return row.setting === 'all' || row.setting === 'default';
}

/** @param {{setting: string}} row @param {string | undefined} setting The label of one of the grid's. */
function holdsUnder(row, setting) {
  return isOfAnySetting(row) || row.setting.split(';').every(axis => setting?.split(';').includes(axis));
}

/** @param {{era: string}[]} rows */
function latestEra(rows) {
  return rows.map(row => row.era).filter(era => era !== 'all').sort().at(-1);
}

/** @param {PeriodAccuracy} one @param {PeriodAccuracy} other */
function isSameTarget(one, other) {
  return one.method === other.method && one.indicator === other.indicator && one.horizon === other.horizon;
}

/** The TFR first, and the nearest year. @param {PeriodAccuracy} a @param {PeriodAccuracy} b */
function byTarget(a, b) {
  return b.indicator.localeCompare(a.indicator) || a.horizon - b.horizon;
}

/** The further ahead, the earlier the last base year whose outcome is known. So each has its own latest era. @param {PeriodAccuracy[]} rows */
function inLatestEras(rows) {
  return rows.filter(row => row.era === latestEra(rows.filter(each => isSameTarget(each, row)))).sort(byTarget);
}

/** @template {{coverage: number | null}} Row @param {Release} backtest @returns {Column<Row>} */
function coverageColumn(backtest) {
  return numberColumn(`Within the ${levelText(undefined, backtest)} interval, %`, row => (row.coverage === null ? null : 100 * row.coverage), 0);
}

/** @param {BacktestDesign} design */
function hasSeenTheData(design) {
  return !design.isRealTime && design.builtIn.length > 0;
}

/** @param {BacktestDesign} design @param {Place[]} places */
function originOfConstants(design, places) {
  const methods = listed(FITTED_METHODS.map(name => `“${methodLabel(name)}”`));
  if (design.isRealTime) return `${methods} are scored with constants that were fitted on the outcomes known in each base year.`;
  if (!hasSeenTheData(design)) return `In each population, ${methods} are scored with constants that were fitted on the others, later years included.`;

  const names = places.filter(place => design.builtIn.includes(place.code)).map(place => place.name);
  const some = names.length > 8 ? [...names.slice(0, 6), `${names.length - 6} more`] : names;
  return `For ${listed(some)}, ${methods} are scored with their built-in constants, which have seen the populations of the Human Fertility Database. `
    + 'For those populations this is no test on unseen data, and the scores are likely too good.';
}

/** Such as “1 and 3 years ahead”. @param {PeriodAccuracy[]} scores */
function horizonsText(scores) {
  return `${listed(scores.map(row => String(row.horizon)))} ${scores.at(-1)?.horizon === 1 ? 'year' : 'years'} ahead`;
}
