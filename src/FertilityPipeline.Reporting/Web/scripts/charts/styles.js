// @ts-check
// The look that all charts share.

const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif';
const MUTED = '#5b6470';

/** Okabe and Ito's palette, which stays distinct under every common kind of colour blindness. */
const COLOUR = { black: '#1b1f24', blue: '#0072b2', red: '#d55e00', green: '#009e73', purple: '#cc79a7', orange: '#e69f00', sky: '#56b4e9', grey: '#8a929c' };

/** The nth line's look. Past the palette's end, the dashes change. @param {number} index @returns {LineStyle} */
function styleOf(index) {
  const colours = [COLOUR.blue, COLOUR.red, COLOUR.green, COLOUR.purple, COLOUR.orange, COLOUR.sky, COLOUR.black];
  const dashes = /** @type {const} */ ([undefined, 'dashed', 'dotted']);
  return { colour: colours[index % colours.length], dash: dashes[Math.floor(index / colours.length) % dashes.length] };
}

/** The methods that these items have, the leading ones first, each with the look that it has on every page. @param {{method: string}[]} items */
function methodsOf(items) {
  /** @type {Map<string, LineStyle>} */
  const styles = new Map([
    ['observed', { colour: COLOUR.black, isBold: true }],
    ['best', { colour: COLOUR.red, isBold: true }],
    ['stops', { colour: COLOUR.blue }],
    ['continues', { colour: COLOUR.green }],
    ['freeze', { colour: COLOUR.grey, dash: 'dashed' }],
  ]);
  const names = distinct(items.map(item => item.method));
  const others = distinct([...site('methods').map(method => method.name), ...names]).filter(name => !styles.has(name));
  others.forEach((name, i) => styles.set(name, { ...styleOf(i + 3), startsHidden: true }));
  return [...styles].filter(([name]) => names.includes(name)).map(([key, style]) => ({ key, style: { ...style, name: methodLabel(key), method: methodLabel(key) } }));
}

/** @param {Line} line */
function swatch(line) {
  const shape = line.isBar ? 'swatch bar' : line.isDots ? 'swatch dot' : 'swatch';
  return h('i', { className: shape, style: `color: ${line.colour}; border-top-style: ${line.dash ?? 'solid'}` });
}

/** What a tooltip or a table adds to a value. @param {Point} point */
function pointDetails(point) {
  return present([point.lower != null && `${precise(point.lower)} to ${precise(point.upper)}`, point.note, flagList(point.flags)]).join(' · ');
}

/** @param {Child} heading @param {Child[][]} rows */
function tooltipNode(heading, rows) {
  return h('div', { className: 'tip' }, h('b', {}, heading), ...rows.map(row => h('div', {}, ...row)));
}

/** @param {'axis' | 'item'} trigger @param {(hit: any) => Node} formatter */
function tooltipOption(trigger, formatter) {
  return { trigger, formatter, confine: true, transitionDuration: 0, borderColor: '#d5dae1', padding: [6, 10], textStyle: { fontSize: 13, color: COLOUR.black } };
}

/** @param {object} option A layout's. */
function chartOption(option) {
  return { animation: false, textStyle: { fontFamily: FONT }, ...option };
}
