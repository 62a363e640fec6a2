// @ts-check
// What moved between two releases, and why.

/** In the order in which they are applied. @type {() => Map<string, {name: string, colour: string}>} */
const causes = () => new Map([
  ['input', { name: 'Revised input', colour: COLOUR.blue }], ['years', { name: 'Added years', colour: COLOUR.orange }],
  ['settings', { name: 'Changed settings', colour: COLOUR.green }], ['method', { name: 'Changed method', colour: COLOUR.purple }],
]);

/** @template {{cause: string}} Row @returns {Column<Row>} */
function causeColumn() {
  return { heading: 'Cause', isText: true, value: row => causes().get(row.cause)?.name ?? row.cause };
}

async function revisionsPage() {
  const data = await load('revisions');
  const [old, now] = pageRelease().compares ?? [];
  const totals = [...causes().keys()].flatMap(cause => {
    const own = data('totals').filter(row => row.cause === cause);
    const sum = (/** @type {'revised' | 'added' | 'withdrawn'} */ count) => own.reduce((total, row) => total + row[count], 0);
    return own.length > 0 ? [{ cause, revised: sum('revised'), added: sum('added'), withdrawn: sum('withdrawn') }] : [];
  });
  return [
    pageHeading('What was revised, and why', `From release ${old} to release ${now}. `, totals.length > 0 ? 'Each change is split by cause, and the parts add up to it.' : 'No figure differs.'),
    totals.length > 0 && h('div', { className: 'card' }, sortableTable([causeColumn(), ...countColumns()], totals),
      h('p', { className: 'note' }, 'A projection from a new base year counts as added, and one whose base year is no longer kept as withdrawn.')),
    section('By indicator', totals.length > 0 && revisionsByIndicator(data)),
    section('What changed', data('causes').length > 0 && causesTable(data('causes'))),
  ];
}

/** A change that many countries share is listed once. @param {Lists['causes'][]} notes */
function causesTable(notes) {
  /** @type {Map<string, {cause: string, description: string, codes: string[]}>} */
  const rows = new Map();
  for (const { country, cause, description } of notes) {
    const row = rows.get(cause + description) ?? { cause, description, codes: [] };
    row.codes.push(country);
    rows.set(cause + description, row);
  }
  return h('div', { className: 'card' }, sortableTable([
    causeColumn(),
    { heading: 'Change', isText: true, value: row => row.description },
    { heading: 'Countries', isText: true, value: row => row.codes[0], show: row => h('span', {}, ...row.codes.flatMap((code, i) => [i > 0 && ', ', nameNode(code)])) },
  ], [...rows.values()]));
}

/** @template {{revised: number, added: number, withdrawn: number}} Row @returns {Column<Row>[]} */
function countColumns() {
  return [numberColumn('Figures revised', row => row.revised, 0), numberColumn('Added', row => row.added, 0), numberColumn('Withdrawn', row => row.withdrawn, 0)];
}

/** The country with the largest change comes first. @param {Data} data */
function revisionsByIndicator(data) {
  const terms = site('indicators').filter(term => data('totals').some(row => row.table === term.table && row.indicator === term.name));
  const first = terms.find(term => term.name === 'pf') ?? terms.find(term => term.name === 'tfr');
  const indicator = choice('Indicator', terms.map(term => [term.key, termText(term)]), first?.key);
  const country = choice('Country');
  const ids = new Map(data('places').map(place => [place.code, place.id]));
  return controlled([indicator, country], async () => {
    const term = /** @type {Term} */ (terms.find(each => each.key === indicator.value));
    const rows = (await load(`revisions-${term.key}`))('summary').toSorted((a, b) => Math.abs(b.largest_change ?? 0) - Math.abs(a.largest_change ?? 0));
    country.offer(distinct(rows.map(row => row.country)).filter(code => ids.has(code)));
    country.element.hidden = !ids.has(country.value);
    const all = ids.has(country.value) ? (await load(`revised-${ids.get(country.value)}`))(term.table === 'cohort' ? 'cohort' : 'period') : [];
    const own = all.filter(series => series.indicator === term.name);
    return [
      own.length > 0 && revisionFigures(term, country.value, own),
      h('div', { className: 'card' }, sortableTable([
        { heading: 'Country', isText: true, value: row => row.country, show: row => nameNode(row.country) },
        causeColumn(),
        { heading: 'Largest change', value: row => row.largest_change && Math.abs(row.largest_change), show: row => precise(row.largest_change) },
        { heading: term.table === 'cohort' ? 'Its cohort' : 'Its year', value: row => row.cohort ?? row.year },
        { heading: 'Its order', value: row => row.order || null },
        { heading: 'Mean size', value: row => row.mean_abs_change, show: row => precise(row.mean_abs_change) },
        ...countColumns(),
      ], rows), h('p', { className: 'note' }, `Unit: ${term.unit}. All birth orders${term.table === 'cohort' ? ', methods and base years' : ''} count.`)),
    ];
  });
}

/** @param {Term} term @param {string} code @param {Series[]} all One indicator's, by cause. */
function revisionFigures(term, code, all) {
  const isCohort = term.table === 'cohort';
  const [order, method] = [choice('Birth order', orderOptions(all)), choice('Method')];
  return controlled(isCohort ? [order, method] : [order], async () => {
    const ofOrder = all.filter(series => series.order === order.value);
    method.offer(isCohort ? methodsOf(ofOrder).map(([name, style]) => [name, style.name]) : []);
    const own = ofOrder.filter(series => !isCohort || series.method === method.value);
    const subject = () => [code, term.name, orderLabel(order.value), method.value].filter(Boolean).join(' · ');
    const along = isCohort ? 'Cohort' : 'Year';
    const base = isCohort && own[0].year ? ` Projected from ${own[0].year}.` : '';

    // Each cause's row repeats the old and the new figure. Only the new one's flags were kept.
    const figures = (/** @type {string} */ column) => [...new Map(own.flatMap(series => withValues(pointsOf(series, column))).map(point => [point.x, point])).values()].sort((a, b) => a.x - b.x);
    return [sideBySide(
      figure({
        title: 'The change, by cause',
        subject,
        note: `A figure that was added or withdrawn has no bar.${base}`,
        plot: () => linePlot(along, term.unit, [...causes()].map(([cause, style]) => (
          { ...style, isBar: true, points: withValues(pointsOf(own.find(series => series.cause === cause), 'change')).map(point => ({ ...point, flags: '' })) })), { zeroLine: true }),
      }),
      figure({
        title: 'Before and after',
        subject,
        note: `Only the figures that differ are drawn.${base}`,
        plot: () => linePlot(along, term.unit, [
          { name: 'Before', colour: COLOUR.grey, points: figures('old').map(point => ({ ...point, flags: '' })) },
          { name: 'After', colour: COLOUR.red, isBold: true, points: figures('new') },
        ]),
      }))];
  });
}
