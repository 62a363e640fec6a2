// @ts-check
// Which projection came nearest to what happened.

async function backtestPage() {
  const backtest = await load('backtest');
  const [places, [design]] = [backtest('places'), backtest('design')];
  const country = choice('country', 'Population', placeOptions(places));
  const setting = choice('setting', 'Setting', design.settings.map(label => [label, label.replaceAll(';', '; ')]), design.usual);
  const isScored = places.some(place => !place.absence);
  return [
    pageHeading('How well did the projections do?', 'Later years were hidden, each method projected them, and the result was compared with what happened. ',
      h('a', { href: addressOf('notes', { at: 'projection-methods' }) }, 'The notes'), ' define the methods.'),
    isScored && h('p', { className: hasSeenTheData(design) ? 'banner constants' : 'constants' }, originOfConstants(design, places)),
    !isScored ? h('p', {}, 'Nothing could be scored.') : controlled([country, setting], async () => {
      const place = places.filter(each => each.code === country.value)[0];
      const data = await load(`backtest-${place.id}`);
      const isChosen = (/** @type {{setting: string}} */ row) => holdsUnder(row, setting.value);
      return [
        section('Cohorts’ births by age 40', ...cohortScores(place, data('accuracy').filter(isChosen), data('era_accuracy').filter(isChosen), setting.value)),
        periodScores(data('period_accuracy').filter(isChosen)),
      ];
    }),
    absentees(places),
  ];
}

/** A line for each method. @template {Accuracy} Row @param {Row[]} rows @param {(row: Row) => [number, number | null]} at @returns {Line[]} */
function methodLines(rows, at) {
  return methodsOf(rows).map(({ key, style }) => ({
    ...style, points: rows.filter(row => row.method === key).map(row => ({ x: at(row)[0], y: at(row)[1], flags: '', note: counted(row.n, 'case') })),
  }));
}

/** @param {Place} place @param {Accuracy[]} rows @param {EraAccuracy[]} eras @param {string} setting Empty without a grid. */
function cohortScores(place, rows, eras, setting) {
  if (rows.length === 0) return [h('p', {}, 'No cohort was both seen from 15 to 40 and projected by every method.')];

  const latest = latestEra(eras);
  const inLatest = (/** @type {Accuracy} */ row) => eras.find(each => each.era === latest && each.method === row.method && each.age === row.age);
  const facts = { place, subject: setting, setting: setting || undefined };
  const hasFewerCases = rows.some(row => rows.some(other => other.age === row.age && other.n > row.n));

  /** @type {(id: string, title: string, note: string, value: (row: Accuracy) => number | null) => Child} */
  const byAge = (id, title, note, value) => figure(id, [], () => ({
    ...facts,
    title,
    indicator: `${title} of projected births by age 40`,
    note: `${note} The age is the cohort’s in the last year that the projection saw.`,
    plot: linePlot('Age', 'per cent', methodLines(rows, row => [Number(row.age), value(row)]).map(line => ({ ...line, startsHidden: false })), { zeroLine: true, step: 5 }),
  }));
  return [
    sideBySide(
      byAge('error', 'Error', `The mean absolute error.${hasFewerCases ? ' Methods that need longer series have fewer cases than the others.' : ''}`, row => row.error_pct),
      byAge('bias', 'Bias', 'Below zero, a method projected too few births.', row => row.bias_pct)),
    card(sortableTable('cohorts', 'Scores of the cohorts’ projections', present([
      textColumn('Method', row => methodLabel(row.method)),
      numberColumn('Age', row => row.age, 0),
      numberColumn('Cases', row => row.n, 0),
      numberColumn('Error, %', row => row.error_pct, 2),
      numberColumn('Bias, %', row => row.bias_pct, 2),
      numberColumn('Ratio to frozen rates', row => row.ratio, 2, 'The error over that of frozen rates, on the same cases'),
      latest && numberColumn(`Ratio in ${latest}`, row => inLatest(row)?.ratio, 2, 'From the latest base years alone. Their younger cohorts have not reached 40'),
      coverageColumn(pageRelease()),
    ]), rows.toSorted((a, b) => Number(a.age) - Number(b.age) || Number(a.error_pct) - Number(b.error_pct)))),
    eras.length > 0 && eraFigure(eras, facts),
  ];
}

/** @param {EraAccuracy[]} rows @param {Facts & {subject: string}} facts */
function eraFigure(rows, facts) {
  const ages = distinct(rows.map(row => String(row.age))).sort();
  const age = choice('eras.age', 'Age', ages, ages.at(-1));
  return figure('eras', [age], () => {
    const lines = methodLines(rows.filter(row => String(row.age) === age.value), row => [parseInt(row.era, 10), row.ratio]);
    return {
      ...facts,
      title: 'Era by era',
      subject: present([`age ${age.value}`, facts.subject]).join(' · '),
      indicator: `Error of births by age 40, projected at age ${age.value}, over that of frozen rates`,
      note: 'Each point is of five base years, and stands at the first of them. Above 1, a method did worse than frozen rates.',
      plot: linePlot('Base year', 'ratio to the error of frozen rates', lines, { step: 5 }),
    };
  });
}

/** @param {PeriodAccuracy[]} rows */
function periodScores(rows) {
  const whole = rows.filter(row => row.era === 'all').sort((a, b) => byTarget(a, b) || Number(a.ratio) - Number(b.ratio));
  const lately = inLatestEras(rows);
  const latest = (/** @type {PeriodAccuracy} */ row) => lately.find(each => isSameTarget(each, row));
  const ofBest = whole.filter(row => row.method === 'best' && row.indicator === 'tfr');
  const withoutSkill = (/** @type {string} */ when, /** @type {(PeriodAccuracy | undefined)[]} */ scores) => {
    const failing = present(scores).filter(row => Number(row.ratio) >= 1);
    return failing.length > 0 && h('p', {}, `${when}, the best estimate does no better than repeating the last TFR ${horizonsText(failing)}.`);
  };
  return whole.length > 0 && section('The TFR and births of later years',
    withoutSkill('Over all base years', ofBest),
    withoutSkill('From the latest base years', ofBest.map(latest)),
    card(sortableTable('periods', 'Scores of the projected TFR and births', [
      textColumn('Figure', row => labelOf(row.indicator)),
      textColumn('Method', row => methodLabel(row.method)),
      numberColumn('Years ahead', row => row.horizon, 0),
      numberColumn('Cases', row => row.n, 0),
      numberColumn('Error, %', row => row.error_pct, 2),
      numberColumn('Ratio to the last value', row => row.ratio, 2, 'Under 1, the method beats the base year’s own figure'),
      { heading: 'Latest era', value: row => latest(row)?.era ?? null },
      numberColumn('Ratio in it', row => latest(row)?.ratio, 2),
      coverageColumn(pageRelease()),
    ], whole)));
}
