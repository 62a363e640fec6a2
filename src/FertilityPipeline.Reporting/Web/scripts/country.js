// @ts-check
// A country's page. A figure appears only where the country has its data.

async function countryPage() {
  const country = /** @type {Country} */ (site('countries').find(each => each.id === document.body.dataset.id));
  const data = await load(`country-${country.id}`);
  const period = data('period');
  const has = (/** @type {string} */ name) => period.some(series => series.indicator === name && series.values.value);
  const failure = country.status === 'stale' ? 'This country’s data failed, so these figures come from its last good observations.' : 'This country’s data failed, so it has no figures.';
  return [
    pageHeading(nameNode(country.code)),
    country.status && h('div', { className: 'banner' }, failure, h('ul', {}, ...data('failures').map(message => h('li', {}, message)))),
    h('ul', { className: 'sentences' }, ...sentences(period, data('cohort'), data('nowcast')).map(text => h('li', {}, text))),
    has('tfr') && totalsFigure(period, data('shifted')),
    section('The pace of postponement', sideBySide(
      has('gamma') && byOrderFigure(period, 'gamma', 'γ: the rise in the mean age', 'Above zero, births are being put off.'),
      has('delta') && byOrderFigure(period, 'delta', 'δ: the widening of the schedule', 'Above zero, the ages at birth are spreading out.'))),
    section('What made the births', has('parity_effect') && sideBySide(has('generation_size') && birthsFigure(period), effectsFigure(period))),
    section('Ages', data('schedules').length > 0 && sideBySide(scheduleFigure(data('schedules')), lexisFigure(data('schedules')))),
    section('Cohorts', data('cohort').length > 0 && cohortFigure(data('cohort'))),
    section('Deaths and first marriages', sideBySide(
      has('e0') && totalsOf(period, 'Life expectancy at birth', ['e0', 'e0_star']),
      has('e0_adult') && totalsOf(period, 'With no deaths under 30', ['e0_adult', 'e0_adult_star', 'mad', 'cal']),
      has('tfmr') && totalsOf(period, 'First marriages', ['tfmr', 'tfmr_star']))),
    section('Any indicator', period.length > 0 && indicatorFigure(period)),
    section('Data warnings', warnings(data('quality'))),
  ];
}

/** @param {Series[]} period @param {Series[]} shifted */
function totalsFigure(period, shifted) {
  const order = choice('Birth order', orderOptions(period.filter(series => series.indicator === 'tfr')));
  const hasPf = period.some(series => series.indicator === 'pf' && series.values.value);
  /** @type {[string, Omit<Line, 'name' | 'points'>][]} */
  const measures = [
    ['tfr', { colour: COLOUR.black, isBold: true }], ['pf', { colour: COLOUR.red, isBold: true }], ['tfr_ko', { colour: COLOUR.blue }],
    ['tfr_bf', { colour: COLOUR.purple, startsHidden: hasPf }], ['tfr_kp', { colour: COLOUR.sky, startsHidden: hasPf }], ['tfr_p_star', { colour: COLOUR.orange, startsHidden: true }],
    ['patfr', { colour: COLOUR.black, dash: 'dotted', startsHidden: true }], ['patfr_sobotka', { colour: COLOUR.red, dash: 'dotted', startsHidden: true }],
    ['com_tfr', { colour: COLOUR.blue, dash: 'dotted', startsHidden: true }],
  ];
  const since = sinceChoice(period.filter(series => series.indicator === 'tfr'));
  return figure({
    title: 'The TFR, the adjusted measures and the cohorts',
    note: [
      hasPf && 'PF, the period fertility index, is free of tempo effects and of the women’s parities.',
      shifted.length > 0 && 'The cohort line is completed fertility, drawn at the year in which the cohort reached the mean age at birth.',
    ].filter(Boolean).join(' '),
    controls: [order, since],
    subject: () => orderLabel(order.value),
    plot() {
      const cohorts = shifted.find(series => series.order === order.value);
      const born = pointsOf(cohorts, 'cohort');
      const completed = withValues(pointsOf(cohorts, 'ccf').map((point, i) => ({ ...point, note: `born ${born[i].y}` })));
      const [tfr, ...adjusted] = measures.map(([name, style]) => ({ name: labelOf(name), ...style, points: pointsOf(seriesOf(period, name, order.value)) }));
      /** @type {Line[]} */
      const lines = [tfr, { name: 'Cohorts, shifted', colour: COLOUR.green, dash: 'dashed', isBold: true, points: completed }, ...adjusted];
      return linePlot('Year', 'births per woman', lines.map(line => ({ ...line, points: line.points.filter(point => point.x >= Number(since.value)) })));
    },
  });
}

/** @param {Series[]} all @param {string} indicator @returns {Line[]} */
function linesByOrder(all, indicator) {
  const own = all.filter(series => series.indicator === indicator);
  return ordersOf(own).map(order => ({
    name: own.length === 1 && order === 'all' ? labelOf(indicator) : orderLabel(order),
    ...(order === 'all' ? { colour: COLOUR.black, isBold: true } : styleOf(parseInt(order, 10) - 1)),
    points: pointsOf(seriesOf(own, indicator, order)),
  }));
}

/** @param {Series[]} period @param {string} indicator @param {string} title @param {string} note */
function byOrderFigure(period, indicator, title, note) {
  const term = termOf('period', indicator);
  return figure({ title, note: `${note} ${term.citation}.`, plot: () => linePlot('Year', term.unit, linesByOrder(period, indicator), { zeroLine: true }) });
}

/** @param {Series[]} period @param {string} title @param {string[]} names Indicators of one unit. */
function totalsOf(period, title, names) {
  const lines = names.map((name, i) => ({ name, ...(i === 0 ? { colour: COLOUR.black } : styleOf(i)), points: pointsOf(seriesOf(period, name)) }));
  const note = lines.filter(line => line.points.length > 0).map(({ name }) => `${name}: ${termOf('period', name).definition}.`).join(' ');
  return figure({ title, note, plot: () => linePlot('Year', termOf('period', names[0]).unit, lines) });
}

/** Ortega and Kohler 2002, eq. 15: B = G(1 − r)(1 + d)PF, and (1 + d)PF is tfr_ko. @param {Series[]} period */
function birthsFigure(period) {
  const sizes = new Map(pointsOf(seriesOf(period, 'generation_size')).map(point => [point.x, point]));
  const birthsAt = (/** @type {string} */ rate) => pointsOf(seriesOf(period, rate)).map(({ x, y, flags }) => {
    const size = sizes.get(x);
    return { x, y: y === null || size?.y == null ? null : Math.round(y * size.y), flags: flagNames([flags, size?.flags ?? '']).join(';') };
  });
  const years = new Set(birthsAt('pf').map(point => point.x));
  return figure({
    title: 'Births, and what they would have been',
    note: 'Births = G (1 − r) (1 + d) PF, where G is the size of a generation, r the tempo effect and d the parity effect. Ortega and Kohler 2002, eq. 12–15.',
    plot: () => linePlot('Year', 'births', [
      { name: 'Observed', colour: COLOUR.black, isBold: true, points: pointsOf(seriesOf(period, 'births')).filter(point => years.has(point.x)) },
      { name: 'Without tempo', colour: COLOUR.blue, points: birthsAt('tfr_ko') },
      { name: 'Without tempo or parity effects', colour: COLOUR.red, points: birthsAt('pf') },
    ]),
  });
}

/** @param {Series[]} period */
function effectsFigure(period) {
  return figure({
    title: 'Births gained and lost',
    note: 'Tempo takes births away while they are put off. The parity effect adds births while many women are at the parities that have the most.',
    plot: () => linePlot('Year', 'per cent', [
      { name: 'Tempo effect, −r', colour: COLOUR.orange, isBar: true, points: scaled(pointsOf(seriesOf(period, 'tempo_effect')), -100) },
      { name: 'Parity effect, d', colour: COLOUR.blue, isBar: true, points: scaled(pointsOf(seriesOf(period, 'parity_effect')), 100) },
    ], { zeroLine: true }),
  });
}

/** @param {Series[]} period */
function indicatorFigure(period) {
  const indicator = choice('Indicator', indicatorOptions('period', period), 'mab');
  return figure({
    title: 'Year by year',
    controls: [indicator],
    subject: () => indicator.value,
    note: () => definitionText(termOf('period', indicator.value)),
    plot: () => linePlot('Year', termOf('period', indicator.value).unit, linesByOrder(period, indicator.value)),
  });
}

/** What the input cannot support at all is folded away, so that it buries no warning. @param {QualityNote[]} notes */
function warnings(notes) {
  const absent = notes.filter(note => note.check === 'unsupported' && note.severity === 'info');
  const found = notes.filter(note => !absent.includes(note));
  return h('div', { className: 'card' },
    found.length > 0 ? warningsTable(found) : h('div', {}, 'The checks found nothing to report.'),
    absent.length > 0 && h('details', {}, h('summary', {}, 'Indicators that need other data'), ...absent.map(note => h('p', { className: 'note' }, note.message))));
}

/** The gravest first. @param {QualityNote[]} notes */
function warningsTable(notes) {
  const rank = (/** @type {QualityNote} */ note) => ['error', 'warning', 'info'].indexOf(note.severity);
  return sortableTable([
    { heading: 'Severity', isText: true, value: rank, show: note => h('span', { className: `badge ${note.severity}`, title: note.check }, note.severity) },
    { heading: 'Year', value: note => note.year },
    { heading: 'Finding', isText: true, value: note => note.message },
  ], notes.toSorted((a, b) => rank(a) - rank(b)));
}
