// @ts-check
// All countries: a table, small multiples in the table's order, and a comparison.

/** @typedef {{country: Country, series: Series[]}} Headlines */

const PANELS_PER_PAGE = 24;

async function overviewPage() {
  const data = await load('overview');
  const byCode = new Map(site('countries').map(country => [country.code, /** @type {Headlines} */ ({ country, series: [] })]));
  data('period').forEach(series => byCode.get(series.country)?.series.push(series));
  const all = [...byCode.values()];
  const years = range(...spanOf(data('period')));

  let listed = all;
  const [page, since] = [choice('Countries'), sinceChoice(data('period'), 40)];
  const hasTfr = data('period').some(series => series.indicator === 'tfr');
  const panels = figure({
    title: hasTfr ? 'The TFR, and fertility without tempo effects' : 'Life expectancy, with and without tempo effects',
    note: 'On one scale, in the order of the table below. A name leads to its page.'
      + (hasTfr ? ' PF, the period fertility index, needs women by parity. Without them, Bongaarts and Feeney’s measure stands in where births have an order.' : ''),
    controls: all.length > PANELS_PER_PAGE ? [since, page] : [since],
    plot() {
      const shown = listed.filter(row => seriesOf(row.series, hasTfr ? 'tfr' : 'e0'));
      const starts = range(0, Math.ceil(shown.length / PANELS_PER_PAGE) - 1).map(index => index * PANELS_PER_PAGE);
      page.offer(starts.map(start => [String(start), `${start + 1}–${Math.min(start + PANELS_PER_PAGE, shown.length)} of ${shown.length}`]));
      const onPage = shown.slice(Number(page.value), Number(page.value) + PANELS_PER_PAGE);
      return panelsPlot(hasTfr ? 'births per woman' : 'years', onPage.map(row => ({ place: row.country, lines: panelLines(row.series, hasTfr, Number(since.value)) })));
    },
  });

  const table = headlineTable(all, years, rows => {
    listed = rows;
    panels.dispatchEvent(new Event('change'));
  });
  return [
    pageHeading(hasTfr ? 'Fertility, with and without tempo effects' : 'Overview',
      `${counted(all.length, 'population')}${years.length ? `, ${years[0]} to ${years.at(-1)}` : ''}. `,
      hasTfr && 'When births are put off, the total fertility rate (TFR) falls even if families end up no smaller. The adjusted measures take that tempo effect out.'),
    (hasTfr || data('period').some(series => series.indicator === 'e0')) && panels,
    section('Countries', table),
    section('Compare', site('compared').length > 0 && comparison()),
  ];
}

/** @param {Series[]} series @param {boolean} hasTfr @param {number} since @returns {Line[]} */
function panelLines(series, hasTfr, since) {
  const line = (/** @type {string} */ name, /** @type {string} */ colour) => ({ name: labelOf(name), colour, points: pointsOf(seriesOf(series, name)).filter(point => point.x >= since) });
  return hasTfr
    ? [line('tfr', COLOUR.black), seriesOf(series, 'pf')?.values.value ? { ...line('pf', COLOUR.red), isBold: true } : line('tfr_bf', COLOUR.purple)]
    : [line('e0', COLOUR.black), line('e0_star', COLOUR.red)];
}

/** @param {Headlines[]} all @param {number[]} years @param {(rows: Headlines[]) => void} onList Told the rows as filtered and sorted. */
function headlineTable(all, years, onList) {
  /** @type {[heading: string, indicator: string, order: string, decimals: number, factor?: number][]} */
  const candidates = [
    ['TFR', 'tfr', 'all', 2], ['PF', 'pf', 'all', 2], ['Bongaarts–Feeney', 'tfr_bf', 'all', 2], ['Tempo effect, %', 'tempo_effect', 'all', 1, 100],
    ['Age at first birth', 'mab', '1', 1], ['Childless, %', 'childless', 'all', 1, 100], ['Life expectancy', 'e0', 'all', 1],
  ];
  const measures = candidates.filter(([, indicator, order]) => all.some(row => seriesOf(row.series, indicator, order)));
  const shows = (/** @type {string} */ name) => measures.some(([, indicator]) => indicator === name);
  const year = choice('Year', [['', 'Latest'], ...years.map(String).reverse()]);
  const search = h('input', { type: 'search', name: 'Find', placeholder: 'Name or code', oninput: () => fill() });
  const [body, flags] = [h('div'), h('ul', { className: 'flags' })];

  function fill(isFirst = false) {
    const rows = all.filter(row => row.country.code.toLowerCase().includes(search.value.trim().toLowerCase())).map(row => {
      const cells = measures.map(([, indicator, order]) => {
        const points = pointsOf(seriesOf(row.series, indicator, order));
        return year.value ? points.find(point => point.x === Number(year.value)) : withValues(points).at(-1) ?? points.at(-1);
      });
      return { ...row, cells, year: cells.find(Boolean)?.x ?? null };
    });
    body.replaceChildren(sortableTable([
      { heading: 'Country', isText: true, value: row => row.country.code, show: row => h('span', {}, countryLink(row.country), row.country.status && h('span', { className: 'badge error' }, row.country.status)) },
      { heading: 'Year', value: row => row.year },
      ...measures.map(([heading, indicator, , decimals, factor = 1], i) => /** @type {Column<(typeof rows)[0]>} */ ({
        heading,
        help: definitionText(termOf('period', indicator)),
        value: row => row.cells[i]?.y ?? null,
        show({ cells: { [i]: cell }, year: own }) {
          return h('span', {}, cell?.y != null && cell.x !== own && h('small', {}, `${cell.x} `), fixed(cell?.y == null ? null : cell.y * factor, decimals), flagMark(cell?.flags ?? ''));
        },
      })),
      { heading: 'Warnings', value: row => row.country.warnings },
    ], rows, onList));
    flags.replaceChildren(...flagKey(flagNames(rows.flatMap(row => row.cells.map(cell => cell?.flags ?? '')))));
    if (!isFirst) onList(rows);
  }

  fill(true);
  year.element.onchange = () => fill();
  return h('div', { className: 'card' },
    h('div', { className: 'controls' }, h('label', {}, h('span', {}, 'Find'), search), year.element), body,
    h('p', { className: 'note' }, shows('tfr') && 'Rates are births per woman. ', shows('childless') && 'Childlessness is that of the year’s adjusted table. ',
      'Ages are in years. A figure from another year than its row’s has that year before it.'), flags);
}
