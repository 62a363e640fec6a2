// @ts-check
// The frame around every chart: its title, controls, legend, caption, table and downloads.

/** The width of a chart on paper, which A4 and Letter both have room for. */
const PRINT_WIDTH = 680;

/** What a chart does when its width changes, and before it is printed. @type {WeakMap<Element, {resize(): void, print(): void}>} */
const chartHooks = new WeakMap();
const widths = new ResizeObserver(entries => entries.forEach(entry => chartHooks.get(entry.target)?.resize()));
window.addEventListener('beforeprint', () => document.querySelectorAll('.chart').forEach(chart => chartHooks.get(chart)?.print()));

/**
 * @param {string} id Its name in the address and in file names.
 * @param {{element: HTMLElement}[]} controls
 * @param {() => Drawing | Promise<Drawing>} make Asked anew whenever a control changes.
 */
function figure(id, controls, make) {
  const [heading, legend, unit] = [h('h3'), h('div', { className: 'legend' }), h('p', { className: 'unit' })];
  const [canvas, paper, words] = [h('div', { className: 'chart', role: 'img' }), h('div', { className: 'paper' }), h('div')];
  /** @type {View | undefined} */
  let view;
  /** @type {Chart | undefined} */
  let chart;
  let [turn, width] = [0, 0];
  const table = folded(`${id}.table`, 'Table of values', () => [view && valuesTable(view)]);
  const tools = downloadButtons(() => view);

  function draw() {
    width = canvas.clientWidth;
    if (chart && !canvas.isConnected) {
      widths.unobserve(canvas);
      chart.dispose();
      chart = undefined;
    }
    if (!view?.lines.length || width === 0) return;
    const layout = view.drawing.plot.layout(width, view.lines);
    canvas.style.height = `${layout.height}px`;
    chart ??= echarts.init(canvas);
    chart.resize();
    chart.setOption(chartOption(layout.option), true);
  }

  /** @param {Drawing | undefined} drawing */
  function show(drawing) {
    view = drawing && viewOf(id, drawing);
    const isEmpty = !view?.lines.length;
    [canvas, paper, unit, tools, table.element].forEach(part => { part.hidden = isEmpty; });
    heading.textContent = view?.title ?? heading.textContent;
    canvas.ariaLabel = `Chart: ${heading.textContent}. Its values are in the table below.`;
    unit.textContent = drawing?.plot.unit ?? '';
    words.replaceChildren(...present([
      isEmpty && h('p', { className: 'empty' }, 'No values to draw.'), noteNode(view?.caption), !drawing?.sharesFlags && flagKey(view?.flags ?? []),
    ]));
    table.refill();
    draw();
  }

  /** @param {Line} line @param {Drawing} drawing */
  function legendButton(line, drawing) {
    const button = h('button', { ariaPressed: String(isShown(id, line)), title: 'Show or hide' }, swatch(line), nameNode(line.name));
    button.onclick = () => {
      toggleLine(id, line);
      button.ariaPressed = String(isShown(id, line));
      show(drawing);
    };
    return button;
  }

  const refresh = () => busy(async () => {
    const mine = ++turn;
    /** @type {Drawing | undefined} */
    let drawing;
    try {
      drawing = await make();

      // A new figure has no width until its maker has put it on the page.
      if (!canvas.isConnected) await new Promise(resolve => { setTimeout(resolve); });
    } finally {
      // After a fault, the old chart must not stand under the new choice.
      if (mine === turn) {
        const made = drawing;
        legend.replaceChildren(...(made?.plot.hasLegend ? legendOf(made.plot.lines).map(line => legendButton(line, made)) : []));
        show(made);
      }
    }
  });

  const element = h('figure', { id, onchange: refresh },
    h('figcaption', {}, heading), tools,
    controls.length > 0 && h('div', { className: 'controls' }, ...controls.map(control => control.element)),
    legend, unit, canvas, paper, words, table.element);
  chartHooks.set(canvas, {
    resize: () => requestAnimationFrame(() => canvas.clientWidth !== width && draw()),
    print: () => paper.replaceChildren(...(view?.lines.length ? [chartSvg(view, PRINT_WIDTH)] : [])),
  });
  widths.observe(canvas);
  refresh();
  return element;
}
