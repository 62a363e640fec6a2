// @ts-check
// Names, numbers and colours as a reader sees them.

/** Okabe and Ito's palette, which stays distinct under every common kind of colour blindness. */
const COLOUR = { black: '#1b1f24', blue: '#0072b2', red: '#d55e00', green: '#009e73', purple: '#cc79a7', orange: '#e69f00', sky: '#56b4e9', grey: '#8a929c' };

/** @type {Map<number, Intl.NumberFormat>} */
const numberFormats = new Map();

/** @param {string} indicator Of the period table. */
function labelOf(indicator) {
  return termOf('period', indicator).label;
}

/** @param {string} order */
function orderLabel(order) {
  return order === 'all' ? 'All births' : `Order ${order}`;
}

/** @param {{order: string}[]} items @returns {Options} */
function orderOptions(items) {
  return ordersOf(items).map(order => [order, orderLabel(order)]);
}

/** In the catalogue's order. @param {string} table @param {{indicator: string}[]} items @returns {Options} */
function indicatorOptions(table, items) {
  const names = new Set(items.map(item => item.indicator));
  return site('indicators').filter(term => term.table === table && names.has(term.name)).map(term => [term.name, optionText(term)]);
}

/** @param {Term} term */
function optionText(term) {
  const words = term.definition;
  return `${term.name}: ${words.length > 60 ? `${words.slice(0, 58).replace(/[\s,;:]*\S*$/, '')}…` : words}`;
}

/** @param {Term} term */
function termText(term) {
  return `${term.table === 'cohort' ? 'Cohorts’ ' : ''}${optionText(term)}`;
}

/** @param {Term} term */
function definitionText(term) {
  return `${term.definition} (${term.name}). ${term.citation}.`;
}

/** The nth line's look. Past the palette's end, the dashes change. @param {number} index @returns {Pick<Line, 'colour' | 'dash'>} */
function styleOf(index) {
  const colours = [COLOUR.blue, COLOUR.red, COLOUR.green, COLOUR.purple, COLOUR.orange, COLOUR.sky, COLOUR.black];
  const dashes = /** @type {const} */ ([undefined, 'dashed', 'dotted']);
  return { colour: colours[index % colours.length], dash: dashes[Math.floor(index / colours.length) % dashes.length] };
}

/** @param {number | null | undefined} value @param {number} decimals */
function fixed(value, decimals) {
  const format = numberFormats.get(decimals) ?? new Intl.NumberFormat('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  numberFormats.set(decimals, format);
  return value == null ? '–' : format.format(value).replace(/^-(?=[0.]*$)/, '').replace('-', '−');
}

/** Four significant digits, or a count's all. @param {number | null | undefined} value */
function precise(value) {
  return fixed(value, value ? Math.min(6, Math.max(0, 3 - Math.floor(Math.log10(Math.abs(value))))) : 0);
}

/** @param {number} value */
function tickText(value) {
  return value.toLocaleString('en', { maximumSignificantDigits: 6, notation: Math.abs(value) >= 10000 ? 'compact' : 'standard' }).replace('-', '−');
}

/** @param {number} count @param {string} one @param {string} many */
function counted(count, one, many = `${one}s`) {
  return `${fixed(count, 0)} ${count === 1 ? one : many}`;
}

/** The level of this page's intervals, which a country may have set for itself. */
function levelText() {
  const { settings } = pageRelease();
  const code = site('countries').find(country => country.id === document.body.dataset.id)?.code;
  return `${tickText(100 * Number(settings[`countries.${code}.uncertainty.level`] ?? settings['uncertainty.level']))}%`;
}

/** @param {string} name */
function flagMeaning(name) {
  const ofBands = name === 'some_settings_failed' ? 'Some settings gave no value, and the band covers the others' : null;
  return site('flags').find(flag => flag.name === name)?.meaning ?? ofBands ?? name.replaceAll('_', ' ');
}

/** @param {Release} release */
function creditText(release) {
  const titles = release.sources.map(source => source.title + (source.licence ? ` (${source.licence})` : ''));
  return titles.length > 4 ? `${titles.slice(0, 3).join('; ')}; and ${titles.length - 3} more` : titles.join('; ');
}
