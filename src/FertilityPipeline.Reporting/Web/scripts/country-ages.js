// @ts-check
// A country's age schedules: one year's, and all years' as a Lexis surface.

const PER_WOMAN_YEAR = 'births per woman-year';

/** @type {[column: string, label: string][]} */
const SCHEDULES = [['rate', 'Rate, all women'], ['intensity', 'Intensity, observed'], ['intensity_adjusted', 'Intensity, adjusted']];

/** @param {Series[]} schedules */
function scheduleFigure(schedules) {
  const adjusted = schedules.filter(series => series.values.intensity_adjusted);
  const order = choice('Birth order', orderOptions(schedules), ordersOf(adjusted)[0]);
  const year = choice('Year', [], String(extent(adjusted.map(series => series.year))[1]));
  return figure({
    title: adjusted.length > 0 ? 'Observed and adjusted schedules' : 'The age schedule',
    note: `A rate divides births by all women of an age${adjusted.length > 0 ? '; an intensity, by those who can have a birth of that order. The adjusted intensity is free of the tempo effect' : ''}.`,
    controls: [order, year],
    subject: () => `${orderLabel(order.value)} · ${year.value}`,
    plot() {
      const own = schedules.filter(series => series.order === order.value);
      year.offer(own.map(series => String(series.year)).reverse());
      const shown = own.find(series => series.year === Number(year.value));
      const styles = [{ colour: COLOUR.sky }, { colour: COLOUR.black, isBold: true }, { colour: COLOUR.red, isBold: true }];
      const points = (/** @type {string} */ column) => (shown?.values[column] || (column === 'intensity_adjusted' && shown?.values.intensity) ? schedulePoints(shown, column) : []);
      return linePlot('Age', PER_WOMAN_YEAR, SCHEDULES.map(([column, name], i) => ({ name, ...styles[i], points: points(column) })));
    },
  });
}

/** A row's flags cover all its columns, but those of a later step say nothing about an earlier one. @param {Series} series @param {string} column */
function schedulePoints(series, column) {
  const ofAdjustment = ['capped', 'end_of_series', 'extreme_tempo', 'not_converged', 'short_series'];
  const foreign = column === 'intensity_adjusted' ? [] : column === 'rate' ? [...ofAdjustment, 'no_parity_data'] : ofAdjustment;
  const flags = (/** @type {string} */ text) => text.split(';').filter(name => !foreign.includes(name)).join(';');
  return pointsOf(series, column).map(point => ({ ...point, flags: flags(point.flags) }));
}

/** @param {Series[]} schedules */
function lexisFigure(schedules) {
  const measure = choice('Measure', SCHEDULES.filter(([column]) => schedules.some(series => series.values[column])));
  const order = choice('Birth order');
  return figure({
    title: 'Every age in every year',
    note: 'A Lexis surface: a cohort moves up the diagonal. White is a gap in the data.',
    controls: [measure, order],
    subject: () => `${SCHEDULES.find(([column]) => column === measure.value)?.[1]} · ${orderLabel(order.value)}`,
    plot() {
      const having = schedules.filter(series => series.values[measure.value]);
      order.offer(orderOptions(having));
      const own = having.filter(series => series.order === order.value);
      const cells = own.flatMap(series => schedulePoints(series, measure.value).map(point => ({ year: series.year, point })));
      const [years, ages] = [range(...extent(cells.map(cell => cell.year))), range(...extent(cells.map(cell => cell.point.x)))];
      return heatPlot({
        unit: PER_WOMAN_YEAR,
        axes: ['Year', 'Age'],
        xs: years,
        ys: ages,
        cells: cells.map(({ year, point }) => ({ x: year - years[0], y: point.x - ages[0], value: point.y, flags: point.flags, note: `born about ${year - point.x}` })),
      });
    },
  });
}
