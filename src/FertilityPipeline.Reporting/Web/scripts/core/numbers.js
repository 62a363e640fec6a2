// @ts-check
// Numbers as a reader sees them.

/** @type {Map<number, Intl.NumberFormat>} */
const numberFormats = new Map();

/** @param {number | null | undefined} value @param {number} decimals */
function fixed(value, decimals) {
  const format = numberFormats.get(decimals) ?? new Intl.NumberFormat('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  numberFormats.set(decimals, format);
  return value == null ? '–' : format.format(value).replace(/^-(?=[0.]*$)/, '').replace('-', '−');
}

/** What rounds to zero has no sign. @param {number | null | undefined} value @param {number} decimals */
function signed(value, decimals) {
  const text = fixed(value, decimals);
  return value != null && value > 0 && text !== fixed(0, decimals) ? `+${text}` : text;
}

/** For four significant digits, or a count's all. @param {number | null | undefined} value */
function decimalsOf(value) {
  return value ? Math.min(6, Math.max(0, 3 - Math.floor(Math.log10(Math.abs(value))))) : 0;
}

/** @param {number | null | undefined} value */
function precise(value) {
  return fixed(value, decimalsOf(value));
}

/** @param {number} value */
function tickText(value) {
  return value.toLocaleString('en', { maximumSignificantDigits: 6, notation: Math.abs(value) >= 10000 ? 'compact' : 'standard' }).replace('-', '−');
}

/** @param {number} count @param {string} one @param {string} many */
function counted(count, one, many = `${one}s`) {
  return `${fixed(count, 0)} ${count === 1 ? one : many}`;
}

/** Consecutive years as ranges. @param {number[]} years In order. */
function yearRanges(years) {
  const firsts = years.filter(year => !years.includes(year - 1));
  const lasts = years.filter(year => !years.includes(year + 1));
  return firsts.map((first, i) => (first === lasts[i] ? `${first}` : `${first}–${lasts[i]}`)).join(', ');
}

/** The level of intervals, which a population may have set for itself. @param {Place} [place] */
function levelText(place, release = pageRelease()) {
  return `${tickText(100 * (place?.level ?? release.level))}%`;
}
