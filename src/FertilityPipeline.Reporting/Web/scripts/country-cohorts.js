// @ts-check
// A country's cohorts: what they did, and where each method takes the unfinished ones.

/** A method that is not here is a scenario of the user's. @type {() => Map<string, Omit<Line, 'points'>>} */
const ourMethods = () => new Map([
  ['observed', { name: 'Observed', colour: COLOUR.black, isBold: true }],
  ['best', { name: 'Best estimate', colour: COLOUR.red, isBold: true }],
  ['stops', { name: 'Postponement stops', colour: COLOUR.blue }],
  ['continues', { name: 'Postponement continues', colour: COLOUR.green }],
  ['freeze', { name: 'Rates freeze', colour: COLOUR.grey, dash: 'dashed' }],
  ['extrapolate', { name: 'Rates extrapolated', colour: COLOUR.orange, startsHidden: true }],
  ['recuperation', { name: 'Recuperation model', colour: COLOUR.purple, startsHidden: true }],
  ['stops_sobotka', { name: 'Stops, after Sobotka', colour: COLOUR.sky, startsHidden: true }],
]);

/** Ours first. @param {{method: string}[]} items @returns {[method: string, style: Omit<Line, 'points'>][]} */
function methodsOf(items) {
  const names = distinct(items.map(item => item.method));
  const scenarios = names.filter(name => !ourMethods().has(name));
  return [...ourMethods()].filter(([name]) => names.includes(name))
    .concat(scenarios.map((name, i) => [name, { name: `Scenario ${name}`, colour: styleOf(i + 3).colour, dash: 'dotted' }]));
}

/** @param {Series[]} cohorts */
function cohortFigure(cohorts) {
  const indicator = choice('Indicator', indicatorOptions('cohort', cohorts), 'ccf');
  const order = choice('Birth order');
  const since = sinceChoice(cohorts);
  const chosen = () => cohorts.filter(series => series.indicator === indicator.value && series.order === order.value);
  const baseYears = () => distinct(chosen().map(series => series.base_year)).filter(Boolean).sort();
  return figure({
    title: 'Observed and projected cohorts',
    controls: [indicator, order, since],
    subject: () => `${indicator.value} · ${orderLabel(order.value)}`,
    note: () => [
      definitionText(termOf('cohort', indicator.value)),
      baseYears().length > 0 && `Projected from ${baseYears().join(' and ')}: the younger the cohort, the more of its figure is assumption.`,
    ].filter(Boolean).join(' '),
    plot() {
      order.offer(orderOptions(cohorts.filter(series => series.indicator === indicator.value)));
      const lines = methodsOf(chosen()).map(([method, style]) => {
        const series = chosen().find(each => each.method === method);
        const name = baseYears().length > 1 && series?.base_year ? `${style.name} (${series.base_year})` : style.name;
        return { ...style, name, points: pointsOf(series).filter(point => point.x >= Number(since.value)) };
      });
      return linePlot('Cohort', termOf('cohort', indicator.value).unit, lines);
    },
  });
}
