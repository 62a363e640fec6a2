// @ts-check
// How far the results depend on the settings.

async function sweepPage() {
  const data = await load('sweep');
  const [grid] = data('grid');
  return [
    pageHeading('How much do the settings matter?', `Each figure was computed under ${counted(grid.settings, 'setting')}. Where its band is narrow, the choice does not matter. The `,
      h('a', { href: 'notes.html' }, 'notes'), ' give the grid.'),
    section('Bands across settings', data('places').length > 0 && bands(data('places'))),
    section('Convergence', data('convergence').length > 0 && convergenceFigure(grid, data('convergence'))),
  ];
}

/** @param {Place[]} places */
function bands(places) {
  const country = choice('Country', places.map(place => [place.id, place.code]));
  const order = choice('Birth order');
  return controlled([country, order], async () => {
    const code = places.find(place => place.id === country.value)?.code;
    const all = (await load(`sweep-${country.value}`))('bands');
    order.offer(orderOptions(all));
    const names = site('indicators').filter(term => term.table === 'period' && all.some(series => series.indicator === term.name)).map(term => term.name);
    const [first, ...others] = present(names.sort((a, b) => Number(b === 'pf') - Number(a === 'pf')).map(name => {
      // γ and δ have no figure for all orders together.
      const own = all.filter(series => series.indicator === name);
      const series = seriesOf(own, name, order.value) ?? (order.value === 'all' ? seriesOf(own, name, '1') : undefined);
      return series && bandFigure(series, `${code}`);
    }));
    return [first, sideBySide(...others)];
  });
}

/** @param {Series} series @param {string} code */
function bandFigure(series, code) {
  const term = termOf('period', series.indicator);
  const { min, max, settings_converged: converged, settings_total: total } = series.values;
  const points = pointsOf(series, 'median').map((point, i) => ({
    ...point, lower: min?.[i], upper: max?.[i], note: `${converged?.[i]} of ${total?.[i]} settings`, flags: converged?.[i] === total?.[i] ? '' : 'some_settings_failed',
  }));
  const crossesZero = points.some(point => (point.lower ?? 0) < 0);
  return figure({
    title: `${term.label}, ${orderLabel(series.order).toLowerCase()}`,
    subject: () => code,
    note: definitionText(term),
    plot: () => linePlot('Year', term.unit, [{ name: 'Median, with the lowest and highest', colour: COLOUR.blue, points }], { zeroLine: crossesZero }),
  });
}

/** The countries with the most failures come first. @param {Lists['grid']} grid @param {Lists['convergence'][]} countries */
function convergenceFigure(grid, countries) {
  const perPage = 40;
  const sum = (/** @type {number[]} */ counts) => counts.reduce((a, b) => a + b, 0);
  const failed = (/** @type {Lists['convergence']} */ row) => sum(row.tried) - sum(row.converged);
  const sorted = countries.toSorted((a, b) => failed(b) - failed(a));
  const page = choice('Countries', range(0, Math.ceil(sorted.length / perPage) - 1)
    .map(index => [String(index * perPage), `${index * perPage + 1}–${Math.min((index + 1) * perPage, sorted.length)} of ${sorted.length}`]));
  return figure({
    title: 'Series that did not converge',
    note: `${fixed(sum(sorted.flatMap(row => row.converged)), 0)} of ${fixed(sum(sorted.flatMap(row => row.tried)), 0)} series converged. `
      + 'A series is one birth order of one country under one setting. Those too short to smooth are left out.',
    controls: sorted.length > perPage ? [page] : [],
    plot() {
      const rows = sorted.slice(Number(page.value), Number(page.value) + perPage);
      const cells = rows.flatMap((row, y) => row.tried.map((tried, x) => (
        { x, y, value: tried ? 100 * (tried - row.converged[x]) / tried : null, flags: '', note: `${row.converged[x]} of ${tried} converged` })));
      return heatPlot({ unit: 'per cent of series', axes: [grid.axis, 'Country'], xs: grid.labels, ys: rows.map(row => row.country), cells, top: 100 });
    },
  });
}
