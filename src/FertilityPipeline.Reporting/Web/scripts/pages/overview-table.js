// @ts-check
// The table of all populations, in one year or each in its latest.

/** @typedef {Headlines & {cells: (Point | undefined)[], year: number | null}} HeadlineRow */

const HEADLINES = [
  { heading: 'TFR', indicator: 'tfr', decimals: 2, note: 'The TFR is in births per woman.' },
  { heading: 'PF', indicator: 'pf', decimals: 2, note: 'PF is fertility without tempo and parity effects.' },
  { heading: 'Bongaarts–Feeney', indicator: 'tfr_bf', decimals: 2 },
  { heading: 'Tempo effect, %', indicator: 'tempo_effect', decimals: 1, factor: 100, note: 'The tempo effect is the share of births that postponement takes out of the year.' },
  { heading: 'Age at first birth', indicator: 'mab', order: '1', decimals: 1 },
  { heading: 'Childless, %', indicator: 'childless', decimals: 1, factor: 100, note: 'Childlessness is that of the year’s adjusted rates, and of no real cohort.' },
  { heading: 'Life expectancy', indicator: 'e0', decimals: 1, note: 'Life expectancy is at birth, in years.' },
];

/** @param {Headlines[]} all @param {number[]} years @param {() => void} onList Told when the rows or their order change. */
function headlineTable(all, years, onList) {
  const measures = HEADLINES.filter(({ indicator, order }) => all.some(row => seriesOf(row.series, indicator, order)));
  const places = byCode(site('countries'));
  const columns = headlineColumns(measures, places);
  const year = choice('year', 'Year', [['', 'Latest'], ...years.map(String).reverse()]);
  const search = h('input', { type: 'search', name: 'find', placeholder: 'Name or code', value: chosen('find') ?? '' });
  const [body, status] = [h('div'), h('p', { className: 'empty', role: 'status' })];
  /** @type {HeadlineRow[]} */
  let rows = [];

  /** Its regions and groups come with a parent that is found. @param {Place | undefined} place @returns {boolean} */
  const isFound = place => place !== undefined && (matches(place, search.value) || isFound(places.get(place.parent ?? '')));

  function fill() {
    const wanted = Number(year.value);
    rows = all.filter(row => isFound(row.place)).map(row => {
      const cells = measures.map(({ indicator, order }) => (wanted ? pointAt(seriesOf(row.series, indicator, order), wanted) : latestPoint(seriesOf(row.series, indicator, order))));
      return { ...row, cells, year: cells.find(Boolean)?.x ?? null };
    });
    const hasOtherYears = rows.some(row => row.cells.some(cell => cell && cell.x !== row.year));
    status.textContent = rows.length > 0 ? '' : `No population matches “${search.value.trim()}”.`;
    body.replaceChildren(...present(rows.length === 0 ? [] : [
      sortableTable('table', 'Populations', columns, rows, onList),
      noteNode(present([...measures.map(measure => measure.note), hasOtherYears && 'A figure from another year than its row’s has that year before it.']).join(' ')),
      flagKey(flagNames(rows.flatMap(row => row.cells.map(cell => cell?.flags ?? '')))),
    ]));
  }

  // A word that is typed is one step of the history.
  let isTyping = false;
  search.oninput = () => {
    choose({ find: search.value || [] }, isTyping);
    isTyping = true;
    fill();
    onList();
  };
  search.onblur = () => { isTyping = false; };
  year.element.onchange = () => {
    fill();
    onList();
  };

  fill();
  return {
    element: card(h('div', { className: 'controls' }, h('label', {}, h('span', {}, 'Find'), search), year.element), status, body),
    listed: () => sortedRows('table', columns, rows),
  };
}

/** @param {typeof HEADLINES} measures @param {Map<string, Place>} places @returns {Column<HeadlineRow>[]} */
function headlineColumns(measures, places) {
  const pages = (/** @type {HeadlineRow} */ { place, depth }) => {
    const parent = places.get(place.parent ?? '');
    return h('span', { className: 'place', style: `--depth: ${depth}` },
      h('a', { href: `country-${place.id}.html` }, nameNode(place.name)),
      parent && !place.name.includes(parent.name) && h('small', {}, ' in ', nameNode(parent.name)),
      place.status && h('span', { className: 'badge error' }, place.status));
  };
  const figures = measures.map(({ heading, indicator, decimals, factor = 1 }, i) => {
    const term = termOf('period', indicator);
    return /** @type {Column<HeadlineRow>} */ ({
      heading,
      help: definitionText(term),
      value: row => row.cells[i]?.y ?? null,
      show({ place, year, cells: { [i]: cell } }) {
        const aside = cell?.y == null ? '' : present([whose(term, place), cell.x !== year && cell.x]).join(', ');
        return h('span', {}, aside && h('small', {}, `${aside} `), fixed(cell?.y == null ? null : cell.y * factor, decimals), flagMark(cell?.flags ?? ''));
      },
    });
  });
  return [{ ...placeColumn(row => row.place), show: pages }, { heading: 'Year', value: row => row.year }, ...figures, { heading: 'Warnings', value: row => row.place.warnings ?? 0 }];
}

/** The last value of a whole year, or else the last of all. @param {Series | undefined} series */
function latestPoint(series) {
  /** @type {Point | undefined} */
  let partial;
  for (let x = series?.to ?? 0; series && x >= series.from; x--) {
    const point = pointAt(series, x);
    if (point?.y == null) continue;
    if (!point.flags.includes('partial_year')) return point;
    partial ??= point;
  }
  return partial;
}
