// @ts-check
// Loads the data files.

/** @type {Map<string, unknown[]>} */
const lists = new Map();
/** @type {Map<string, Promise<Data>>} */
const loads = new Map();
/** The files that came from another edition of the report than this page. @type {Set<string>} */
const foreignFiles = new Set();

/** The releases, pages and definitions, which every page needs. */
const site = dataOf('site');

/** A data file calls this. @param {string} edition @param {string} file @param {string} list @param {unknown[]} items */
function received(edition, file, list, items) {
  if (edition !== document.body.dataset.edition) {
    foreignFiles.add(file);
    return;
  }
  const known = lists.get(`${file} ${list}`) ?? [];
  items.forEach(item => known.push(item));
  lists.set(`${file} ${list}`, known);
}

/** @param {string} file @returns {Data} */
function dataOf(file) {
  return list => /** @type {never[]} */ (lists.get(`${file} ${list}`) ?? []);
}

/** @param {string} file @returns {Promise<Data>} */
function load(file) {
  const replaced = 'The report has been replaced since this page was opened. Reload the page to see the new release.';
  const missing = `data-${file}.js is missing. Reload the page, or copy the report's whole folder.`;
  const loading = loads.get(file) ?? new Promise((resolve, reject) => document.head.append(h('script', {
    src: `data-${file}.js?${document.body.dataset.edition}`,
    onload: () => (foreignFiles.has(file) ? reject(new Error(replaced)) : resolve(dataOf(file))),
    onerror: () => reject(new Error(missing)),
  })));
  loads.set(file, loading);
  return loading;
}

/** The release that this page shows. */
function pageRelease() {
  const kind = site('pages').find(page => page.name === document.body.dataset.page)?.kind ?? 'run';
  return site('releases').find(release => release.kind === kind) ?? site('releases')[0];
}
