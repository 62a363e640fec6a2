// @ts-check
// A country's page. A figure appears only where the country has its data.

async function countryPage() {
  const place = /** @type {Place} */ (site('countries').find(each => each.id === document.body.dataset.id));
  const data = await load(`country-${place.id}`);
  const period = data('period');
  const has = (/** @type {string} */ name) => period.some(series => series.indicator === name);
  const failure = place.status === 'stale' ? 'The latest data failed a check, so these figures come from the last good ones.' : 'The data failed a check, so there are no figures.';
  const sample = 'These figures are counted from women’s birth histories. If those are a survey’s, the figures have sampling error, and numbers of births are the sample’s.';
  return [
    pageHeading(nameNode(place.name)),
    relatives(place),
    place.status && h('p', { className: 'banner' }, failure),
    place.isFromHistories && h('p', { className: 'banner' }, sample),
    changeSection(place, data),
    nowcastSection(place, data('nowcast')),
    aheadSection(place, data),
    section('The long view', sentenceList(fertilitySentences(place, period, data('changes').length === 0)), has('tfr') && totalsFigure(place, period, data('shifted'))),
    section('The pace of postponement', sideBySide(
      has('gamma') && paceFigure(place, period, 'gamma', 'γ: the rise in the mean age', 'Above zero, births are being put off.'),
      has('delta') && paceFigure(place, period, 'delta', 'δ: the widening of the schedule', 'Above zero, the ages at birth are spreading out.'))),
    section('What made the births', sideBySide(
      has('generation_size') && has('births') && has('tfr_ko') && birthsFigure(place, period), (has('tempo_effect') || has('parity_effect')) && effectsFigure(place, period))),
    section('Ages', data('schedules').length > 0 && sideBySide(scheduleFigure(place, data('schedules')), lexisFigure(place, data('schedules')))),
    section('Cohorts', sentenceList([cohortSentence(place, data('cohort'))]), data('cohort').length > 0 && cohortFigure(place, data('cohort'))),
    section('Deaths', sentenceList([lifeSentence(place, period)]), deathFigures(place, period)),
    section('First marriages', marriageFigure(place, period)),
    section('Any indicator', period.length > 0 && anyIndicatorFigure(place, period)),
    section('About the data', place.status !== 'failed' && dataNotes(data)),
  ];
}

/** @param {Place} place */
function relatives(place) {
  const all = inTree(site('countries')).map(each => each.place);
  /** @type {[string, Place[]][]} */
  const kinds = [
    ['Part of ', all.filter(each => each.code === place.parent)],
    ['The sum of ', all.filter(each => place.members?.includes(each.code))],
    ['Its regions and groups: ', all.filter(each => each.parent === place.code)],
  ];
  const lines = kinds.filter(([, places]) => places.length > 0).map(([words, places]) => {
    const links = () => h('p', {}, words, ...withCommas(places.map(placeLink)), '.');
    return places.length > 12 ? folded(slug(words), `${words}${counted(places.length, 'population')}`, () => [links()]).element : links();
  });
  return lines.length > 0 && h('div', { className: 'relatives' }, ...lines);
}

/** @param {Data} data */
function dataNotes(data) {
  const [findings, valueless] = [data('findings'), data('valueless')];
  const kindOf = (/** @type {Lists['findings']} */ finding) => (finding.isWarning ? 'Warning' : 'Note');
  return card(
    findings.length === 0 ? h('p', {}, 'The checks found nothing to report.') : sortableTable('findings', 'What the checks found', [
      { ...textColumn('Kind', kindOf), show: finding => h('span', { className: finding.isWarning ? 'badge warning' : 'badge' }, kindOf(finding)) },
      textColumn('Years', finding => finding.years),
      textColumn('Finding', finding => finding.text),
    ], findings),
    valueless.length > 0 && folded('valueless', 'Indicators that have no value in any year', () => [
      h('ul', {}, ...valueless.map(row => h('li', {}, `${labelOf(row.indicator)}: ${flagList(row.flags)}`))), flagKey(flagNames(valueless.map(row => row.flags))),
    ]).element);
}
