// @ts-check
// A country's cohorts: what they did, and where each method takes the unfinished ones.

/** @param {Place} place @param {Series[]} cohorts */
function cohortFigure(place, cohorts) {
  const indicator = choice('cohort.indicator', 'Indicator', indicatorOptions('cohort', cohorts), 'ccf');
  const [order, since] = [choice('cohort.order', 'Birth order'), choice('cohort.since', 'Born from')];
  return figure('cohort', [indicator, order, since], () => {
    const term = termOf('cohort', indicator.value);
    const ofTerm = cohorts.filter(series => series.indicator === term.name);
    order.offer(orderOptions(ofTerm));
    const own = ofTerm.filter(series => series.order === order.value);
    since.offer(...sinceOptions(spanOf(own)));
    const baseYears = distinct(present(own.map(series => series.base_year)));

    const lines = methodsOf(own).map(({ key, style }) => {
      const series = own.filter(each => each.method === key)[0];
      const baseYear = series.base_year;
      return {
        ...lineOf(term, series, place),
        ...style,
        name: baseYears.length > 1 && baseYear ? `${style.name} (${baseYear})` : style.name,
        baseYear,
        topic: baseYear ? 'projected' : 'observed',
        about: baseYear ? `Projected from ${baseYear}: the younger the cohort, the more of its figure is assumption.` : '',
        points: pointsSince(pointsOf(series), since),
      };
    });
    return {
      title: drawn => `${term.label}, ${topicsTitle(drawn).toLowerCase()}`,
      subject: orderLabel(order.value),
      note: definitionText(term),
      place,
      plot: linePlot('Cohort', term.unit, lines),
    };
  });
}
