// @ts-check
// A country's figures in plain words. A sentence names the flags of what it quotes.

/** @param {Series[]} period @param {Series[]} cohorts @param {Nowcast[]} nowcast @returns {string[]} */
function sentences(period, cohorts, nowcast) {
  const known = (/** @type {string} */ name, order = 'all') => withValues(pointsOf(seriesOf(period, name, order)));
  const firstBirths = known('mab', '1');
  return [
    trendSentence('the TFR', known('tfr'), 2, 'births per woman'),
    nowcastSentence(nowcast),
    adjustmentSentence(known),
    firstBirths.length > 0 ? trendSentence('the mean age at first birth', firstBirths, 1, 'years') : trendSentence('the mean age at birth', known('mab'), 1, 'years'),
    cohortSentence(cohorts.filter(series => series.indicator === 'ccf' && series.order === 'all')),
    trendSentence('life expectancy at birth', known('e0'), 1, 'years'),
  ].filter(Boolean);
}

/** @param {(Point | undefined)[]} points */
function caveat(...points) {
  const names = flagNames(points.map(point => point?.flags ?? ''));
  const others = names.filter(name => name !== 'end_of_series');
  return (names.length > others.length ? ' This will move as later years arrive.' : '') + (others.length > 0 ? ` Flagged: ${others.join(', ')}.` : '');
}

/** The last year against ten years before, or as near to that as the data go. @param {string} what @param {(Point & {y: number})[]} points @param {number} decimals @param {string} unit */
function trendSentence(what, points, decimals, unit) {
  const last = points.at(-1);
  if (!last) return '';
  const before = points.findLast(point => point.x <= last.x - 10) ?? points[0];
  const [now, then] = [fixed(last.y, decimals), fixed(before.y, decimals)];
  const change = before === last ? '' : now === then ? `, as in ${before.x}` : `, ${last.y > before.y ? 'up' : 'down'} from ${then} in ${before.x}`;
  return `In ${last.x} ${what} was ${now} ${unit}${change}.${caveat(last, before)}`;
}

/** @param {Nowcast[]} rows */
function nowcastSentence(rows) {
  const tfr = rows.findLast(row => row.indicator === 'tfr' && row.value !== null);
  return !tfr ? '' : `The births of ${counted(tfr.months, 'month')} put the TFR of ${tfr.year} at ${fixed(tfr.value, 2)}`
    + ` (${levelText()} interval: ${fixed(tfr.lower, 2)} to ${fixed(tfr.upper, 2)}).${caveat({ x: tfr.year, y: tfr.value, flags: tfr.flags })}`;
}

/** @param {(name: string) => (Point & {y: number})[]} known */
function adjustmentSentence(known) {
  const pf = known('pf').at(-1);
  if (!pf) {
    const bf = known('tfr_bf').at(-1);
    const tfr = known('tfr').find(point => point.x === bf?.x);
    return bf && tfr ? `Bongaarts and Feeney’s adjusted TFR was ${fixed(bf.y, 2)} in ${bf.x}, against a TFR of ${fixed(tfr.y, 2)}.${caveat(bf, tfr)}` : '';
  }

  const effect = known('tempo_effect').find(point => point.x === pf.x);
  const size = effect && fixed(100 * Math.abs(effect.y), 0);
  const cause = !effect ? '' : size === '0' ? ' The timing of births hardly moved that year’s TFR.'
    : effect.y > 0 ? ` Later births lowered that year’s TFR by ${size}%.` : ` Earlier births raised that year’s TFR by ${size}%.`;
  return `Without tempo and parity effects, fertility (PF) was ${fixed(pf.y, 2)} in ${pf.x}.${cause}${caveat(pf, effect)}`;
}

/** The last finished cohort, and the one that was 30 in the base year. @param {Series[]} totals */
function cohortSentence(totals) {
  const by = (/** @type {string} */ method) => totals.find(series => series.method === method);
  const done = withValues(pointsOf(by('observed'))).findLast(point => !point.flags.includes('partial_history'));
  const projection = by('best') ?? by('stops') ?? by('freeze');
  const young = withValues(pointsOf(projection)).find(point => point.x === (projection?.base_year ?? 0) - 30 && !point.flags.includes('partial_history'));
  const condition = { best: '', stops: ' if postponement stops' }[projection?.method ?? ''] ?? ` if the rates of ${projection?.base_year} last`;
  return [
    done && `Women born in ${done.x} had ${fixed(done.y, 2)} children on average.`,
    young && `${done ? 'Those' : 'Women'} born in ${young.x} are projected to have ${fixed(young.y, 2)}${done ? '' : ' children'}`
      + `${young.lower == null ? '' : ` (${levelText()} interval: ${fixed(young.lower, 2)} to ${fixed(young.upper, 2)})`}${condition}.`,
  ].filter(Boolean).join(' ') + caveat(done, young);
}
