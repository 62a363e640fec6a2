// @ts-check
// All populations: small multiples, the table that orders them, and a comparison.

/** @typedef {{place: Place, depth: number, series: Series[]}} Headlines */

const PANELS_PER_PAGE = 24;

async function overviewPage() {
  const period = (await load('overview'))('period');
  const all = inTree(site('countries')).map(each => /** @type {Headlines} */ ({ ...each, series: [] }));
  const rowsByCode = new Map(all.map(row => [row.place.code, row]));
  period.forEach(series => rowsByCode.get(series.country)?.series.push(series));
  const years = range(...spanOf(period));
  const main = ['tfr', 'e0'].find(name => period.some(series => series.indicator === name));

  const table = headlineTable(all, years, () => panels?.dispatchEvent(new Event('change')));
  const panels = main ? panelsFigure(main, period, table.listed) : null;
  return [
    pageHeading({ tfr: 'Fertility', e0: 'Life expectancy' }[main ?? ''] ?? 'Overview',
      `${counted(all.length, 'population')}${years.length ? `, ${years[0]} to ${years.at(-1)}` : ''}. `,
      period.some(series => ['pf', 'tfr_bf'].includes(series.indicator)) && 'When births are put off, the total fertility rate (TFR) falls even if families end up no smaller. Adjusted measures take that tempo effect out. ',
      'Each population has a page of its own.'),
    section('At a glance', panels),
    section('Populations', table.element),
    section('Compare', site('compared').length > 0 && comparison()),
  ];
}

/** @param {string} main The indicator that each panel has. @param {Series[]} period @param {() => Headlines[]} listedRows */
function panelsFigure(main, period, listedRows) {
  const term = termOf('period', main);
  const since = choice('panels.since', 'From', ...sinceOptions(spanOf(period.filter(series => series.indicator === main)), 40));
  const page = choice('panels.page', 'Populations');
  return figure('panels', [since, page], () => {
    const shown = listedRows().filter(row => seriesOf(row.series, main));
    page.offer(pageOptions(shown.length, PANELS_PER_PAGE));
    const lines = shown.slice(Number(page.value), Number(page.value) + PANELS_PER_PAGE).flatMap(row => panelLines(row, main));
    return {
      title: topicsTitle,
      note: 'On one scale, in the order of the table of populations.',
      plot: panelsPlot(term.unit, lines.map(line => ({ ...line, points: pointsSince(line.points, since) })), place => qualified(place.name, term, place)),
    };
  });
}

/** @param {Headlines} row @param {string} main @returns {Line[]} */
function panelLines({ place, series }, main) {
  /** @type {(name: string, colour: string, topic: string, about?: string) => Line} */
  const line = (name, colour, topic, about) => ({ ...lineOf(termOf('period', name), seriesOf(series, name), place), colour, topic, about });
  if (main === 'e0') {
    return [
      { ...line('e0', COLOUR.black, 'life expectancy at birth'), name: 'Life expectancy' },
      { ...line('e0_star', COLOUR.red, 'its adjusted value', ADJUSTED_LIFE), name: 'Adjusted life expectancy' },
    ];
  }

  const adjusted = 'fertility without tempo effects';
  return [
    line('tfr', COLOUR.black, 'the TFR'),
    seriesOf(series, 'pf')
      ? { ...line('pf', COLOUR.red, adjusted, 'PF, the period fertility index, is free of tempo effects and of the women’s parities.'), isBold: true }
      : line('tfr_bf', COLOUR.purple, adjusted, 'Bongaarts and Feeney’s adjusted TFR is drawn where there is no period fertility index.'),
  ];
}
