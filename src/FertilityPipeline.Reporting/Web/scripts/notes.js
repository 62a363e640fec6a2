// @ts-check
// Sources, settings and definitions.

async function notesPage() {
  /** @type {(rows: string[][], ...headings: string[]) => HTMLElement} */
  const table = (rows, ...headings) => h('div', { className: 'card whole' },
    sortableTable(headings.map((heading, i) => ({ heading, isText: true, value: row => row[i], show: row => (i === 0 ? h('code', {}, row[i]) : row[i]) })), rows));
  const terms = (/** @type {string} */ name) => table(
    site('indicators').filter(term => term.table === name).map(term => [term.name, term.definition, term.unit, term.citation]), 'Name', 'Definition', 'Unit', 'Source');
  const sources = new Map(site('releases').flatMap(release => release.sources).map(source => [source.title, source]));
  return [
    pageHeading('Notes', 'In a chart, a hollow dot is a flagged figure and a break in a line is a gap. Click a legend’s entry to show or hide its line.'),
    section('Sources', h('ul', {}, ...[...sources.values()].map(({ title, url, publisher, licence }) =>
      h('li', {}, url ? h('a', { href: url, rel: 'noreferrer' }, title) : nameNode(title), ...[publisher, licence].map(text => text && `. ${text}`), '.')))),
    section('Flags', table(site('flags').map(flag => [flag.name, flag.meaning]), 'Flag', 'Meaning')),
    section('Period indicators', terms('period')),
    section('Cohort indicators', terms('cohort')),
    ...site('releases').filter(release => !release.compares).map(release => section(`Settings of the ${release.kind}`,
      h('p', {}, `Release ${release.id} of ${release.created}, computed by ${release.program}.`), table(Object.entries(release.settings), 'Setting', 'Value'))),
  ];
}
