// @ts-check
// A chart's data and image, as files that say what they are.

/** @param {() => View | undefined} current */
function downloadButtons(current) {
  /** @type {[label: string, help: string, action: (view: View, button: HTMLElement) => void | Promise<void>][]} */
  const actions = [
    ['Link', 'Copy a link that opens at this chart', copyLink],
    ['CSV', 'Download the data', view => save(view, 'csv', csvOf(view))],
    ['SVG', 'Download the image, to scale or edit', view => save(view, 'svg', new Blob([imageOf(view)], { type: 'image/svg+xml' }))],
    ['PNG', 'Download the image', async view => save(view, 'png', await pngOf(imageOf(view)))],
  ];
  const buttons = actions.map(([label, title, action]) => {
    const button = h('button', { title }, label);
    button.onclick = () => busy(async () => {
      const view = current();
      if (view) await action(view, button);
    });
    return button;
  });
  return h('div', { className: 'downloads' }, ...buttons);
}

/** The link is in the address too, since a browser may keep a page from the clipboard. @param {View} view @param {HTMLElement} button */
async function copyLink(view, button) {
  choose({ at: view.id });
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  button.textContent = isCopied ? 'Copied' : 'See the address';
  button.onblur = () => { button.textContent = 'Link'; };
}

/** @param {View} view */
function fullTitle({ drawing, title }) {
  return present([drawing.place?.name, title, drawing.subject]).join(' · ');
}

/**
 * The words are cut short, and lose their signs and their case. So a checksum of all that is shown tells two views apart.
 * @param {View} view
 */
function fileName(view) {
  const { place, subject } = view.drawing;
  const shown = JSON.stringify([place?.code, fullTitle(view), view.lines.map(line => [line.name, line.place?.code, line.points[0]?.x])]);
  const checksum = [...shown].reduce((sum, letter) => (Math.imul(sum, 31) + Number(letter.codePointAt(0))) >>> 0, 0);
  const cut = (/** @type {string | undefined} */ text, /** @type {number} */ length) => [...slug(text ?? '')].slice(0, length).join('');
  return present([cut(place?.name, 20), view.id, cut(present([view.title, subject]).join(' '), 44), pageRelease().id, checksum.toString(36)]).join('_');
}

/** @param {View} view @param {string} extension @param {Blob} content */
function save(view, extension, content) {
  h('a', { href: URL.createObjectURL(content), download: `${fileName(view)}.${extension}` }).click();
}

/** @param {Line} line @param {Drawing} drawing @returns {Facts} */
function factsOf(line, drawing) {
  const place = line.place ?? drawing.place;
  return {
    place,
    indicator: line.indicator ?? drawing.indicator,
    order: line.order ?? drawing.order,
    method: line.method ?? drawing.method,
    baseYear: line.baseYear ?? drawing.baseYear,
    setting: line.setting ?? drawing.setting ?? place?.setting ?? pageRelease().setting,
  };
}

/** As in the command's CSV, an apostrophe keeps a spreadsheet from running text as a formula. @param {Cell | undefined} cell */
function csvField(cell) {
  const text = typeof cell === 'string' ? cell.replace(/^[=+\-@\t\r]/, "'$&") : String(cell ?? '');
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row for each value that is drawn. The byte order mark tells Excel that names are in UTF-8. @param {View} view */
function csvOf(view) {
  const { drawing, lines } = view;
  const { plot } = drawing;
  const release = pageRelease();
  const header = [
    'series', slug(plot.along).replaceAll('-', '_'), 'value', 'lower', 'upper', 'unit', 'flags', 'note', 'band',
    'country', 'name', 'indicator', 'birth_order', 'method', 'projected_from', 'setting', 'chart', 'release', 'source',
  ];
  const rows = lines.flatMap(line => {
    const facts = factsOf(line, drawing);
    const ofLine = [
      bandText(line, drawing), facts.place?.code, facts.place?.name, facts.indicator, facts.order, facts.method, facts.baseYear, facts.setting,
      fullTitle(view), releaseText(release), creditText(release),
    ];
    return line.points.map(point => [line.name, xLabel(plot, point.x), point.y, point.lower, point.upper, plot.unit, point.flags, point.note, ...ofLine]);
  });
  return new Blob(['\ufeff', ...[header, ...rows].map(row => `${row.map(csvField).join(',')}\n`)], { type: 'text/csv' });
}
