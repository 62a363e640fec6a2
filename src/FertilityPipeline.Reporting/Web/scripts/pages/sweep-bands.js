// @ts-check
// A sweep's figures year by year, and the settings under which the adjustment had no solution.

/** @param {string} flags @param {boolean} isPartial */
function bandFlags(flags, isPartial) {
  return flagNames([flags, isPartial ? PARTIAL_BAND : '']).join(';');
}

/** @param {Place[]} places */
function bands(places) {
  const [country, order] = [choice('country', 'Population', placeOptions(places)), choice('order', 'Birth order')];
  return controlled([country, order], async () => {
    const place = places.filter(each => each.code === country.value)[0];
    const all = (await load(`sweep-${place.id}`))('bands').filter(series => series.values.median);
    order.offer(orderOptions(all));
    const terms = site('indicators').filter(term => term.table === 'period').sort((a, b) => Number(b.name === 'pf') - Number(a.name === 'pf'));
    const [first, ...others] = present(terms.map(term => {
      // γ and δ have no figure for all orders together.
      const series = seriesOf(all, term.name, order.value) ?? (order.value === 'all' ? seriesOf(all, term.name, '1') : undefined);
      return series && bandFigure(place, term, series);
    }));
    return [first, sideBySide(...others)];
  });
}

/** @param {Place} place @param {Term} term @param {Series} series */
function bandFigure(place, term, series) {
  const { min, max, settings_converged: converged, settings_total: total } = series.values;
  const points = pointsOf(series, 'median').map((point, i) => ({
    ...point, lower: min?.[i], upper: max?.[i], note: total?.[i] ? `${converged?.[i]} of ${total[i]} settings` : '', flags: bandFlags(point.flags, converged?.[i] !== total?.[i]),
  }));
  const band = 'the range from the lowest value to the highest. A year has the flags that it has under any setting';
  return figure(`band-${slug(term.name)}`, [], () => ({
    title: qualified(`${term.label}, ${orderLabel(series.order).toLowerCase()}`, term, place),
    subject: orderLabel(series.order),
    note: definitionText(term, place),
    place,
    plot: linePlot('Year', term.unit, [{ ...lineOf(term, series, place), name: 'Median of the settings', colour: COLOUR.blue, points, band }], {
      zeroLine: points.some(point => (point.lower ?? 0) < 0),
    }),
  }));
}

/** A map of the populations that have failures, those with the most first. @param {Lists['map']} map @param {Place[]} places */
function convergence(map, places) {
  const perPage = 40;
  const known = byCode(places);
  const failed = (/** @type {Lists['map']['countries'][0]} */ row) => sumOf(row.tried) - sumOf(row.converged);
  const tried = sumOf(map.countries.flatMap(row => row.tried));
  const summary = `${fixed(tried - sumOf(map.countries.map(failed)), 0)} of ${fixed(tried, 0)} series converged. `
    + 'A series is one birth order of one population under one setting. Those too short to smooth are left out.';
  const failing = map.countries.filter(failed).sort((a, b) => failed(b) - failed(a));
  if (failing.length === 0) return tried > 0 && h('p', {}, summary);

  const page = choice('convergence.page', 'Populations', pageOptions(failing.length, perPage));
  return figure('not-converged', [page], () => {
    const rows = failing.slice(Number(page.value), Number(page.value) + perPage).map(row => ({
      name: known.get(row.country)?.name ?? row.country,
      place: known.get(row.country),
      points: row.tried.map((count, x) => ({ x, y: count ? sixDigits((100 * (count - row.converged[x])) / count) : null, flags: '', note: `${row.converged[x]} of ${count} converged` })),
    }));
    return {
      title: 'Series that did not converge',
      note: `${summary} So are the populations in which all converged.`,
      indicator: 'Series that did not converge',
      plot: heatPlot(map.axis, 'per cent of series', rows, { labels: map.labels, top: 100 }),
    };
  });
}
