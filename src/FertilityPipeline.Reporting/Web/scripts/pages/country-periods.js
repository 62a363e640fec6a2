// @ts-check
// A country's period indicators, year by year.

/** A cohort has been seen to its end in the year in which it turns this old. */
const COMPLETE_AGE = 50;

/** @param {Place} place @param {Series[]} period @param {Series[]} shifted */
function totalsFigure(place, period, shifted) {
  const tfrs = period.filter(series => series.indicator === 'tfr');
  const [order, since] = [choice('totals.order', 'Birth order', orderOptions(tfrs)), choice('totals.since', 'From')];
  return figure('totals', [order, since], () => {
    const own = (/** @type {string} */ name) => seriesOf(period, name, order.value);
    since.offer(...sinceOptions(spanOf(present([own('tfr')]))));
    const startsHidden = Boolean(own('pf'));

    /** @type {(name: string, topic: string, style: LineStyle) => Line} */
    const line = (name, topic, style) => {
      const term = termOf('period', name);
      const about = name === 'pf' ? 'PF, the period fertility index, is free of tempo effects and of the women’s parities.' : `${term.label}: ${term.definition}.`;
      return { ...lineOf(term, own(name), place), ...style, topic, about: name === 'tfr' ? '' : about };
    };
    const adjusted = 'adjusted fertility';
    const lines = [
      line('tfr', 'the TFR', { colour: COLOUR.black, isBold: true }),
      line('pf', adjusted, { colour: COLOUR.red, isBold: true }),
      line('tfr_ko', adjusted, { colour: COLOUR.blue }),
      ...shiftedCohorts(shifted.find(series => series.order === order.value), own('tfr')),
      line('tfr_bf', adjusted, { colour: COLOUR.purple, startsHidden }),
      line('tfr_kp', adjusted, { colour: COLOUR.sky, startsHidden }),
      line('tfr_p_star', adjusted, { colour: COLOUR.orange, startsHidden: true }),
      line('patfr', 'fertility by parity', { colour: COLOUR.black, dash: 'dotted', startsHidden: true }),
      line('patfr_sobotka', adjusted, { colour: COLOUR.red, dash: 'dotted', startsHidden: true }),
      line('com_tfr', adjusted, { colour: COLOUR.blue, dash: 'dotted', startsHidden: true }),
    ];
    return {
      title: topicsTitle,
      subject: orderLabel(order.value),
      place,
      order: order.value,
      plot: linePlot('Year', 'births per woman', lines.map(each => ({ ...each, points: pointsSince(each.points, since) }))),
    };
  });
}

/**
 * The table completes a cohort at the last rates before the end of the data, or before a gap. Those are a line of their own.
 * @param {Series | undefined} shifted @param {Series | undefined} tfr @returns {Line[]}
 */
function shiftedCohorts(shifted, tfr) {
  const years = new Set(withValues(pointsOf(tfr)).map(point => point.x));
  /** @type {(year: number) => number} */
  const lastSeen = year => (years.has(year + 1) ? lastSeen(year + 1) : year);
  const births = pointsOf(shifted, 'cohort');
  const cohorts = withValues(pointsOf(shifted, 'ccf').map((point, i) => ({ ...point, note: `born ${births[i].y}` })));
  const isComplete = (/** @type {Point} */ point) => Number(births[point.x - births[0].x].y) + COMPLETE_AGE <= lastSeen(point.x);
  const projected = cohorts.filter(point => !isComplete(point));
  const common = { colour: COLOUR.green, isBold: true, topic: 'the cohorts' };
  const where = 'drawn at the year in which the cohort reached the mean age at birth';
  return [
    { ...common, name: 'Cohorts, completed', dash: 'dashed', points: cohorts.filter(isComplete), indicator: 'Completed fertility of cohorts', about: `Completed fertility is ${where}.` },
    {
      ...common, name: 'Cohorts, partly projected', dash: 'dotted', points: projected, indicator: 'Completed fertility of cohorts, partly projected', method: methodLabel('freeze'),
      baseYear: distinct(projected.map(point => lastSeen(point.x))).length === 1 ? lastSeen(projected[0].x) : null,
      about: `A partly projected cohort was not seen to age ${COMPLETE_AGE}: up to a tenth of its births are taken at the last known rates.`,
    },
  ];
}

/** @param {Place} place @param {Series[]} period @param {Term} term @returns {Line[]} */
function linesByOrder(place, period, term) {
  const own = period.filter(series => series.indicator === term.name);
  return ordersOf(own).map(order => ({
    ...lineOf(term, seriesOf(own, term.name, order), place),
    name: own.length === 1 && order === 'all' ? term.label : orderLabel(order),
    ...(order === 'all' ? { colour: COLOUR.black, isBold: true } : styleOf(parseInt(order, 10) - 1)),
  }));
}

/** @param {Place} place @param {Series[]} period @param {string} indicator @param {string} title @param {string} note */
function paceFigure(place, period, indicator, title, note) {
  const term = termOf('period', indicator);
  return figure(indicator, [], () => ({ title, note: `${note} ${term.citation}.`, place, plot: linePlot('Year', term.unit, linesByOrder(place, period, term), { zeroLine: true }) }));
}

/**
 * @param {Place} place @param {Series[]} period @param {string} title
 * @param {[indicator: string, name: string, about?: string][]} measures Of one unit.
 */
function eventFigure(place, period, title, measures) {
  const first = termOf('period', measures[0][0]);
  const lines = measures.map(([indicator, name, about], i) => (
    { ...lineOf(termOf('period', indicator), seriesOf(period, indicator), place), ...(i === 0 ? { colour: COLOUR.black } : styleOf(i)), name, about }));
  const since = choice(`${first.name}.since`, 'From', ...sinceOptions(spanOf(present(measures.map(([indicator]) => seriesOf(period, indicator))))));
  return seriesOf(period, first.name) && figure(first.name, [since], () => ({
    title: qualified(title, first, place),
    note: 'After Bongaarts and Feeney 2005.',
    place,
    plot: linePlot('Year', first.unit, lines.map(line => ({ ...line, points: pointsSince(line.points, since) }))),
  }));
}

const ADJUSTED_LIFE = 'Adjusted life expectancy takes the tempo effect out of the death rates from age 30.';

/** @param {Place} place @param {Series[]} period */
function deathFigures(place, period) {
  return sideBySide(
    eventFigure(place, period, 'Life expectancy at birth', [['e0', 'Life expectancy'], ['e0_star', 'Adjusted life expectancy', ADJUSTED_LIFE]]),
    eventFigure(place, period, 'Length of life with no deaths under 30', [
      ['e0_adult', 'Life expectancy'],
      ['e0_adult_star', 'Adjusted life expectancy', ADJUSTED_LIFE],
      ['mad', 'Mean age at death', 'The mean age at death is that of the year’s deaths if all cohorts had been of one size.'],
      ['cal', 'Average length of life', 'The average length of life adds up the shares of all cohorts that are still alive.'],
    ]));
}

/** @param {Place} place @param {Series[]} period */
function marriageFigure(place, period) {
  return eventFigure(place, period, 'The total first marriage rate', [
    ['tfmr', 'Observed', 'The observed total adds up the year’s first marriages per person of each age, and can pass 1.'],
    ['tfmr_star', 'Adjusted', 'The adjusted total takes out the effect of a changing mean age. It is not smoothed.'],
  ]);
}

/** Ortega and Kohler 2002, eq. 15: B = G(1 − r)(1 + d)PF, and (1 + d)PF is tfr_ko. @param {Place} place @param {Series[]} period */
function birthsFigure(place, period) {
  const term = termOf('period', 'births');
  const sizes = new Map(pointsOf(seriesOf(period, 'generation_size')).map(point => [point.x, point]));

  /** @type {(rate: string, name: string, colour: string) => Line} */
  const birthsAt = (rate, name, colour) => ({
    name,
    colour,
    indicator: qualified(`Births ${name.toLowerCase()}`, term, place),
    about: `${name}: ${labelOf(rate)} times the size of a generation.`,
    points: pointsOf(seriesOf(period, rate)).map(({ x, y, flags }) => {
      const size = sizes.get(x);
      return { x, y: y === null || size?.y == null ? null : Math.round(y * size.y), flags: flagNames([flags, size?.flags ?? '']).join(';') };
    }),
  });
  const counterfactuals = [birthsAt('tfr_ko', 'Without tempo effects', COLOUR.blue), birthsAt('pf', 'Without tempo or parity effects', COLOUR.red)];
  const [first, last] = extent(counterfactuals.flatMap(line => withValues(line.points).map(point => point.x)));
  const actual = lineOf(term, seriesOf(period, 'births'), place);
  const observed = {
    ...actual, name: place.isFromHistories ? 'Counted in the histories' : 'Observed', colour: COLOUR.black, isBold: true,
    points: actual.points.filter(point => point.x >= first && point.x <= last),
  };
  const title = qualified('Births', term, place);
  return figure('births', [], () => ({
    title: lines => (lines.some(line => line.about) ? `${title}, and what they would have been` : title),
    note: place.isFromHistories ? definitionText(term, place) : '',
    place,
    plot: linePlot('Year', qualified('births', term, place), [observed, ...counterfactuals]),
  }));
}

/** @param {Place} place @param {Series[]} period */
function effectsFigure(place, period) {
  const percent = (/** @type {string} */ name, /** @type {number} */ sign) => scaled(pointsOf(seriesOf(period, name)), sign * 100);
  return figure('effects', [], () => ({
    title: lines => `${topicsTitle(lines)} on the TFR`,
    place,
    plot: linePlot('Year', 'per cent', [
      {
        name: 'From timing', topic: 'the effect of timing', colour: COLOUR.blue, isBar: true, points: percent('tempo_effect', -1),
        indicator: 'Tempo effect on the TFR, with its sign reversed', about: 'Timing lowers the TFR while births are put off: its bar is the tempo effect, with the sign reversed.',
      },
      {
        name: 'From parities', topic: 'the effect of parities', colour: COLOUR.green, isBar: true, points: percent('parity_effect', 1),
        indicator: 'Parity effect on the TFR', about: 'The parity effect is above zero while many women are at the parities that have the most births.',
      },
    ], { zeroLine: true }),
  }));
}

/** @param {Place} place @param {Series[]} period */
function anyIndicatorFigure(place, period) {
  const [indicator, since] = [choice('any.indicator', 'Indicator', indicatorOptions('period', period), 'mab'), choice('any.since', 'From')];
  return figure('any', [indicator, since], () => {
    const term = termOf('period', indicator.value);
    since.offer(...sinceOptions(spanOf(period.filter(series => series.indicator === term.name))));
    const lines = linesByOrder(place, period, term).map(line => ({ ...line, points: pointsSince(line.points, since) }));
    return { title: qualified(term.label, term, place), note: definitionText(term, place), place, plot: linePlot('Year', term.unit, lines) };
  });
}
