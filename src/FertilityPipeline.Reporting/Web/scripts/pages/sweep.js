// @ts-check
// Where the conclusions depend on the settings, and on which of them.

async function sweepPage() {
  const data = await load('sweep');
  const [[grid], places] = [data('grid'), data('places')];
  const term = grid.headline && termOf('period', grid.headline.indicator);
  return [
    pageHeading('How much do the settings matter?', `The methods leave some choices open, so the figures were computed under ${counted(grid.settings, 'setting')}.`),
    section('Where the conclusion depends on the setting', ...signOfTempo(data('sensitive'), places), grid.headline && widestBands(grid.headline, data('sensitive'), places)),
    section('Which choice matters', term && grid.axes.length > 1 && data('effects').length > 0 && axesFigure(term, grid, data('effects'), places), axesTable(grid.axes)),
    section('Bands across settings', places.some(place => !place.absence) && bands(places)),
    section('Convergence', ...data('map').map(map => convergence(map, places))),
    absentees(places),
  ];
}

/** @param {Lists['sensitive'][]} all @param {Place[]} places */
function signOfTempo(all, places) {
  const known = byCode(places);
  const [unsure, total] = [sumOf(all.map(row => row.unsureYears.length)), sumOf(all.map(row => row.tempoYears))];
  const rows = all.filter(row => row.unsureYears.length > 0).sort((a, b) => b.unsureYears.length - a.unsureYears.length);
  return total === 0 ? [] : [
    h('div', { className: 'answer' }, h('p', {}, unsure === 0 ? `The tempo effect has the same sign under every setting, in each of ${counted(total, 'country-year')}.`
      : `The sign of the tempo effect depends on the setting in ${fixed(unsure, 0)} of ${counted(total, 'country-year')}.`)),
    unsure > 0 && card(h('h3', {}, 'Years in which timing lowers the TFR under one setting, and raises it under another'), sortableTable('sign', 'Years without a sure sign', [
      placeColumn(row => /** @type {Place} */ (known.get(row.country))),
      { ...textColumn('Years', row => yearRanges(row.unsureYears)), value: row => row.unsureYears.length, show: row => yearRanges(row.unsureYears) },
    ], rows)),
  ];
}

/** @param {Headline} headline @param {Lists['sensitive'][]} all @param {Place[]} places */
function widestBands(headline, all, places) {
  const known = byCode(places);
  const term = termOf('period', headline.indicator);
  const rows = all.flatMap(({ country, widest }) => (widest ? [{ ...widest, flags: bandFlags(widest.flags, widest.isPartial), place: /** @type {Place} */ (known.get(country)) }] : []));
  const title = `${term.label}${headline.order === 'all' ? '' : ` of order ${headline.order}`} in the year in which the setting moves it most`;
  return card(h('h3', {}, title),
    sortableTable('widest', title, [
      { ...placeColumn(row => row.place), show: row => h('span', {}, placeLink(row.place), whose(term, row.place) && ` (${whose(term, row.place)})`) },
      { heading: 'Year', value: row => row.year, show: row => h('span', {}, String(row.year), flagMark(row.flags)) },
      numberColumn('Lowest', row => row.min, 3),
      numberColumn('Median', row => row.median, 3),
      numberColumn('Highest', row => row.max, 3),
      numberColumn('Range', row => row.max - row.min, 3),
    ], rows.sort((a, b) => b.max - b.min - (a.max - a.min))),
    noteNode(`${definitionText(term)} In ${term.unit}.`), flagKey(flagNames(rows.map(row => row.flags))));
}

/** @param {Term} term @param {Lists['grid']} grid @param {Lists['effects'][]} effects @param {Place[]} places */
function axesFigure(term, grid, effects, places) {
  const measured = new Set(effects.map(effect => effect.country));
  const offered = [{ code: '', name: 'All, pooled', id: '' }, ...places.filter(place => measured.has(place.code))];
  const country = choice('axes.country', 'Population', placeOptions(offered));
  return figure('axes', [country], () => {
    const own = effects.filter(effect => !country.value || effect.country === country.value);
    const bars = grid.axes.map(({ key }) => {
      const ofAxis = own.filter(effect => effect.axis === key);
      return { label: key, y: sixDigits(sumOf(ofAxis.map(effect => effect.sum)) / sumOf(ofAxis.map(effect => effect.years))), flags: '' };
    });
    return {
      title: `How far each choice moves ${term.label}`,
      note: 'The highest value less the lowest as this choice varies and the others are held, as a mean over all years and over the other choices.',
      place: offered.find(place => place.code === country.value),
      indicator: `Range of ${termWords(term)}`,
      order: grid.headline?.order,
      plot: barPlot('Choice', term.unit, 'Mean range', bars.sort((a, b) => b.y - a.y), { text: value => fixed(value, 3) }),
    };
  });
}

/** @param {SweepAxis[]} axes */
function axesTable(axes) {
  return axes.length > 0 && card(
    axes.length === 1 && h('p', {}, 'Only one choice was varied, so every range on this page is its doing.'),
    definitions(axes.map(axis => [axis.key, `${axis.meaning ? `${axis.meaning}. ` : ''}Tried: ${axis.values}.`])));
}
