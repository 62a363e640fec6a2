// @ts-check
// Indicators, methods, flags and releases in words.

/** @param {string} table @param {string} name @returns {Term} */
function termOf(table, name) {
  return site('indicators').find(term => term.table === table && term.name === name) ?? { key: '', table, name, label: name, unit: '', definition: name, citation: '' };
}

/** @param {string} indicator Of the period table. */
function labelOf(indicator) {
  return termOf('period', indicator).label;
}

/** A label of one word is a symbol or an abbreviation, and takes its definition. @param {Term} term */
function termWords(term) {
  const { label, definition } = term;
  const words = label.includes(' ') && !/[A-Z]{2}/.test(label) ? label : definition.startsWith(`${label}:`) ? definition : `${label} – ${definition}`;
  return term.table === 'cohort' ? `Cohorts: ${words}` : words;
}

/** Whose figure it is, where it may not be the whole population's. @param {Term} term @param {Place | undefined} place */
function whose(term, place) {
  return (term.isOfDeaths && place?.deaths) || (term.isCount && place?.isFromHistories && 'in the birth histories') || '';
}

/** @param {string} text @param {Term} term @param {Place | undefined} place */
function qualified(text, term, place) {
  return whose(term, place) ? `${text} (${whose(term, place)})` : text;
}

/** @param {Term} term @param {Place} [place] */
function definitionText(term, place) {
  const sample = term.isCount && place?.isFromHistories ? ' They are weighted counts of birth histories: in a survey, the sample’s and not the population’s.' : '';
  return `${term.definition} (${term.citation}).${sample}`;
}

/** A population's series of one indicator, with what a caption and a download say of it. @param {Term} term @param {Series | undefined} series @param {Place} place */
function lineOf(term, series, place) {
  return { name: term.label, points: pointsOf(series), place, indicator: qualified(termWords(term), term, place), order: series?.order };
}

/** @param {Term} term */
function optionText(term) {
  const words = termWords(term);
  return words.length > 70 ? `${words.slice(0, 68).replace(/[\s,;:]*\S*$/, '')}…` : words;
}

/** In the catalogue's order. @param {string} table @param {{indicator: string}[]} items @returns {Options} */
function indicatorOptions(table, items) {
  const names = new Set(items.map(item => item.indicator));
  return site('indicators').filter(term => term.table === table && names.has(term.name)).map(term => [term.name, optionText({ ...term, table: '' })]);
}

/** @param {string} order */
function orderLabel(order) {
  return order === 'all' ? 'All births' : `Order ${order}`;
}

/** @param {{order: string}[]} items @returns {Options} */
function orderOptions(items) {
  return ordersOf(items).map(order => [order, orderLabel(order)]);
}

/** @param {string} name */
function methodLabel(name) {
  const others = new Map([['observed', 'Observed'], ['nowcast', 'From monthly births']]);
  return site('methods').find(method => method.name === name)?.label ?? others.get(name) ?? `Scenario ${name}`;
}

/** @param {string} name */
function flagWords(name) {
  return capitalised(name.replaceAll('_', ' '));
}

/** @param {string} flags As the tables hold them. */
function flagList(flags) {
  return flags.replaceAll('_', ' ').replaceAll(';', ', ');
}

/** The mark of a sweep's band that some settings have no part in. */
const PARTIAL_BAND = 'some_settings_failed';

/** @param {string} name */
function flagMeaning(name) {
  const meaning = name === PARTIAL_BAND ? 'Some settings gave no value, and the band covers the others' : site('flags').find(flag => flag.name === name)?.meaning;
  return meaning?.replace(/^Null: /, 'No value: ') ?? flagWords(name);
}

/** @param {ReleaseName} release */
function releaseText({ id, names }) {
  return names.length > 0 ? `${names.join(', ')} (${id})` : id;
}

/** @param {Release} release */
function creditText(release) {
  const titles = release.sources.map(source => source.title + (source.licence ? ` (${source.licence})` : ''));
  return titles.length > 4 ? `${titles.slice(0, 3).join('; ')}; and ${titles.length - 3} more` : titles.join('; ');
}

/** @param {string[]} items */
function listed(items) {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** @param {string} text */
function capitalised(text) {
  return text.replace(/^[a-z]/, letter => letter.toUpperCase());
}

/** Letters and digits of any script, joined by hyphens. @param {string} text */
function slug(text) {
  return text.toLowerCase().replaceAll('+', 'plus').match(/[\p{L}\p{M}\p{N}]+/gu)?.join('-') ?? '';
}
