// @ts-check
// Heat maps, and bars to rank a few things.

/** Viridis, from light to dark: it reads the same in grey. */
const HEAT = ['#fbfad6', '#dde318', '#5ec962', '#21918c', '#3b528b', '#440154'];

/**
 * A cell without a value stays blank, and a column with a flag has a hollow dot above it.
 * @param {object} map
 * @param {string} map.unit
 * @param {[string, string]} map.axes The names of x and y.
 * @param {(string | number)[]} map.xs
 * @param {(string | number)[]} map.ys From the bottom if numbers, and from the top if names.
 * @param {{x: number, y: number, value: number | null, flags: string, note?: string}[]} map.cells By index.
 * @param {number} [map.top] The scale's end; by default, past the largest value.
 * @returns {Plot}
 */
function heatPlot({ unit, axes, xs, ys, cells, top }) {
  const filled = cells.filter(cell => cell.value !== null);
  const flags = flagNames(cells.map(cell => cell.flags));
  const areNames = typeof ys[0] === 'string';
  const names = (/** @type {(string | number)[]} */ data) => ({ type: 'category', data, axisTick: { show: false }, axisLine: { show: false }, nameLocation: 'middle', nameTextStyle: { color: MUTED } });
  return {
    unit,
    legend: [],
    rows: () => [[...axes.map(name => name.toLowerCase()), 'value', 'unit', 'flags'], ...cells.map(cell => [xs[cell.x], ys[cell.y], cell.value, unit, cell.flags])],
    layout(width) {
      const max = top ?? roundUp(extent(filled.map(cell => cell.value ?? 0))[1]);
      const flagged = distinct(cells.filter(marking(filled)).map(cell => cell.x));
      return {
        height: filled.length === 0 ? 0 : areNames ? 100 + 19 * ys.length : width > 700 ? 420 : 340,
        flags,
        option: {
          grid: { left: areNames ? 80 : 44, right: 18, top: 46, bottom: axes[0] === 'Year' ? 26 : 44 },
          xAxis: areNames
            ? { ...names(xs), name: axes[0], nameGap: 28, axisLabel: { color: MUTED, hideOverlap: true, width: 180, overflow: 'truncate' } }
            : wholeNumberAxis(xs.map(Number), width - 62, true),
          yAxis: areNames
            ? { ...names(ys), inverse: true, axisLabel: { color: COLOUR.black, interval: 0, width: 72, overflow: 'truncate' } }
            : { ...wholeNumberAxis(ys.map(Number), 600, true), name: axes[1], nameGap: 30 },
          visualMap: {
            min: 0, max, seriesIndex: 0, inRange: { color: HEAT }, text: [tickText(max), '0'], textStyle: { color: MUTED },
            orient: 'horizontal', top: 0, right: 14, itemWidth: 10, itemHeight: 160, hoverLink: false,
          },
          series: [
            { type: 'heatmap', progressive: 0, itemStyle: areNames ? { borderColor: '#fff', borderWidth: 1 } : {}, data: filled.map(cell => [cell.x, cell.y, cell.value]) },
            { type: 'scatter', silent: true, clip: false, symbolSize: 5, symbolOffset: [0, -10], itemStyle: { color: '#fff', borderColor: COLOUR.black, opacity: 1 }, data: flagged.map(x => [x, ys.length - 1]) },
          ],
          tooltip: tooltipOption('item', hit => {
            const cell = filled[hit.dataIndex];
            const heading = h('span', {}, areNames ? '' : `${axes[1]} `, nameNode(String(ys[cell.y])), `, ${axes[0]} ${xs[cell.x]}`);
            return tooltipNode(heading, [[unit, h('b', {}, precise(cell.value)), h('small', {}, [cell.note, cell.flags.replaceAll(';', ', ')].filter(Boolean).join(' · '))]]);
          }),
        },
      };
    },
  };
}

/** Shortest first. The benchmark is grey. @param {string} unit @param {{name: string, value: number | null, isBenchmark: boolean}[]} all @returns {Plot} */
function rankPlot(unit, all) {
  const bars = all.filter(bar => bar.value !== null).sort((a, b) => Number(a.value) - Number(b.value));
  return {
    unit,
    legend: [],
    rows: () => [['series', 'value', 'unit'], ...all.map(bar => [bar.name, bar.value, unit])],
    layout: () => ({
      height: bars.length && 34 + 28 * bars.length,
      flags: [],
      option: {
        grid: { left: 146, right: 40, top: 6, bottom: 26 },
        xAxis: { ...valueAxis(), splitNumber: 4 },
        yAxis: { type: 'category', inverse: true, data: bars.map(bar => bar.name), axisTick: { show: false }, axisLabel: { color: COLOUR.black, interval: 0, width: 138, overflow: 'truncate' } },
        series: [{
          type: 'bar',
          barWidth: 16,
          label: { show: true, position: 'right', color: COLOUR.black, formatter: (/** @type {{value: number}} */ hit) => fixed(hit.value, 1) },
          data: bars.map(bar => ({ value: bar.value, itemStyle: { color: bar.isBenchmark ? COLOUR.grey : COLOUR.blue } })),
        }],
        tooltip: tooltipOption('item', hit => tooltipNode(bars[hit.dataIndex].name, [[unit, h('b', {}, precise(hit.value))]])),
      },
    }),
  };
}
