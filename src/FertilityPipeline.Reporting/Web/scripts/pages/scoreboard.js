// @ts-check
// Which period measure comes nearest to the cohorts.

async function scoreboardPage() {
  const places = (await load('scoreboard'))('places');
  const [country, order, sample] = [choice('country', 'Population', placeOptions(places)), choice('order', 'Birth order'), choice('years', 'Years')];
  const samples = new Map([['all', 'All years'], ['postponement', 'Years of postponement'], ['extreme', 'Years of extreme change']]);
  return [
    pageHeading('Which measure comes nearest to the cohorts?',
      'A year’s figure is set beside the fertility of the cohort that reached the mean age at birth in that year (Sobotka 2004). A good measure is close to it, and steady. ',
      'Up to a tenth of a young cohort’s births are projected, at the last known rates.'),
    section('Scores', controlled([country, order, sample], async () => {
      const place = places.filter(each => each.code === country.value)[0];
      const all = (await load(`scoreboard-${place.id}`))('evaluation');
      order.offer(orderOptions(all));
      sample.offer([...samples].filter(([name]) => all.some(score => score.order === order.value && score.sample === name)));
      const scores = all.filter(score => score.order === order.value && score.sample === sample.value);
      const facts = { place, order: order.value, subject: `${orderLabel(order.value)} · ${samples.get(sample.value)}`, sharesFlags: true };

      /** @type {(id: string, title: string, note: string, unit: string, value: (score: Score) => number | null) => Child} */
      const ranking = (id, title, note, unit, value) => {
        const bars = scores.map(score => ({ label: labelOf(score.indicator), y: value(score), flags: score.flags, colour: score.indicator === 'tfr' ? COLOUR.grey : COLOUR.blue }));
        const plot = barPlot('Measure', unit, title, bars.toSorted((a, b) => Number(a.y) - Number(b.y)));
        return plot.lines.length > 0 && figure(id, [], () => ({ ...facts, title, note, indicator: title, plot }));
      };
      return [
        scores.every(score => score.improvement === null) && h('p', {}, 'No cohort has been seen for long enough to set these years beside it.'),
        sideBySide(
          ranking('gap', 'Gap to the cohorts, against the TFR’s',
            'Under 100, a measure is closer than the TFR. Measures cover different years and countries, so each is set against the TFR in its own.',
            'per cent of the TFR’s mean absolute gap', score => (score.improvement === null ? null : sixDigits(100 * (1 - score.improvement)))),
          ranking('steadiness', 'Change from year to year', 'Smoothing makes a measure steadier.', 'per cent, mean absolute', score => score.volatility_pct)),
        scoreTable(scores),
      ];
    })),
    absentees(places),
  ];
}

/** @param {Score[]} scores */
function scoreTable(scores) {
  const measure = (/** @type {Score} */ score) => h('span', { title: definitionText(termOf('period', score.indicator)) }, labelOf(score.indicator), flagMark(score.flags));
  return card(
    sortableTable('scores', 'Scores of the measures', [
      { ...textColumn('Measure', score => labelOf(score.indicator)), show: measure },
      numberColumn('Years compared', score => score.n, 0),
      numberColumn('Gap, %', score => score.gap_pct, 1, 'Mean absolute gap to the cohorts'),
      numberColumn('TFR’s gap, %', score => score.tfr_gap_pct, 1, 'In the same years'),
      numberColumn('Bias, %', score => score.bias_pct, 1, 'Negative where the measure is too low'),
      numberColumn('Years closer', score => score.closer, 0, 'Years in which it is closer than the TFR'),
      numberColumn('Yearly change, %', score => score.volatility_pct, 1),
      numberColumn('Impossible years', score => score.impossible, 0, 'Years with more than one birth of this order per woman'),
    ], scores.toSorted((a, b) => (b.improvement ?? -Infinity) - (a.improvement ?? -Infinity) || 0)),
    flagKey(flagNames(scores.map(score => score.flags))));
}
