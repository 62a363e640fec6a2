// @ts-check
// A country's age schedules: one year's, and all years' as a Lexis surface.

const PER_WOMAN_YEAR = 'births per woman-year';

const SCHEDULES = [
  { column: 'rate', name: 'Rate, all women', topic: 'rates', about: 'A rate divides births by all women of an age.' },
  { column: 'intensity', name: 'Intensity, observed', topic: 'intensities', about: 'An intensity divides births by the women who can have a birth of that order.' },
  { column: 'intensity_adjusted', name: 'Intensity, adjusted', topic: 'adjusted intensities', about: 'An adjusted intensity is that of the women who can have the birth, without the tempo effect.' },
];

/** @param {Place} place @param {Series[]} schedules */
function scheduleFigure(place, schedules) {
  const adjusted = schedules.filter(series => series.values.intensity_adjusted);
  const [order, year] = [choice('schedule.order', 'Birth order', orderOptions(schedules), ordersOf(adjusted)[0]), choice('schedule.year', 'Year')];
  const styles = [{ colour: COLOUR.sky }, { colour: COLOUR.black, isBold: true }, { colour: COLOUR.red, isBold: true }];
  return figure('schedule', [order, year], () => {
    const own = schedules.filter(series => series.order === order.value);
    year.offer(own.map(series => String(series.year)).reverse(), String(extent(adjusted.map(series => series.year))[1]));
    const shown = own.filter(series => series.year === Number(year.value))[0];
    return {
      title: lines => `${topicsTitle(lines)} by age`,
      subject: `${orderLabel(order.value)} · ${year.value}`,
      place,
      order: order.value,
      plot: linePlot('Age', PER_WOMAN_YEAR, SCHEDULES.map((kind, i) => ({
        ...kind, ...styles[i], indicator: `${kind.name}, by age, in ${year.value}`, points: schedulePoints(shown, kind.column),
      }))),
    };
  });
}

/** A row's flags cover all its columns, but those of a later step say nothing about an earlier one. @param {Series} series @param {string} column */
function schedulePoints(series, column) {
  const ofAdjustment = ['capped', 'end_of_series', 'extreme_tempo', 'not_converged', 'short_series'];
  const ofParities = ['no_parity_data', 'open_population', 'parity_assumed', 'parity_rebuilt'];
  const foreign = column === 'intensity_adjusted' ? [] : column === 'rate' ? [...ofAdjustment, ...ofParities] : ofAdjustment;
  const flags = (/** @type {string} */ text) => text.split(';').filter(name => !foreign.includes(name)).join(';');
  return pointsOf(series, column).map(point => ({ ...point, flags: flags(point.flags) }));
}

/** @param {Place} place @param {Series[]} schedules */
function lexisFigure(place, schedules) {
  const kinds = SCHEDULES.filter(({ column }) => schedules.some(series => series.values[column]));
  const [measure, order] = [choice('lexis.measure', 'Measure', kinds.map(kind => [kind.column, kind.name])), choice('lexis.order', 'Birth order')];
  return figure('lexis', [measure, order], () => {
    const having = schedules.filter(series => series.values[measure.value]);
    order.offer(orderOptions(having));
    const cells = having.filter(series => series.order === order.value).flatMap(series => schedulePoints(series, measure.value)
      .map(point => ({ age: point.x, x: series.year, y: point.y, flags: point.flags, note: `born about ${series.year - point.x}` })));
    const rows = range(...extent(cells.map(cell => cell.age))).map(age => ({ name: `Age ${age}`, age, points: cells.filter(cell => cell.age === age) }));
    return {
      title: 'Every age in every year',
      subject: `${measure.label} · ${orderLabel(order.value)}`,
      note: `A Lexis surface: a cohort moves up the diagonal. ${kinds.find(kind => kind.column === measure.value)?.about}`,
      place,
      indicator: `${measure.label}, by age`,
      order: order.value,
      plot: heatPlot('Year', PER_WOMAN_YEAR, rows),
    };
  });
}
