// @ts-check
// What every page has around its content, and the start of it all.

/** @param {HTMLElement} main */
function siteHeader(main) {
  const links = site('pages').map(page => h('a', { href: page.file, ariaCurrent: page.name === document.body.dataset.page ? 'page' : null }, page.title));
  const finder = site('countries').length > 0 && placeFinder('go', 'Find by name', 'Go', place => { location.href = `country-${place.id}.html`; });
  return h('header', {}, h('div', {},
    h('button', { className: 'skip', onclick: () => main.focus() }, 'Skip to the content'),
    h('a', { className: 'brand', href: 'index.html' }, 'Fertility report'), h('nav', {}, ...links), finder));
}

function siteFooter() {
  const release = pageRelease();
  return h('footer', {},
    h('p', {}, `Data: ${creditText(release)}.`),
    h('p', {}, `Release ${releaseText(release)} of ${release.created}, computed by ${release.program}. `, h('a', { href: addressOf('notes') }, 'How to cite it, and definitions'),
      '. Charts by ', h('a', { href: 'echarts-licence.txt' }, 'Apache ECharts'), '.'));
}

/** @param {Release} release */
function otherDataText(release) {
  return `The ${release.kind}, of ${release.created}, was made from other data than the populations’ pages show. It may lack their latest years or revisions.`;
}

function banners() {
  const release = pageRelease();
  const linked = chosen('release');
  return present([
    release.isSimulated && 'Simulated data: none of these figures is real.',
    release.isUnpublished && 'A draft: it shows figures of a release that has not been published.',
    release.isOfOtherData && otherDataText(release),
    linked && linked !== release.id && `This link was made from release ${linked}. The page now shows release ${releaseText(release)}, whose figures may differ.`,
  ]).map(text => h('p', { className: 'banner' }, text));
}

/** Makes the content from the address alone, so that a link, a reload and Back all give the same view. @param {HTMLElement} main */
async function fillPage(main) {
  /** @type {Record<string, () => Promise<Child[]>>} */
  const pages = { overview: overviewPage, country: countryPage, scoreboard: scoreboardPage, sweep: sweepPage, backtest: backtestPage, revisions: revisionsPage, notes: notesPage };
  const content = await pages[document.body.dataset.page ?? '']();
  holdHeight(main);
  main.replaceChildren(...banners(), ...present(content));
}

document.addEventListener('DOMContentLoaded', () => busy(async () => {
  await load('site');
  const main = h('main', { tabIndex: -1 });
  document.body.append(siteHeader(main), main, siteFooter());
  window.addEventListener('hashchange', () => busy(() => fillPage(main)));
  document.addEventListener('idle', () => document.getElementById(chosen('at') ?? '')?.scrollIntoView(), { once: true });
  await fillPage(main);
}));
