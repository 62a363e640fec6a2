// @ts-check
// A chart as SVG: alone for paper, or framed with what the page around it says.

const IMAGE_WIDTH = 1000;
const IMAGE_MARGIN = 24;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
function svgNode(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, String(value)));
  node.append(...children);
  return node;
}

/** @param {View} view @param {number} width */
function chartSvg(view, width) {
  const { height, option } = view.drawing.plot.layout(width, view.lines);
  const holder = h('div');
  const chart = echarts.init(holder, null, { renderer: 'svg', width, height });
  chart.setOption(chartOption(option));
  const parts = [...holder.querySelectorAll('svg > *')].map(part => part.cloneNode(true));
  chart.dispose();
  return svgNode('svg', { width, height, viewBox: `0 0 ${width} ${height}` }, ...parts);
}

/** @param {string} text @param {string} font */
function textWidth(text, font) {
  const pen = /** @type {CanvasRenderingContext2D} */ (h('canvas').getContext('2d'));
  pen.font = `${font} ${FONT}`;
  return pen.measureText(text).width;
}

/** Leaves room to spare, since whoever opens the file may have a wider font. @param {string} text @param {string} font */
function wrapped(text, font) {
  const rows = [''];
  for (const word of text.split(' ')) {
    const longer = `${rows.at(-1)} ${word}`.trim();
    if (textWidth(longer, font) > 0.92 * IMAGE_WIDTH) rows.push(word);
    else rows[rows.length - 1] = longer;
  }
  return rows;
}

/** What the lines show, and where they come from. @param {View} view */
function provenance({ drawing, lines }) {
  const facts = lines.map(line => factsOf(line, drawing));
  const told = (/** @type {string} */ label, /** @type {(string | number | null | undefined)[]} */ all) => {
    const values = distinct(present(all));
    return values.length > 0 && `${label}: ${values.join(' | ')}.`;
  };
  const release = pageRelease();
  return [
    told('Shown', facts.map(each => each.indicator)),
    present([told('Projected from', facts.map(each => each.baseYear)), told('Setting', facts.map(each => each.setting))]).join(' '),
    `Data: ${creditText(release)}. Computed by ${release.program}, release ${releaseText(release)}.`,
  ];
}

/** The text of an SVG file. @param {View} view */
function imageOf(view) {
  const { plot } = view.drawing;
  /** @type {Element[]} */
  const parts = [];
  let y = IMAGE_MARGIN;

  /** @param {string} text @param {number} size @param {string} fill */
  function paragraph(text, size, fill, weight = 400) {
    for (const row of wrapped(text, `${weight} ${size}px`)) {
      y += 1.45 * size;
      parts.push(svgNode('text', { x: IMAGE_MARGIN, y, fill, 'font-size': size, 'font-weight': weight }, row));
    }
  }

  paragraph(fullTitle(view), 18, COLOUR.black, 600);
  y += 6;
  let x = IMAGE_WIDTH;
  for (const line of plot.hasLegend ? legendOf(view.lines) : []) {
    const span = 50 + textWidth(line.name, '13px');
    if (x + span > IMAGE_WIDTH) [x, y] = [IMAGE_MARGIN, y + 20];
    const dashes = line.dash ? { dashed: '6 3', dotted: '2 2' }[line.dash] : 'none';
    parts.push(
      line.isDots
        ? svgNode('circle', { cx: x + 16, cy: y - 4, r: 4, fill: line.colour })
        : svgNode('line', { x1: x, x2: x + 22, y1: y - 4, y2: y - 4, stroke: line.colour, 'stroke-width': line.isBar ? 10 : 2.5, 'stroke-dasharray': dashes }),
      svgNode('text', { x: x + 28, y, fill: COLOUR.black, 'font-size': 13 }, line.name));
    x += span;
  }
  y += 6;
  paragraph(plot.unit, 12, MUTED);

  const chart = chartSvg(view, IMAGE_WIDTH - 2 * IMAGE_MARGIN);
  parts.push(svgNode('g', { transform: `translate(${IMAGE_MARGIN} ${y + 4})` }, chart));
  y += Number(chart.getAttribute('height')) + 6;
  const notes = [view.caption, ...view.flags.map(name => `${flagWords(name)}: ${flagMeaning(name)}.`), ...provenance(view)];
  present(notes).forEach(text => paragraph(text, 12, MUTED));

  const height = Math.ceil(y + IMAGE_MARGIN);
  const image = svgNode('svg', { width: IMAGE_WIDTH, height, viewBox: `0 0 ${IMAGE_WIDTH} ${height}`, 'font-family': FONT },
    svgNode('title', {}, fullTitle(view)), svgNode('rect', { width: IMAGE_WIDTH, height, fill: '#fff' }), ...parts);

  // XML has no way to write a control character.
  return new XMLSerializer().serializeToString(image).replace(/\p{Cc}/gu, ' ');
}

/** At twice the size, for sharp print. @param {string} svg @returns {Promise<Blob>} */
async function pngOf(svg) {
  const image = h('img', { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = h('canvas', { width: 2 * image.naturalWidth, height: 2 * image.naturalHeight });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => { canvas.toBlob(png => (png ? resolve(png) : reject(new Error('The image is too large for PNG. Take the SVG.')))); });
}
