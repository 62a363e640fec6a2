// @ts-check
// What every page has around its content, and the start of it all.

/** The release that this page shows. */
function pageRelease() {
  const kind = site('pages').find(page => page.name === document.body.dataset.page)?.kind ?? 'run';
  return site('releases').find(release => release.kind === kind) ?? site('releases')[0];
}

/** @param {Child} title @param {Child[]} lead */
function pageHeading(title, ...lead) {
  return h('div', { className: 'heading' }, h('h1', {}, title), lead.some(Boolean) && h('p', { className: 'lead' }, ...lead));
}

function siteHeader() {
  const links = site('pages').map(page => h('a', { href: page.file, ariaCurrent: page.name === document.body.dataset.page ? 'page' : null }, page.title));
  const menu = h('select', { ariaLabel: 'Go to a country', onchange: () => { location.href = `country-${menu.value}.html`; } },
    h('option', { value: '', disabled: true, selected: true }, 'Country…'),
    ...site('countries').map(country => h('option', { value: country.id, selected: country.id === document.body.dataset.id }, country.code)));
  return h('header', {}, h('div', {}, h('a', { className: 'brand', href: 'index.html' }, 'Fertility report'), h('nav', {}, ...links), site('countries').length > 0 && menu));
}

function siteFooter() {
  const release = pageRelease();
  return h('footer', {},
    h('p', {}, `Data: ${creditText(release)}.`),
    h('p', {}, `Release ${release.id} of ${release.created}, computed by ${release.program}. `, h('a', { href: 'notes.html' }, 'Sources, settings and definitions'),
      '. Charts by ', h('a', { href: 'echarts-licence.txt' }, 'Apache ECharts'), '.'));
}

document.addEventListener('DOMContentLoaded', () => busy(async () => {
  /** @type {Record<string, () => Promise<Child[]>>} */
  const pages = { overview: overviewPage, country: countryPage, scoreboard: scoreboardPage, sweep: sweepPage, backtest: backtestPage, revisions: revisionsPage, notes: notesPage };
  await load('site');
  const main = h('main', {}, pageRelease().isSimulated && h('p', { className: 'banner' }, 'Simulated data: none of these figures is real.'));
  document.body.append(siteHeader(), main);
  main.append(...present(await pages[document.body.dataset.page ?? '']()));
  document.body.append(siteFooter());
}));
