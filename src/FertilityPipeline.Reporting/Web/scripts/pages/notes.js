// @ts-check
// How to cite the report, and its sources, definitions and settings.

/** The name that the tables use stands under the words. @param {string} label @param {string} name */
function labelled(label, name) {
  return h('span', {}, label, h('code', {}, name));
}

async function notesPage() {
  const settings = (await load('notes'))('settings');
  const terms = (/** @type {string} */ table) => card(definitions(site('indicators').filter(term => term.table === table)
    .map(term => [labelled(term.label, term.name), `${term.definition}. `, h('small', {}, `Unit: ${term.unit}. ${term.citation}.`)])));
  const settingsOf = (/** @type {Release} */ release) => card(definitions(settings.filter(setting => setting.release === release.id)
    .map(({ key, value, population, meaning }) => [h('code', {}, key), population && nameNode(population), population && ': ', `${value} `, meaning && h('small', {}, `${meaning}.`)])));
  const sources = new Map(site('releases').flatMap(release => release.sources).map(source => [source.title, source]));
  const sections = present([
    section('How to cite', citation()),
    section('Sources', h('ul', {}, ...[...sources.values()].map(({ title, url, publisher, licence }) =>
      h('li', {}, url ? h('a', { href: url, rel: 'noreferrer' }, title) : nameNode(title), ...[publisher, licence].map(text => text && `. ${text}`), '.')))),
    section('Words', card(definitions([
      ['Tempo', 'The timing of births. While births are put off, each year has fewer of them than the women will have in the end.'],
      ['Quantum', 'The level of childbearing: how many children women would have if the timing stood still.'],
      ['Parity', 'The number of children that a woman has had. A birth’s order is her parity after it.'],
      ['Intensity', 'Births of one order, divided by the women who can have that birth. An incidence rate divides them by all women.'],
      ['Cohort', 'The women who were born in one year. A period figure is of one calendar year instead.'],
      ['Base year', 'The last year of annual data that a projection starts from.'],
      ['NVR', 'The noise variance ratio, which sets how closely the smoother follows the mean age at birth. The higher, the smoother.'],
    ]))),
    section('Projection methods', card(definitions(site('methods').map(method => [labelled(method.label, method.name), `${method.meaning}.`])))),
    section('Flags', card(definitions(site('flags').map(flag => [labelled(flagWords(flag.name), flag.name), `${flagMeaning(flag.name)}.`])))),
    section('Period indicators', terms('period')),
    section('Cohort indicators', terms('cohort')),
    ...site('releases').filter(release => release.compares.length === 0).map(release => section(`Settings of the ${release.kind}`, settingsOf(release))),
  ]);
  const jump = (/** @type {HTMLElement} */ part) => h('button', { onclick: () => { choose({ at: part.id }); part.scrollIntoView(); } }, part.querySelector('h2')?.textContent);
  return [
    pageHeading('Notes', 'In a chart, a hollow mark is a flagged figure and a break in a line is a gap. A legend’s entry shows or hides its line.'),
    h('div', { className: 'chips' }, ...sections.map(jump)),
    ...sections,
  ];
}

function citation() {
  const reference = (/** @type {Release} */ release) => h('blockquote', {},
    `Fertility report, ${release.kind === 'run' ? '' : `${release.kind === 'diff' ? 'revisions' : release.kind}, `}release ${releaseText(release)} of ${release.created}. `
    + `Computed by ${release.program} (FertilityPipeline) from: ${release.sources.map(source => source.title).join('; ')}.`);
  return card(
    h('p', {}, 'A release never changes, and its ID tells it from every other. Cite the one that the foot of your page names, with this site’s publisher and address, and cite the sources too.'),
    ...site('releases').map(reference),
    h('p', {}, 'The address of a page holds every choice made on it, so it leads to the same view. If a later release has taken this one’s place, the page says so.'));
}
