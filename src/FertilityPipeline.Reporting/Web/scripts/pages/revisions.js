// @ts-check
// What moved between two releases, and why.

/** In the order in which they are applied. @type {() => Map<string, {name: string, colour: string}>} */
const causes = () => new Map([
  ['input', { name: 'Revised input', colour: COLOUR.blue }],
  ['years', { name: 'Years added or dropped', colour: COLOUR.orange }],
  ['settings', { name: 'Changed settings', colour: COLOUR.green }],
  ['method', { name: 'Changed method', colour: COLOUR.purple }],
]);

/** @param {string} cause */
function causeName(cause) {
  return causes().get(cause)?.name ?? cause;
}

/** @template {{cause: string}} Row @returns {Column<Row>} */
function causeColumn() {
  return textColumn('Cause', row => causeName(row.cause));
}

/** @template {{revised: number, added: number, withdrawn: number}} Row @returns {Column<Row>[]} */
function countColumns() {
  return [numberColumn('Figures revised', row => row.revised, 0), numberColumn('Added', row => row.added, 0), numberColumn('Withdrawn', row => row.withdrawn, 0)];
}

async function revisionsPage() {
  const data = await load('revisions');
  const places = byCode(data('places'));
  const placeOf = (/** @type {string} */ code) => places.get(code) ?? { code, name: code, id: '' };
  const [old, now] = pageRelease().compares.map(releaseText);
  const totals = [...causes().keys()].flatMap(cause => {
    const own = data('totals').filter(row => row.cause === cause);
    const sum = (/** @type {'revised' | 'added' | 'withdrawn'} */ count) => sumOf(own.map(row => row[count]));
    return own.length > 0 ? [{ cause, revised: sum('revised'), added: sum('added'), withdrawn: sum('withdrawn') }] : [];
  });
  return [
    pageHeading('What was revised, and why', `From release ${old} to release ${now}. `, totals.length > 0 ? 'Each change is split by cause, and the parts add up to it.' : 'No figure differs.'),
    section('What differs between them', data('causes').length > 0 && causeList(data('causes'), placeOf)),
    section('By indicator', totals.length > 0 && revisionsByIndicator(data, placeOf)),
    section('All figures', totals.length > 0 && card(
      sortableTable('totals', 'Revised figures by cause', [causeColumn(), ...countColumns()], totals),
      noteNode('A projection from a new base year counts as added, and one whose base year is no longer kept as withdrawn.'))),
  ];
}

/** A change that many populations share is listed once. @param {Lists['causes'][]} notes @param {(code: string) => Place} placeOf */
function causeList(notes, placeOf) {
  /** @type {Map<string, {cause: string, description: string, places: Place[]}>} */
  const rows = new Map();
  for (const { country, cause, description } of notes) {
    const row = rows.get(cause + description) ?? { cause, description, places: [] };
    row.places.push(placeOf(country));
    rows.set(cause + description, row);
  }
  const inOrder = [...causes().keys()];
  const sorted = [...rows.values()].sort((a, b) => inOrder.indexOf(a.cause) - inOrder.indexOf(b.cause));
  return card(definitions(sorted.map(row => [
    causeName(row.cause), `${row.description} `, h('small', {}, ...withCommas(inTree(row.places).map(each => nameNode(each.place.name)))),
  ])));
}

/** It opens on the population with the largest change. @param {Data} data @param {(code: string) => Place} placeOf */
function revisionsByIndicator(data, placeOf) {
  const terms = site('indicators').filter(term => data('totals').some(row => row.table === term.table && row.indicator === term.name));
  const first = terms.find(term => term.name === 'pf') ?? terms.find(term => term.name === 'tfr');
  const [indicator, country] = [choice('indicator', 'Indicator', terms.map(term => [term.key, optionText(term)]), first?.key), choice('country', 'Population')];
  return controlled([indicator, country], async () => {
    const term = terms.filter(each => each.key === indicator.value)[0];
    const rows = (await load(`revisions-${term.key}`))('summary').toSorted((a, b) => Math.abs(b.largest_change ?? 0) - Math.abs(a.largest_change ?? 0));
    const drawn = distinct(rows.map(row => row.country)).filter(code => data('drawn').includes(code));
    country.offer(placeOptions(drawn.map(placeOf)), drawn[0]);
    const place = placeOf(country.value);
    const all = drawn.length > 0 ? (await load(`revised-${place.id}`))(term.table === 'cohort' ? 'cohort' : 'period') : [];
    const own = all.filter(series => series.indicator === term.name);
    return [
      own.length > 0 && revisionFigures(term, place, own),
      card(
        sortableTable('summary', 'The largest changes', [
          textColumn('Population', row => qualified(placeOf(row.country).name, term, placeOf(row.country))),
          causeColumn(),
          { heading: 'Largest change', value: row => row.largest_change && Math.abs(row.largest_change), show: row => precise(row.largest_change) },
          { heading: term.table === 'cohort' ? 'Its cohort' : 'Its year', value: row => row.cohort ?? row.year },
          { heading: 'Its order', value: row => row.order || null },
          { heading: 'Mean size', value: row => row.mean_abs_change, show: row => precise(row.mean_abs_change) },
          ...countColumns(),
        ], rows),
        noteNode(`Unit: ${term.unit}. All birth orders${term.table === 'cohort' ? ', methods and base years' : ''} count.`)),
    ];
  });
}

/** @param {Term} term @param {Place} place @param {Series[]} all One indicator's, by cause. */
function revisionFigures(term, place, all) {
  const isCohort = term.table === 'cohort';
  const [order, method] = [choice('order', 'Birth order', orderOptions(all)), choice('method', 'Method')];
  return controlled([order, method], () => {
    const ofOrder = all.filter(series => series.order === order.value);
    method.offer(isCohort ? methodsOf(ofOrder).map(({ key, style }) => [key, style.name]) : []);
    const own = ofOrder.filter(series => !isCohort || series.method === method.value);
    const baseYear = isCohort ? own[0].year : null;
    const [along, base] = [isCohort ? 'Cohort' : 'Year', baseYear ? ` Projected from ${baseYear}.` : ''];
    const [old, now] = pageRelease().compares.map(releaseText);
    const facts = {
      place, baseYear, order: order.value, method: method.label, indicator: qualified(termWords(term), term, place), setting: `those of release ${old} and of release ${now}`,
      subject: present([term.label, orderLabel(order.value), method.label]).join(' · '),
    };

    // Each cause's row repeats the old and the new figure. Only the new one's flags were kept.
    const unflagged = (/** @type {Point[]} */ points) => points.map(point => ({ ...point, flags: '' }));
    const figures = (/** @type {string} */ column) => [...new Map(own.flatMap(series => withValues(pointsOf(series, column))).map(point => [point.x, point])).values()].sort((a, b) => a.x - b.x);
    const changes = linePlot(along, term.unit, [...causes()].map(([cause, style]) => (
      { ...style, isBar: true, points: unflagged(withValues(pointsOf(own.find(series => series.cause === cause), 'change'))) })), { zeroLine: true });
    const sides = linePlot(along, term.unit, [
      { name: 'Before', topic: 'before', colour: COLOUR.grey, points: unflagged(figures('old')), about: `Before is release ${old}.` },
      { name: 'After', topic: 'after', colour: COLOUR.red, isBold: true, points: figures('new'), about: `After is release ${now}.` },
    ]);
    return [sideBySide(
      changes.lines.length > 0 && figure('by-cause', [], () => ({ ...facts, title: 'The change, by cause', note: `A figure that was added or withdrawn has no bar.${base}`, plot: changes })),
      figure('before-and-after', [], () => ({ ...facts, title: topicsTitle, note: `Only the figures that differ are drawn.${base}`, plot: sides })))];
  });
}
