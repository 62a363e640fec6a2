// @ts-check
// The frame around every chart: its title, controls, legend, flags and downloads.

const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif';

/** What to do when a chart's width changes. @type {WeakMap<Element, () => void>} */
const redraws = new WeakMap();
const widths = new ResizeObserver(entries => entries.forEach(entry => redraws.get(entry.target)?.()));

/**
 * @param {object} parts
 * @param {string} parts.title
 * @param {string | (() => string)} [parts.note]
 * @param {{element: HTMLElement}[]} [parts.controls]
 * @param {() => string} [parts.subject] What the controls have chosen, for an image that stands alone.
 * @param {() => Plot | Promise<Plot>} parts.plot
 */
function figure({ title, note = '', controls = [], subject = () => '', plot }) {
  const [canvas, unit, legend] = [h('div', { className: 'chart', role: 'img', ariaLabel: title }), h('p', { className: 'unit' }), h('div', { className: 'legend' })];
  const [caption, flags, empty] = [h('p', { className: 'note' }), h('ul', { className: 'flags' }), h('p', { className: 'empty', hidden: true }, 'No values to draw.')];
  /** @type {Map<string, boolean>} */
  const toggled = new Map();
  /** @type {Plot | undefined} */
  let shown;
  /** @type {Chart | undefined} */
  let chart;
  let [turn, width] = [0, 0];

  const hidden = () => new Set(shown?.legend.filter(line => toggled.get(line.name) ?? line.startsHidden).map(line => line.name));
  const fullTitle = () => [document.body.dataset.id && document.querySelector('h1')?.textContent, title, subject()].filter(Boolean).join(' · ');

  function draw() {
    width = canvas.clientWidth;
    if (chart && !canvas.isConnected) {
      widths.unobserve(canvas);
      chart.dispose();
      chart = undefined;
    }
    if (!shown || width === 0) return;
    const layout = shown.layout(width, hidden());
    canvas.style.height = `${Math.max(layout.height, 1)}px`;
    empty.hidden = layout.height > 0;
    chart ??= echarts.init(canvas);
    chart.resize();
    chart.setOption({ animation: false, textStyle: { fontFamily: FONT }, ...layout.option }, true);
    flags.replaceChildren(...flagKey(layout.flags));
  }

  /** @param {Line} line */
  function legendButton(line) {
    const button = h('button', { ariaPressed: String(!hidden().has(line.name)), title: 'Show or hide' }, swatch(line), nameNode(line.name), withValues(line.points).length === 0 && ' (no values)');
    button.onclick = () => {
      toggled.set(line.name, !hidden().has(line.name));
      button.ariaPressed = String(!hidden().has(line.name));
      draw();
    };
    return button;
  }

  const refresh = () => busy(async () => {
    const mine = ++turn;
    const fresh = await plot();

    // A new figure has no width until its maker has put it on the page.
    if (!canvas.isConnected) await new Promise(resolve => { setTimeout(resolve); });
    if (mine !== turn) return;
    shown = fresh;
    unit.textContent = fresh.unit;
    caption.textContent = `${typeof note === 'string' ? note : note()} ${bandNote(fresh)}`.trim();
    legend.replaceChildren(...fresh.legend.map(legendButton));
    draw();
  });

  const element = h('figure', { onchange: refresh },
    h('figcaption', {}, h('h3', {}, title), h('div', { className: 'downloads' },
      h('button', { title: 'Download the data', onclick: () => shown && saveCsv(fullTitle(), shown.rows()) }, 'CSV'),
      h('button', { title: 'Download the image', onclick: () => shown && saveImage(fullTitle(), shown, hidden()) }, 'PNG'))),
    controls.length > 0 && h('div', { className: 'controls' }, ...controls.map(control => control.element)),
    legend, unit, canvas, empty, caption, flags);
  redraws.set(canvas, () => requestAnimationFrame(() => canvas.clientWidth !== width && draw()));
  widths.observe(canvas);
  refresh();
  return element;
}

/** A sweep's bands are ranges, and its legend says so. @param {Plot} plot */
function bandNote(plot) {
  return pageRelease().kind === 'run' && plot.legend.some(line => line.points.some(point => point.lower != null)) ? `A band is a ${levelText()} interval.` : '';
}

/** @param {Line} line */
function swatch(line) {
  return h('i', { className: line.isBar ? 'swatch bar' : 'swatch', style: `color: ${line.colour}; border-top-style: ${line.dash ?? 'solid'}` });
}

/** @param {Child} heading @param {Child[][]} rows */
function tooltipNode(heading, rows) {
  return h('div', { className: 'tip' }, h('b', {}, heading), ...rows.map(row => h('div', {}, ...row)));
}

/** The look that all tooltips share. @param {'axis' | 'item'} trigger @param {(hit: any) => Node} formatter */
function tooltipOption(trigger, formatter) {
  return { trigger, formatter, confine: true, transitionDuration: 0, borderColor: '#d5dae1', padding: [6, 10], textStyle: { fontSize: 13, color: COLOUR.black } };
}
