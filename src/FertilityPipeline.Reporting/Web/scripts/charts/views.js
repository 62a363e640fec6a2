// @ts-check
// What a figure shows and says. The screen, the table, the paper and the downloads all take it from here.

/** @param {string} id Of the figure. @param {Line} line */
function isShown(id, line) {
  return line.startsHidden ? allChosen(`${id}.show`).includes(line.name) : !allChosen(`${id}.hide`).includes(line.name);
}

/** @param {string} id @param {Line} line */
function toggleLine(id, line) {
  const key = `${id}.${line.startsHidden ? 'show' : 'hide'}`;
  const names = allChosen(key);
  choose({ [key]: names.includes(line.name) ? names.filter(name => name !== line.name) : [...names, line.name] });
}

/** The lines that have a value. If all of those would start hidden, none does. @param {Line[]} all */
function drawable(all) {
  const lines = all.filter(line => line.points.some(point => point.y !== null));
  return lines.every(line => line.startsHidden) ? lines.map(line => ({ ...line, startsHidden: false })) : lines;
}

/** One for each name. @param {Line[]} lines */
function legendOf(lines) {
  return [...new Map(lines.map(line => [line.name, line])).values()];
}

/** @param {Line} line @param {Drawing} drawing */
function bandText(line, drawing) {
  return line.points.some(point => point.lower != null) ? line.band ?? `a ${levelText(line.place ?? drawing.place)} interval` : '';
}

/** An axis reaches from the first value that is drawn to the last. @param {string} id @param {Drawing} drawing @returns {View} */
function viewOf(id, drawing) {
  const { title, note, plot } = drawing;
  const shown = plot.lines.filter(line => isShown(id, line));
  const [first, last] = extent(shown.flatMap(line => withValues(line.points).map(point => point.x)));
  const lines = shown.map(line => ({ ...line, points: line.points.filter(point => point.x >= first && point.x <= last) }));
  const bands = distinct(present(lines.map(line => bandText(line, drawing))));
  const sentences = [note, ...distinct(lines.map(line => line.about)), bands.length > 0 && `A band is ${bands.join(' or ')}.`, plot.hasMarks(lines) && 'A hollow mark is a flagged value.'];
  return {
    id,
    drawing,
    lines,
    title: typeof title === 'string' ? title : title(lines.length > 0 ? lines : plot.lines),
    caption: lines.length > 0 ? present(sentences).join(' ') : '',
    flags: flagNames(lines.flatMap(line => line.points.map(point => point.flags))),
  };
}

/** A title that lists the lines' topics. @param {Line[]} lines */
function topicsTitle(lines) {
  return capitalised(listed(distinct(present(lines.map(line => line.topic))))) || 'No values';
}

/** @param {Plot} plot @param {number} x */
function xLabel(plot, x) {
  return plot.labels?.[x] ?? x;
}

/** The values that are drawn, with a row for each x and a column for each line. @param {View} view */
function valuesTable({ drawing: { plot }, lines, title }) {
  const names = distinct(lines.map(line => line.name));
  const places = plot.isByPlace ? distinct(lines.map(line => line.place)) : [undefined];
  const [, largest] = extent(lines.flatMap(line => withValues(line.points).map(point => Math.abs(point.y))));

  // Flags that all values have stand once, beside the chart.
  const haveSameFlags = distinct(lines.flatMap(line => line.points.map(point => point.flags))).length === 1;
  const cell = (/** @type {Point | undefined} */ point) => {
    const details = point && pointDetails(haveSameFlags ? { ...point, flags: '' } : point);
    return h('td', {}, fixed(point?.y, decimalsOf(largest)), details && h('small', {}, details));
  };
  const rows = places.flatMap(place => {
    const own = lines.filter(line => !place || line.place === place);
    const columns = names.map(name => new Map(own.find(line => line.name === name)?.points.map(point => [point.x, point])));
    const xs = distinct(columns.flatMap(column => [...column.keys()])).sort((a, b) => a - b);
    return xs.map(x => h('tr', {},
      h('th', { scope: 'row', className: 'text' }, place && nameNode(place.name), place && ', ', String(xLabel(plot, x))), ...columns.map(column => cell(column.get(x)))));
  });
  const headings = [plot.along, ...names].map((name, i) => h('th', { scope: 'col', className: i === 0 ? 'text' : '' }, nameNode(name)));
  return scrollingTable(`${title}, in ${plot.unit}`, headings, h('tbody', {}, ...rows), rows.length);
}
