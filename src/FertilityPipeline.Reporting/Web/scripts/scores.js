// @ts-check
// Which period measure comes nearest to the cohorts, and which projection nearest to what happened.

/** The pooled scores first. @param {Place[]} places */
function pooledChoice(places) {
  const sorted = places.toSorted((a, b) => Number(b.code === 'all') - Number(a.code === 'all'));
  const menu = choice('Country', sorted.map(place => [place.id, place.code === 'all' ? 'All, pooled' : place.code]));
  return { menu, name: () => menu.element.querySelector('select')?.selectedOptions[0].text };
}

async function scoreboardPage() {
  const places = (await load('scoreboard'))('places');
  const [country, order, sample] = [pooledChoice(places), choice('Birth order'), choice('Years')];
  const samples = new Map([['all', 'All years'], ['postponement', 'Years of postponement'], ['extreme', 'Years of extreme change']]);
  return [
    pageHeading('Which measure comes nearest to the cohorts?',
      'A year’s figure is set beside the completed fertility of the cohort that reached the mean age at birth in that year (Sobotka 2004). A good measure is close to it, and steady.'),
    controlled([country.menu, order, sample], async () => {
      const all = (await load(`scoreboard-${country.menu.value}`))('evaluation');
      order.offer(orderOptions(all));
      sample.offer([...samples].filter(([name]) => all.some(score => score.order === order.value && score.sample === name)));
      const scores = all.filter(score => score.order === order.value && score.sample === sample.value);
      const subject = () => `${country.name()} · ${orderLabel(order.value)} · ${samples.get(sample.value)}`;
      const rank = (/** @type {string} */ unit, /** @type {(score: Score) => number | null} */ value) =>
        rankPlot(unit, scores.map(score => ({ name: labelOf(score.indicator), value: value(score), isBenchmark: score.indicator === 'tfr' })));
      return [
        sideBySide(
          figure({
            title: 'Gap to the cohorts, against the TFR’s',
            note: 'Under 100, a measure is closer than the TFR. Measures cover different years and countries, so each is set against the TFR in its own.',
            subject,
            plot: () => rank('per cent of the TFR’s mean absolute gap', score => (score.improvement === null ? null : Number((100 * (1 - score.improvement)).toPrecision(6)))),
          }),
          figure({ title: 'Change from year to year', note: 'Smoothing makes a measure steadier.', subject, plot: () => rank('per cent, mean absolute', score => score.volatility_pct) })),
        scoreTable(scores),
      ];
    }),
  ];
}

/** @param {Score[]} scores */
function scoreTable(scores) {
  return h('div', { className: 'card' }, sortableTable([
    { heading: 'Measure', isText: true, value: score => labelOf(score.indicator), show: score => h('span', { title: definitionText(termOf('period', score.indicator)) }, labelOf(score.indicator), flagMark(score.flags)) },
    numberColumn('Years compared', score => score.n, 0),
    numberColumn('Gap, %', score => score.gap_pct, 1, 'Mean absolute gap to the cohorts'),
    numberColumn('TFR’s gap, %', score => score.tfr_gap_pct, 1, 'In the same years'),
    numberColumn('Bias, %', score => score.bias_pct, 1, 'Negative where the measure is too low'),
    numberColumn('Years closer', score => score.closer, 0, 'Years in which it is closer than the TFR'),
    numberColumn('Yearly change, %', score => score.volatility_pct, 1),
    numberColumn('Impossible years', score => score.impossible, 0, 'Years with more than one birth of this order per woman'),
  ], scores.toSorted((a, b) => (b.improvement ?? -Infinity) - (a.improvement ?? -Infinity) || 0)), h('ul', { className: 'flags' }, ...flagKey(flagNames(scores.map(score => score.flags)))));
}

async function backtestPage() {
  const places = (await load('backtest'))('places');
  const [country, setting] = [pooledChoice(places), choice('Setting')];
  return [
    pageHeading('How well did the projections do?', 'Later years were hidden, each cohort was projected, and its births by age 40 were compared with what happened.'),
    places.length === 0 ? h('p', {}, 'No cohort could be scored.') : controlled([country.menu, setting], async () => {
      const data = await load(`backtest-${country.menu.value}`);
      const all = data('accuracy');
      const settings = distinct([...all, ...data('period_accuracy')].map(row => row.setting));
      setting.offer(settings);
      setting.element.hidden = settings.length < 2;
      const isChosen = (/** @type {{setting: string}} */ row) => row.setting === setting.value;
      const [rows, eras] = [all.filter(isChosen), data('era_accuracy').filter(isChosen)];
      const latest = latestEra(eras);
      const inLatest = (/** @type {Accuracy} */ row) => eras.find(each => each.era === latest && each.method === row.method && each.age === row.age);
      const methods = new Map(methodsOf(rows));
      const xs = distinct(rows.flatMap(row => row.age ?? [])).sort((a, b) => a - b);
      const byAge = (/** @type {string} */ title, /** @type {string} */ note, /** @type {(row: Accuracy) => number | null} */ value) => figure({
        title,
        note: `${note} The age is the cohort’s in the last year that the projection saw.`,
        subject: () => `${country.name()}`,
        plot: () => linePlot('Age', 'per cent', [...methods].map(([method, style]) => ({
          ...style, startsHidden: false, points: rows.filter(row => row.method === method && row.age !== null).map(row => ({ x: Number(row.age), y: value(row), flags: '', note: counted(row.n, 'case') })),
        })), { zeroLine: true, xs }),
      });
      return [
        rows.length > 0 && sideBySide(byAge('Error', 'The mean absolute error. The recuperation model and the two rivals need longer series, so they can have fewer cases than the others.', row => row.error_pct), byAge('Bias', 'Below zero, a method projected too few births.', row => row.bias_pct)),
        rows.length > 0 && h('div', { className: 'card' }, sortableTable([
          { heading: 'Method', isText: true, value: row => methods.get(row.method)?.name ?? row.method },
          { heading: 'Age', value: row => row.age },
          numberColumn('Cases', row => row.n, 0),
          numberColumn('Error, %', row => row.error_pct, 2),
          numberColumn('Bias, %', row => row.bias_pct, 2),
          numberColumn('Ratio to frozen rates', row => row.ratio, 2, 'The error over that of frozen rates, on the same cases'),
          numberColumn(`Ratio in ${latest ?? 'the latest era'}`, row => inLatest(row)?.ratio ?? null, 2, 'From the latest base years alone. Their younger cohorts have not reached 40'),
          numberColumn(`Within the ${levelText()} interval, %`, row => (row.coverage === null ? null : 100 * row.coverage), 0),
        ], rows.toSorted((a, b) => Number(a.age) - Number(b.age) || Number(a.error_pct) - Number(b.error_pct)))),
        eras.length > 0 && eraFigure(eras, country.name),
        periodScores(data('period_accuracy').filter(isChosen)),
      ];
    }),
  ];
}

/** @param {{era: string}[]} rows */
function latestEra(rows) {
  return rows.map(row => row.era).filter(era => era !== 'all').sort().at(-1);
}

/** @param {EraAccuracy[]} rows @param {() => string | undefined} place */
function eraFigure(rows, place) {
  const ages = distinct(rows.map(row => String(row.age))).sort();
  const age = choice('Age', ages, ages.at(-1));
  return figure({
    title: 'Era by era',
    controls: [age],
    note: 'Each point is of five base years, and stands at the first of them. Above 1, a method did worse than frozen rates.',
    subject: () => `${place()} · age ${age.value}`,
    plot: () => linePlot('Base year', 'ratio to the error of frozen rates', methodsOf(rows).map(([method, style]) => ({
      ...style, points: rows.filter(row => row.method === method && String(row.age) === age.value).map(row => ({ x: parseInt(row.era, 10), y: row.ratio, flags: '', note: counted(row.n, 'case') })),
    })), { xs: distinct(rows.map(row => parseInt(row.era, 10))).sort((a, b) => a - b) }),
  });
}

/** @param {PeriodAccuracy[]} rows */
function periodScores(rows) {
  const methods = new Map(methodsOf(rows));
  const whole = rows.filter(row => row.era === 'all');
  const latest = (/** @type {PeriodAccuracy} */ row) => {
    const eras = rows.filter(each => each.method === row.method && each.indicator === row.indicator && each.horizon === row.horizon);
    return eras.find(each => each.era === latestEra(eras));
  };
  const withoutSkill = whole.filter(row => row.method === 'best' && row.indicator === 'tfr' && Math.max(row.ratio ?? 0, latest(row)?.ratio ?? 0) >= 1);
  return whole.length > 0 && section('The TFR and births of later years',
    withoutSkill.length > 0 && h('p', {}, `Years ahead at which the best estimate does not beat the last TFR, overall or lately: ${withoutSkill.map(row => row.horizon).join(', ')}.`),
    h('div', { className: 'card' }, sortableTable([
      { heading: 'Figure', isText: true, value: row => (row.indicator === 'tfr' ? 'TFR' : 'Births') },
      { heading: 'Method', isText: true, value: row => methods.get(row.method)?.name ?? row.method },
      { heading: 'Years ahead', value: row => row.horizon },
      numberColumn('Cases', row => row.n, 0),
      numberColumn('Error, %', row => row.error_pct, 2),
      numberColumn('Ratio to the last value', row => row.ratio, 2, 'Under 1, the method beats the base year’s own figure'),
      { heading: 'Latest era', value: row => latest(row)?.era ?? null },
      numberColumn('Ratio in it', row => latest(row)?.ratio ?? null, 2),
      numberColumn(`Within the ${levelText()} interval, %`, row => (row.coverage === null ? null : 100 * row.coverage), 0),
    ], whole.toSorted((a, b) => b.indicator.localeCompare(a.indicator) || a.horizon - b.horizon || Number(a.ratio) - Number(b.ratio)))));
}
