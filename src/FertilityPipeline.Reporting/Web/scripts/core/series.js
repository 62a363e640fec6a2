// @ts-check
// Reads series and lists.

/** @param {Series[]} all @param {string} indicator @param {string} order */
function seriesOf(all, indicator, order = 'all') {
  return all.find(series => series.indicator === indicator && series.order === order);
}

/** @param {Series} series @param {number} x Within its span. @param {string} column @returns {Point} */
function pointWithin({ from, values, flags }, x, column) {
  return {
    x,
    y: values[column]?.[x - from] ?? null,
    lower: values.lower?.[x - from],
    upper: values.upper?.[x - from],
    flags: flags.find(([first, last]) => first <= x && x <= last)?.[2] ?? '',
  };
}

/** @param {Series | undefined} series @param {number} x */
function pointAt(series, x) {
  return series && x >= series.from && x <= series.to ? pointWithin(series, x, 'value') : undefined;
}

/** @param {Series | undefined} series @param {string} column */
function pointsOf(series, column = 'value') {
  return series ? range(series.from, series.to).map(x => pointWithin(series, x, column)) : [];
}

/** The first and the last x that have a value. @param {Series[]} all */
function spanOf(all) {
  const isValue = (/** @type {number | null} */ value) => value !== null;
  return extent(all.flatMap(({ from, values: { value } }) => (value ? [from + value.findIndex(isValue), from + value.findLastIndex(isValue)] : [])));
}

/** @param {Point[]} points */
function withValues(points) {
  return /** @type {(Point & {y: number})[]} */ (points.filter(point => point.y !== null));
}

/** @param {Point[]} points @param {Choice} since */
function pointsSince(points, since) {
  const first = Number(since.value);
  return points.filter(point => point.x >= first);
}

/** Without the noise that arithmetic adds to the data's six digits. @param {number} value */
function sixDigits(value) {
  return Number(value.toPrecision(6));
}

/** @param {Point[]} points @param {number} factor @returns {Point[]} */
function scaled(points, factor) {
  const scale = (/** @type {number | null | undefined} */ value) => (value == null ? null : sixDigits(value * factor));
  return points.map(point => {
    const [lower, upper] = (factor < 0 ? [point.upper, point.lower] : [point.lower, point.upper]).map(scale);
    return { ...point, y: scale(point.y), lower, upper };
  });
}

/** @template T @param {Iterable<T>} items */
function distinct(items) {
  return [...new Set(items)];
}

/** @param {number[]} numbers */
function sumOf(numbers) {
  return numbers.reduce((a, b) => a + b, 0);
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
