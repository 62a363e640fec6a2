// @ts-check
// A chart's data and image, as files that stand alone.

/** @param {string} title @param {string} extension @param {string} url */
function save(title, extension, url) {
  const name = title.toLowerCase().replace(/[^a-z0-9]+/g, '-').slice(0, 80).replace(/^-|-$/g, '');
  h('a', { href: url, download: `${name}.${extension}` }).click();
}

/** As in the command's CSV, an apostrophe keeps a spreadsheet from running text as a formula. @param {Cell} cell */
function csvField(cell) {
  const text = typeof cell === 'string' ? cell.replace(/^[=+\-@\t\r]/, "'$&") : String(cell ?? '');
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The byte order mark tells Excel that names are in UTF-8. @param {string} title @param {Cell[][]} rows */
function saveCsv(title, rows) {
  save(title, 'csv', URL.createObjectURL(new Blob(['\ufeff', ...rows.map(row => `${row.map(csvField).join(',')}\n`)], { type: 'text/csv' })));
}

/** Drawn anew at one width, with what the page around it would have said. @param {string} title @param {Plot} plot @param {Set<string>} hidden */
function saveImage(title, plot, hidden) {
  const [width, margin, lineHeight] = [1000, 24, 20];
  const pen = /** @type {CanvasRenderingContext2D} */ (h('canvas').getContext('2d'));
  /** @type {object[]} */
  const graphic = [];
  let [x, y] = [margin, margin];

  /** @param {string} text @param {string} font @param {string} fill */
  function write(text, font, fill) {
    graphic.push({ type: 'text', x, y, style: { text, fill, font: `${font} ${FONT}`, width: width - margin - x, overflow: 'truncate' } });
  }

  write(title, '600 18px', COLOUR.black);
  y += 32;
  pen.font = `13px ${FONT}`;
  for (const line of plot.legend.filter(each => !hidden.has(each.name) && withValues(each.points).length > 0)) {
    const span = 46 + pen.measureText(line.name).width;
    if (x > margin && x + span > width) [x, y] = [margin, y + lineHeight];
    graphic.push({ type: 'line', shape: { x1: x, x2: x + 22, y1: y + 6, y2: y + 6 }, style: { stroke: line.colour, lineWidth: line.isBar ? 10 : 2.5, lineDash: line.dash } });
    x += 28;
    write(line.name, '13px', COLOUR.black);
    x += span - 28;
  }
  [x, y] = [margin, y + (x > margin ? lineHeight + 6 : 0)];
  write(plot.unit, '12px', MUTED);

  const layout = plot.layout(width - 2 * margin, hidden);
  if (layout.height === 0) return;
  const drawn = echarts.init(h('div'), null, { width: width - 2 * margin, height: layout.height, devicePixelRatio: 2 });
  drawn.setOption({ animation: false, textStyle: { fontFamily: FONT }, ...layout.option });
  graphic.push({ type: 'image', x, y: y + 16, style: { image: drawn.renderToCanvas({ pixelRatio: 2 }), width: width - 2 * margin, height: layout.height } });
  y += layout.height + 8;
  const release = pageRelease();
  const credit = `Data: ${creditText(release)}. Computed by ${release.program}, release ${release.id}.`;
  for (const text of [bandNote(plot), ...layout.flags.map(name => `○ ${name}: ${flagMeaning(name)}.`), credit].filter(Boolean)) {
    y += lineHeight - 2;
    write(text, '12px', MUTED);
  }

  const framed = echarts.init(h('div'), null, { width, height: y + 12 + margin, devicePixelRatio: 2 });
  framed.setOption({ animation: false, graphic });
  save(title, 'png', framed.renderToCanvas({ pixelRatio: 2, backgroundColor: '#fff' }).toDataURL('image/png'));
  drawn.dispose();
  framed.dispose();
}
