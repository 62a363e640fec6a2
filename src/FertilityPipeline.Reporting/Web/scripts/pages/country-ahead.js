// @ts-check
// A country's years after its last annual data: the nowcast, a projection, and how that method has done.

/** The observed years that are drawn before the projected ones. */
const YEARS_BEHIND = 20;

/** @param {Place} place @param {Nowcast[]} all */
function nowcastSection(place, all) {
  const years = distinct(all.map(row => row.year));
  const rowOf = (/** @type {number} */ year, /** @type {string} */ indicator) => all.find(row => row.year === year && row.indicator === indicator);

  /** @type {(heading: string, indicator: string, decimals: number) => Column<number>[]} */
  const columns = (heading, indicator, decimals) => [
    { heading, value: year => rowOf(year, indicator)?.value ?? null, show: year => h('span', {}, fixed(rowOf(year, indicator)?.value, decimals), flagMark(rowOf(year, indicator)?.flags ?? '')) },
    {
      heading: `${heading}, ${levelText(place)} interval`,
      value: year => rowOf(year, indicator)?.lower ?? null,
      show(year) {
        const row = rowOf(year, indicator);
        return row?.lower == null ? '–' : `${fixed(row.lower, decimals)} to ${fixed(row.upper, decimals)}`;
      },
    },
  ];
  const tfr = all.findLast(row => row.indicator === 'tfr' && row.value !== null);
  return section('The latest years, from monthly births',
    tfr && sentenceList([`The births of ${counted(tfr.months, 'month')} put the TFR of ${tfr.year} at ${fixed(tfr.value, 2)}${intervalText(place, tfr, 2)}.${caveat(tfr)}`]),
    years.length > 0 && card(
      sortableTable('nowcast', 'Estimates from monthly births', [
        { heading: 'Year', isText: true, value: year => year },
        numberColumn('Months counted', year => rowOf(year, 'tfr')?.months, 0), ...columns('TFR', 'tfr', 2), ...columns('Births', 'births', 0),
      ], years),
      flagKey(flagNames(all.map(row => row.flags)))));
}

/** @param {Place} place @param {Data} data */
function aheadSection(place, data) {
  const methods = methodsOf(data('projection').filter(series => series.indicator === 'tfr'));
  const method = choice('method', 'Method', methods.map(({ key, style }) => [key, style.name]));
  return section('The years ahead', methods.length > 0 && controlled([method], async () => {
    const [tfr, births] = ['tfr', 'births'].map(name => data('projection').find(series => series.indicator === name && series.method === method.value));
    const meaning = site('methods').find(each => each.name === method.value)?.meaning;
    const record = await trackRecord(place, method.value, pointsOf(tfr));
    return [
      meaning && h('p', { className: 'note meaning' }, `${meaning}.`),
      sentenceList([aheadSentence(place, tfr, data('nowcast'), 'the TFR', 2), aheadSentence(place, births, data('nowcast'), 'the births', 0)]),
      sideBySide(tfr && aheadFigure(place, data, tfr), births && aheadFigure(place, data, births)),
      card(h('h3', {}, 'How this method has done'), ...record),
    ];
  }));
}

/**
 * Five years past the last one that has counts, annual or monthly, or as far as it goes.
 * @param {Place} place @param {Series | undefined} series @param {Nowcast[]} nowcast @param {string} what @param {number} decimals
 */
function aheadSentence(place, series, nowcast, what, decimals) {
  const known = Math.max(Number(series?.base_year), ...nowcast.map(row => row.year));
  const point = withValues(pointsOf(series)).findLast(each => each.x > known && each.x <= known + 5);
  return series && point
    && `Projected from ${series.base_year}, “${methodLabel(series.method)}” puts ${what} of ${point.x} at ${fixed(point.y, decimals)}${intervalText(place, point, decimals)}.${caveat(point)}`;
}

/** @param {Place} place @param {Data} data @param {Series} series */
function aheadFigure(place, data, series) {
  const term = termOf('period', series.indicator);
  const observed = lineOf(term, seriesOf(data('period'), term.name), place);
  const monthly = data('nowcast').filter(row => row.indicator === term.name).map(row => ({ ...row, x: row.year, y: row.value, note: `${counted(row.months, 'month')} counted` }));
  const method = methodLabel(series.method);
  const about = `Projected from ${series.base_year}${term.name === 'births' ? ', for as long as the number of women can be told, which is taken as known' : ''}.`;

  /** @type {Line[]} */
  const lines = [
    {
      ...observed, name: qualified('Observed', term, place), colour: COLOUR.black, isBold: true,
      points: observed.points.filter(point => point.x > Number(series.base_year) - YEARS_BEHIND),
    },
    { name: method, colour: COLOUR.red, isBold: true, points: pointsOf(series), method, baseYear: series.base_year, about },
    { name: methodLabel('nowcast'), colour: COLOUR.blue, isDots: true, points: monthly, method: methodLabel('nowcast') },
  ];
  return figure(`${term.name}-ahead`, [], () => ({
    title: term.name === 'tfr' ? 'The TFR' : 'Births',
    subject: `${method}, from ${series.base_year}`,
    place,
    indicator: termWords(term),
    order: 'all',
    plot: linePlot('Year', term.unit, lines, { height: 280 }),
  }));
}

/** The backtest's scores from the latest base years: the population's own, or else the pool's. @param {Place} place @param {string} method @param {Point[]} projected */
async function trackRecord(place, method, projected) {
  const release = site('releases').find(each => each.kind === 'backtest');
  if (!release) return [h('p', {}, 'This report has no backtest, so nothing in it shows how far the projection can be trusted.')];

  const backtest = await load('backtest');
  const [design] = backtest('design');
  const scoresOf = async (/** @type {string} */ code) => {
    const scored = backtest('places').find(each => each.code === code && !each.absence);
    return scored ? (await load(`backtest-${scored.id}`))('period_accuracy').filter(row => row.method === method && holdsUnder(row, design.usual)) : [];
  };
  const [own, pooled] = await Promise.all([scoresOf(place.code), scoresOf('')]);
  const rows = inLatestEras(own.length > 0 ? own : pooled);
  if (rows.length === 0) return [h('p', {}, 'The backtest has no scores of this method.')];

  const inPool = (/** @type {PeriodAccuracy} */ row) => pooled.find(each => each.era === row.era && isSameTarget(each, row));
  const where = own.length > 0 ? `In ${place.name}` : `${place.name} was not scored. In the populations that were`;
  const knowsMore = design.months === 0 && projected.some(point => point.flags.includes('nowcast'));
  return [
    release.isOfOtherData && h('p', { className: 'banner' }, otherDataText(release)),
    h('p', {}, verdictOf(where, rows.filter(row => row.indicator === 'tfr' && row.ratio !== null), release)),
    sortableTable('record', 'Scores from the latest base years', present([
      textColumn('Figure', row => labelOf(row.indicator)),
      numberColumn('Years ahead', row => row.horizon, 0),
      { heading: 'Base years', value: row => row.era },
      numberColumn('Cases', row => row.n, 0),
      numberColumn('Error, %', row => row.error_pct, 1),
      numberColumn('Ratio to the last value', row => row.ratio, 2),
      own.length > 0 && numberColumn('Ratio, all pooled', row => inPool(row)?.ratio, 2),
      rows.some(row => row.coverage !== null) && coverageColumn(release),
    ]), rows),
    noteNode('A ratio under 1 is a smaller error than that of repeating the base year’s figure. ',
      knowsMore && 'These scores are of projections that knew no monthly births, and the one above does. ',
      rows.some(row => !isOfAnySetting(row)) && `They are those of the setting ${design.usual}. `,
      FITTED_METHODS.includes(method) && `${originOfConstants(design, backtest('places'))} `,
      h('a', { href: addressOf('backtest', own.length > 0 ? { country: place.code } : {}) }, 'The backtest'), `, release ${releaseText(release)}, has all eras.`),
  ];
}

/** @param {string} where @param {PeriodAccuracy[]} scores Of the TFR, one for each horizon. @param {Release} backtest */
function verdictOf(where, scores, backtest) {
  if (scores.length === 0) return '';
  const [better, others] = [scores.filter(row => Number(row.ratio) < 1), scores.filter(row => Number(row.ratio) >= 1)];
  const verdicts = present([better.length > 0 && `better ${horizonsText(better)}`, others.length > 0 && `no better ${horizonsText(others)}`]);
  const [least, most] = extent(scores.map(row => Number(row.error_pct))).map(error => fixed(error, 1));
  const [lowest, highest] = extent(scores.flatMap(row => row.coverage ?? [])).map(share => fixed(100 * share, 0));
  const held = scores.some(row => row.coverage !== null)
    ? `, and its ${levelText(undefined, backtest)} intervals held ${lowest === highest ? lowest : `${lowest} to ${highest}`}% of the outcomes` : '';
  return `${where}, from the latest base years that can be scored, its TFR was off by ${least === most ? least : `${least} to ${most}`}%${held}. `
    + (scores[0].method === 'freeze' ? '' : `Against repeating the last known TFR, it did ${verdicts.join(', and ')}.`);
}
