// @ts-check
// A country's cohorts: what they did, and where each method takes the unfinished ones.

/** The methods that are shown at first, in this order. @type {() => Map<string, Omit<Line, 'name' | 'points'>>} */
const leadingMethods = () => new Map([
  ['observed', { colour: COLOUR.black, isBold: true }],
  ['best', { colour: COLOUR.red, isBold: true }],
  ['stops', { colour: COLOUR.blue }],
  ['continues', { colour: COLOUR.green }],
  ['freeze', { colour: COLOUR.grey, dash: 'dashed' }],
]);

/** Ours first, then the user's scenarios. @param {{method: string}[]} items @returns {[method: string, style: Omit<Line, 'points'>][]} */
function methodsOf(items) {
  const labels = new Map(site('methods').map(method => [method.name, method.label])).set('observed', 'Observed').set('nowcast', 'From monthly births');
  const others = [...labels.keys()].filter(name => !leadingMethods().has(name));
  const styles = leadingMethods();
  others.forEach((name, i) => styles.set(name, { ...styleOf(i + 3), startsHidden: true }));
  const names = distinct(items.map(item => item.method));
  names.filter(name => !labels.has(name)).forEach((name, i) => styles.set(name, { colour: styleOf(i + 3).colour, dash: 'dotted' }));
  return [...styles].filter(([name]) => names.includes(name)).map(([name, style]) => [name, { ...style, name: labels.get(name) ?? `Scenario ${name}` }]);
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
