// @ts-check
// Heat maps, and bars that set a few things side by side.

/** Viridis, from light to dark: it reads the same in grey. */
const HEAT = ['#fbfad6', '#dde318', '#5ec962', '#21918c', '#3b528b', '#440154'];

/** The least round number at or above a positive one. @param {number} value */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return value > 0 ? Number((power * ([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find(each => each * power >= value) ?? 10)).toPrecision(2)) : 1;
}

/**
 * Each line is a row. A cell without a value stays blank, and a column with a flag has a hollow dot above it.
 * @param {string} along @param {string} unit @param {Omit<Line, 'colour'>[]} rows
 * @param {object} options
 * @param {string[]} [options.labels] For x from 0. With them the rows are names, from the top; without, ages from the bottom.
 * @param {number} [options.top] The scale's end; by default, past the largest value.
 * @returns {Plot}
 */
function heatPlot(along, unit, rows, { labels, top } = {}) {
  const flaggedXs = (/** @type {Line[]} */ lines) => {
    const points = lines.flatMap(line => line.points);
    return distinct(points.filter(marking(points)).map(point => point.x));
  };
  const names = (/** @type {string[]} */ data) => ({ type: 'category', data, axisTick: { show: false }, axisLine: { show: false }, nameLocation: 'middle', nameTextStyle: { color: MUTED } });
  return {
    along,
    unit,
    labels,
    lines: drawable(rows.map(row => ({ ...row, colour: COLOUR.black }))),
    hasLegend: false,
    hasMarks: lines => flaggedXs(lines).length > 0,
    layout(width, lines) {
      const xs = range(...extent(xsOf(lines)));
      const cells = lines.flatMap((line, y) => withValues(line.points).map(point => ({ line, point, at: [point.x - xs[0], y, point.y] })));
      const max = top ?? roundUp(extent(cells.map(cell => cell.point.y))[1]);
      const nameWidth = Math.min(150, width / 3);
      const ages = lines.map(line => Number(line.age));
      return {
        height: labels ? 100 + 20 * lines.length : width > 700 ? 420 : 340,
        option: {
          grid: { left: labels ? nameWidth + 8 : 44, right: 18, top: 46, bottom: labels ? 44 : 26 },
          xAxis: labels
            ? { ...names(xs.map(x => labels[x])), name: along, nameGap: 28, axisLabel: { color: MUTED, hideOverlap: true, width: 180, overflow: 'truncate' } }
            : wholeNumberAxis(xs, width - 62, true),
          yAxis: labels
            ? { ...names(lines.map(line => line.name)), inverse: true, axisLabel: { color: COLOUR.black, interval: 0, width: nameWidth, overflow: 'truncate' } }
            : { ...wholeNumberAxis(ages, 600, true), name: 'Age', nameGap: 30 },
          visualMap: {
            min: 0, max, seriesIndex: 0, inRange: { color: HEAT }, text: [tickText(max), '0'], textStyle: { color: MUTED },
            orient: 'horizontal', top: 0, right: 14, itemWidth: 10, itemHeight: 160, hoverLink: false,
          },
          series: [
            { type: 'heatmap', progressive: 0, itemStyle: labels ? { borderColor: '#fff', borderWidth: 1 } : {}, data: cells.map(cell => cell.at) },
            {
              type: 'scatter', silent: true, clip: false, symbolSize: 5, symbolOffset: [0, -10], itemStyle: { color: '#fff', borderColor: COLOUR.black, opacity: 1 },
              data: flaggedXs(lines).map(x => [x - xs[0], lines.length - 1]),
            },
          ],
          tooltip: tooltipOption('item', hit => {
            const { line, point } = cells[hit.dataIndex];
            const heading = h('span', {}, nameNode(line.name), `, ${along} ${labels?.[point.x] ?? point.x}`);
            return tooltipNode(heading, [[unit, h('b', {}, precise(point.y)), h('small', {}, pointDetails(point))]]);
          }),
        },
      };
    },
  };
}

/**
 * Level bars in the order given, each with its value. One without a value is left out.
 * @param {string} along What a bar is. @param {string} unit @param {string} name Of the values.
 * @param {(Omit<Point, 'x'> & {label: string})[]} all
 * @param {{text?: (value: number) => string, height?: number}} options
 * @returns {Plot}
 */
function barPlot(along, unit, name, all, { text = value => fixed(value, 1), height } = {}) {
  const bars = all.filter(bar => bar.y !== null);
  const labels = bars.map(bar => bar.label);
  return {
    along,
    unit,
    labels,
    lines: drawable([{ name, colour: COLOUR.blue, points: bars.map((bar, x) => ({ ...bar, x })) }]),
    hasLegend: false,
    hasMarks: () => false,
    layout(width) {
      const nameWidth = Math.min(0.42 * width, 4 + extent(labels.map(label => textWidth(label, '12px')))[1]);
      const axis = { type: 'category', inverse: true, axisTick: { show: false } };
      return {
        height: height ?? 34 + 30 * bars.length,
        option: {
          grid: { left: nameWidth + 10, right: 56, top: 6, bottom: 26 },
          xAxis: { ...valueAxis(), splitNumber: width > 450 ? 4 : 2 },
          yAxis: [
            { ...axis, data: labels, axisLine: { lineStyle: { color: MUTED } }, axisLabel: { color: COLOUR.black, interval: 0, width: nameWidth, lineHeight: 13, overflow: 'break' } },
            { ...axis, data: bars.map(bar => text(Number(bar.y))), axisLine: { show: false }, axisLabel: { color: COLOUR.black, interval: 0, fontWeight: 600 } },
          ],
          series: [{ type: 'bar', barCategoryGap: '40%', barMaxWidth: 30, data: bars.map(bar => ({ value: bar.y, itemStyle: { color: bar.colour ?? COLOUR.blue } })) }],
          tooltip: tooltipOption('item', ({ dataIndex: x }) => tooltipNode(labels[x], [[unit, h('b', {}, precise(bars[x].y)), h('small', {}, pointDetails({ ...bars[x], x }))]])),
        },
      };
    },
  };
}
