// @ts-check
// Loads the data files, and reads their series.

/** @type {Map<string, unknown[]>} */
const lists = new Map();
/** @type {Map<string, Promise<Data>>} */
const loads = new Map();

/** The releases, pages and definitions, which every page needs. */
const site = dataOf('site');

/** A data file calls this. @param {string} file @param {string} list @param {unknown[]} items */
function received(file, list, items) {
  const known = lists.get(`${file} ${list}`) ?? [];
  items.forEach(item => known.push(item));
  lists.set(`${file} ${list}`, known);
}

/** @param {string} file @returns {Data} */
function dataOf(file) {
  return list => /** @type {never[]} */ (lists.get(`${file} ${list}`) ?? []);
}

/** @param {string} file @returns {Promise<Data>} */
function load(file) {
  const loading = loads.get(file) ?? new Promise((resolve, reject) => document.head.append(h('script', {
    src: `data-${file}.js`,
    onload: () => resolve(dataOf(file)),
    onerror: () => reject(new Error(`data-${file}.js is missing. Reload the page, or copy the report's whole folder.`)),
  })));
  loads.set(file, loading);
  return loading;
}

/** @param {string} table @param {string} name @returns {Term} */
function termOf(table, name) {
  return site('indicators').find(term => term.table === table && term.name === name) ?? { key: '', table, name, label: name, unit: '', definition: name, citation: '' };
}

/** @param {Series[]} all @param {string} indicator @param {string} order */
function seriesOf(all, indicator, order = 'all') {
  return all.find(series => series.indicator === indicator && series.order === order);
}

/** @param {Series | undefined} series @param {string} column @returns {Point[]} */
function pointsOf(series, column = 'value') {
  if (!series) return [];
  const { from, values, flags } = series;
  return range(from, series.to).map((x, i) => ({
    x,
    y: values[column]?.[i] ?? null,
    lower: values.lower?.[i],
    upper: values.upper?.[i],
    flags: flags.find(([first, last]) => first <= x && x <= last)?.[2] ?? '',
  }));
}

/** @param {Series[]} all */
function spanOf(all) {
  return extent(all.flatMap(series => [series.from, series.to]));
}

/** @param {Point[]} points */
function withValues(points) {
  return /** @type {(Point & {y: number})[]} */ (points.filter(point => point.y !== null));
}

/** @param {Point[]} points @param {number} factor @returns {Point[]} */
function scaled(points, factor) {
  const scale = (/** @type {number | null | undefined} */ value) => (value == null ? null : Number((value * factor).toPrecision(6)));
  const ends = (/** @type {Point} */ point) => (factor < 0 ? [point.upper, point.lower] : [point.lower, point.upper]).map(scale);
  return points.map(point => ({ ...point, y: scale(point.y), lower: ends(point)[0], upper: ends(point)[1] }));
}

/** @template T @param {Iterable<T>} items */
function distinct(items) {
  return [...new Set(items)];
}

/** @param {string[]} texts Each as the tables hold flags. */
function flagNames(texts) {
  return distinct(distinct(texts).flatMap(text => text.split(';'))).filter(Boolean).sort();
}

/** All orders together come first. @param {{order: string}[]} items */
function ordersOf(items) {
  return distinct(items.map(item => item.order)).sort((a, b) => (parseInt(a, 10) || 0) - (parseInt(b, 10) || 0) || a.length - b.length);
}

/** Infinite for no numbers. @param {number[]} numbers @returns {[number, number]} */
function extent(numbers) {
  return [numbers.reduce((a, b) => Math.min(a, b), Infinity), numbers.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** @param {number} first @param {number} last */
function range(first, last) {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}
