// @ts-check
// A country's figures in plain words. A sentence names the flags of what it quotes.

/** @typedef {Point & {y: number}} KnownPoint */

/** @param {({flags: string} | undefined)[]} points */
function caveat(...points) {
  const names = flagNames(points.map(point => point?.flags ?? ''));
  const others = names.filter(name => name !== 'end_of_series');
  return (names.length > others.length ? ' This will move as later years arrive.' : '') + (others.length > 0 ? ` Flagged: ${flagList(others.join(';'))}.` : '');
}

/** @param {Place} place @param {{lower?: number | null, upper?: number | null}} point @param {number} decimals */
function intervalText(place, { lower, upper }, decimals) {
  return lower == null ? '' : ` (${levelText(place)} interval: ${fixed(lower, decimals)} to ${fixed(upper, decimals)})`;
}

/** A year that the data end within gives way to the last whole one. @param {Series[]} period @param {string} name @returns {KnownPoint[]} */
function wholeYears(period, name, order = 'all') {
  const points = withValues(pointsOf(seriesOf(period, name, order)));
  const whole = points.filter(point => !point.flags.includes('partial_year'));
  return whole.length > 0 ? whole : points;
}

/** @param {Place} place @param {Series[]} period @param {boolean} withTrend Whether to tell of the TFR too. */
function fertilitySentences(place, period, withTrend) {
  const firstBirths = wholeYears(period, 'mab', '1');
  const survey = wholeYears(period, 'tfr_36_months').at(-1);
  return [
    withTrend && trendSentence('the TFR', wholeYears(period, 'tfr'), 2, 'births per woman'),
    survey && `In the 36 months before the interviews, which ended in ${survey.x}, the TFR was ${fixed(survey.y, 2)}${intervalText(place, survey, 2)}.${caveat(survey)}`,
    adjustmentSentence(period),
    firstBirths.length > 0 ? trendSentence('the mean age at first birth', firstBirths, 1, 'years') : trendSentence('the mean age at birth', wholeYears(period, 'mab'), 1, 'years'),
  ];
}

/** @param {Place} place @param {Series[]} period */
function lifeSentence(place, period) {
  return trendSentence(qualified('life expectancy at birth', termOf('period', 'e0'), place), wholeYears(period, 'e0'), 1, 'years');
}

/** The last year against ten years before, or as near to that as the data go. @param {string} what @param {KnownPoint[]} points @param {number} decimals @param {string} unit */
function trendSentence(what, points, decimals, unit) {
  const last = points.at(-1);
  if (!last) return '';
  const before = points.findLast(point => point.x <= last.x - 10) ?? points[0];
  const [now, then] = [fixed(last.y, decimals), fixed(before.y, decimals)];
  const change = before === last ? '' : now === then ? `, as in ${before.x}` : `, ${last.y > before.y ? 'up' : 'down'} from ${then} in ${before.x}`;
  const breaks = points.filter(point => point.x > before.x && point.flags.split(';').includes('break')).map(point => ({ ...point, flags: 'break' }));
  return `In ${last.x} ${what} was ${now} ${unit}${change}.${caveat(last, before, ...breaks)}`;
}

/** @param {Series[]} period */
function adjustmentSentence(period) {
  const pf = wholeYears(period, 'pf').at(-1);
  if (!pf) {
    const bf = wholeYears(period, 'tfr_bf').at(-1);
    const tfr = wholeYears(period, 'tfr').find(point => point.x === bf?.x);
    return bf && tfr ? `Bongaarts and Feeney’s adjusted TFR was ${fixed(bf.y, 2)} in ${bf.x}, against a TFR of ${fixed(tfr.y, 2)}.${caveat(bf, tfr)}` : '';
  }

  const effect = wholeYears(period, 'tempo_effect').find(point => point.x === pf.x);
  const size = effect && fixed(100 * Math.abs(effect.y), 0);
  const cause = !effect ? '' : size === '0' ? ' The timing of births hardly moved that year’s TFR.'
    : effect.y > 0 ? ` Later births lowered that year’s TFR by ${size}%.` : ` Earlier births raised that year’s TFR by ${size}%.`;
  return `Without tempo and parity effects, fertility (PF) was ${fixed(pf.y, 2)} in ${pf.x}.${cause}${caveat(pf, effect)}`;
}

/**
 * The last finished cohort, and the one that was 30 in the base year, by the first method that has a value for it.
 * A cohort that finishes in a partial year is passed over: a survey has only a few of its women.
 * @param {Place} place @param {Series[]} cohorts
 */
function cohortSentence(place, cohorts) {
  const totals = cohorts.filter(series => series.indicator === 'ccf' && series.order === 'all');
  const seenFrom15 = (/** @type {Series | undefined} */ series) => withValues(pointsOf(series)).filter(point => !point.flags.includes('partial_history'));
  const done = seenFrom15(totals.find(series => series.method === 'observed')).findLast(point => !point.flags.includes('partial_year'));
  const [young] = ['best', 'stops', 'freeze'].flatMap(method => {
    const series = totals.find(each => each.method === method);
    const condition = { best: '', stops: ' if postponement stops' }[method] ?? ` if the rates of ${series?.base_year} last`;
    return seenFrom15(series).filter(point => point.x === Number(series?.base_year) - 30).map(point => ({ ...point, condition }));
  });
  return present([
    done && `Women born in ${done.x} had ${fixed(done.y, 2)} children on average.`,
    young && `${done ? 'Those' : 'Women'} born in ${young.x} are projected to have ${fixed(young.y, 2)}${done ? '' : ' children'}${intervalText(place, young, 2)}${young.condition}.`,
  ]).join(' ') + caveat(done, young);
}
