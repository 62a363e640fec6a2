// @ts-check
// Lines and stacked bars along years or ages, alone or as small multiples. A null breaks its line, and a flagged value is a hollow dot.

const MUTED = '#5b6470';

/** Labels round values, as many as fit. @param {number[]} xs @param {number} width */
function wholeNumberAxis(xs, width, hasBars = false) {
  const step = [1, 2, 5, 10, 20, 25, 50, 100, 500].find(each => (each / xs.length) * width >= 52) ?? 1000;
  const interval = (/** @type {number} */ index) => xs.length * 52 <= width || xs[index] % step === 0;
  return {
    type: 'category', data: xs, boundaryGap: hasBars || xs.length === 1, nameLocation: 'middle', nameGap: 26, nameTextStyle: { color: MUTED },
    axisLine: { onZero: false, lineStyle: { color: '#aab1bb' } }, axisTick: { show: true, interval, alignWithLabel: true }, axisLabel: { interval, color: MUTED },
  };
}

function valueAxis() {
  return { type: 'value', axisLabel: { formatter: tickText, color: MUTED }, splitLine: { lineStyle: { color: '#e9ecf0' } } };
}

/**
 * Which points get a hollow dot. A way of preparing the input that all of them share is named under the chart only:
 * as dots it would hide the flags that single out a year.
 * @param {{flags: string}[]} points
 */
function marking(points) {
  const texts = distinct(points.map(point => point.flags));
  const shared = ['ages_split', 'exposure_from_population', 'lexis_converted', 'parity_rebuilt', 'unknown_spread'].filter(name => texts.every(text => text.includes(name)));
  return (/** @type {{flags: string}} */ point) => point.flags.split(';').some(name => name && !shared.includes(name));
}

/** @param {Line} line @param {number[]} xs @returns {object[]} */
function drawnSeries(line, xs, axis = 0, dotSize = 5) {
  const byX = new Map(line.points.map(point => [point.x, point]));
  const points = xs.map(x => byX.get(x));
  const common = { xAxisIndex: axis, yAxisIndex: axis, color: line.colour, emphasis: { disabled: true } };
  const isMarked = marking(withValues(line.points));
  const hollow = { color: '#fff', borderColor: line.colour, borderWidth: 1.1 };
  if (line.isBar) {
    return [{ ...common, type: 'bar', stack: 'bars', barCategoryGap: '20%', barMaxWidth: 40, data: points.map(point => ({ value: point?.y ?? null, itemStyle: point && isMarked(point) ? { ...hollow, color: `${line.colour}40` } : {} })) }];
  }

  const data = points.map((point, i) => {
    const isAlone = points[i - 1]?.y == null && points[i + 1]?.y == null;
    return point?.y == null ? null : { value: point.y, symbol: isMarked(point) || isAlone ? 'circle' : 'none', itemStyle: isMarked(point) ? hollow : {} };
  });
  const stroke = { ...common, type: 'line', data, z: line.isBold ? 4 : 3, showAllSymbol: true, symbolSize: dotSize, lineStyle: { width: dotSize * (line.isBold ? 0.5 : 0.36), type: line.dash ?? 'solid' } };
  const spans = points.map(point => (point?.lower == null || point.upper == null ? null : [point.lower, point.upper]));
  if (!spans.some(Boolean)) return [stroke];

  // ECharts has no band of its own: it is an area stacked on an invisible line.
  const edge = { ...common, type: 'line', stack: `band ${axis} ${line.name}`, stackStrategy: 'all', symbol: 'none', lineStyle: { opacity: 0 }, z: 2 };
  return [{ ...edge, data: spans.map(span => span && span[0]) }, { ...edge, areaStyle: { opacity: 0.17 }, data: spans.map(span => span && span[1] - span[0]) }, stroke];
}

/** @param {Child} heading @param {Line[]} lines @param {number} x */
function valuesAt(heading, lines, x) {
  return tooltipNode(heading, lines.flatMap(line => line.points.filter(point => point.x === x && (point.y !== null || point.flags)).map(point => [
    swatch(line), nameNode(line.name), h('b', {}, precise(point.y)),
    h('small', {}, [point.lower != null && `${precise(point.lower)} to ${precise(point.upper)}`, point.note, point.flags.replaceAll(';', ', ')].filter(Boolean).join(' · ')),
  ])));
}

/** @param {Line[]} lines @param {string} unit @returns {Cell[][]} */
function lineRows(lines, unit) {
  return lines.flatMap(line => line.points.map(point => [line.name, point.x, point.y, point.lower ?? null, point.upper ?? null, unit, point.flags]));
}

/** @param {Line[]} lines */
function flagsIn(lines) {
  return flagNames(lines.flatMap(line => line.points.map(point => point.flags)));
}

/**
 * @param {string} along What x is: Year, Cohort or Age. @param {string} unit @param {Line[]} all
 * @param {{zeroLine?: boolean, xs?: number[]}} options Without `xs`, the axis has every whole number from the first to the last.
 * @returns {Plot}
 */
function linePlot(along, unit, all, { zeroLine = false, xs: given } = {}) {
  const legend = all.filter(line => line.points.length > 0);
  return {
    unit,
    legend,
    rows: () => [['series', along.toLowerCase(), 'value', 'lower', 'upper', 'unit', 'flags'], ...lineRows(legend, unit)],
    layout(width, hidden) {
      const lines = legend.filter(line => !hidden.has(line.name));
      const xs = given ?? range(...extent(lines.flatMap(line => line.points.map(point => point.x))));
      if (!lines.some(line => withValues(line.points).length > 0)) return { height: 0, option: {}, flags: flagsIn(lines) };
      const zero = { type: 'line', markLine: { silent: true, symbol: 'none', label: { show: false }, lineStyle: { color: MUTED, type: 'solid' }, data: [{ yAxis: 0 }] } };
      return {
        height: width > 700 ? 380 : 290,
        flags: flagsIn(lines),
        option: {
          grid: { left: 44, right: 18, top: 12, bottom: along === 'Year' ? 26 : 42 },
          xAxis: { ...wholeNumberAxis(xs, width - 62, lines.some(line => line.isBar)), name: along === 'Year' ? '' : along },
          yAxis: { ...valueAxis(), scale: !zeroLine },
          series: [...lines.flatMap(line => drawnSeries(line, xs, 0, width > 500 ? 5 : 4)), ...(zeroLine ? [zero] : [])],
          tooltip: tooltipOption('axis', ([hit]) => valuesAt(`${along} ${xs[hit.dataIndex]}`, lines, xs[hit.dataIndex])),
        },
      };
    },
  };
}

/** The least round number at or above a positive one. @param {number} value */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return value > 0 ? Number((power * ([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find(each => each * power >= value) ?? 10)).toPrecision(2)) : 1;
}

/** Small multiples on one scale. @param {string} unit @param {{place: Place, lines: Line[]}[]} panels @returns {Plot} */
function panelsPlot(unit, panels) {
  const drawn = panels.flatMap(panel => panel.lines).filter(line => line.points.length > 0);
  return {
    unit,
    legend: [...new Map(drawn.filter(line => withValues(line.points).length > 0).map(line => [line.name, line])).values()],
    rows: () => [['country', 'series', 'year', 'value', 'lower', 'upper', 'unit', 'flags'], ...panels.flatMap(({ place, lines }) => lineRows(lines, unit).map(row => [place.code, ...row]))],
    layout(width, hidden) {
      const visible = (/** @type {Line[]} */ lines) => lines.filter(line => !hidden.has(line.name));
      const points = visible(drawn).flatMap(line => withValues(line.points));
      if (points.length === 0) return { height: 0, option: {}, flags: flagsIn(visible(drawn)) };
      const [xs, [low, high]] = [range(...extent(points.map(point => point.x))), extent(points.map(point => point.y))];
      const margin = (high - low) / 20 || 0.1;
      const scale = { min: low - margin, max: high + margin, splitNumber: 3, axisLabel: { ...valueAxis().axisLabel, showMinLabel: false, showMaxLabel: false } };
      const across = Math.min(panels.length, Math.max(2, Math.floor(width / (panels.length > 8 ? 175 : 250))));
      const [cell, tall] = [width / across, width / across > 240 ? 220 : 160];
      const corner = (/** @type {number} */ i) => ({ left: (i % across) * cell + 34, top: Math.floor(i / across) * tall + 12 });
      return {
        height: Math.ceil(panels.length / across) * tall,
        flags: flagsIn(visible(drawn)),
        option: {
          title: panels.map(({ place }, i) => ({
            ...corner(i), text: place.code, link: `country-${place.id}.html`, target: 'self', padding: 0, textStyle: { fontSize: 13, color: COLOUR.black, width: cell - 44, overflow: 'truncate' },
          })),
          grid: panels.map((_, i) => ({ left: corner(i).left, top: corner(i).top + 20, width: cell - 48, height: tall - 58, outerBoundsMode: 'none' })),
          xAxis: panels.map((_, i) => ({ ...wholeNumberAxis(xs, (cell - 48) * 1.3), gridIndex: i })),
          yAxis: panels.map((_, i) => ({ ...valueAxis(), ...scale, gridIndex: i, splitLine: { ...valueAxis().splitLine, showMinLine: false, showMaxLine: false } })),
          series: panels.flatMap((panel, i) => visible(panel.lines).flatMap(line => drawnSeries(line, xs, i, 3.6))),
          tooltip: tooltipOption('axis', ([hit]) => {
            const { place, lines } = panels[hit.axisIndex];
            return valuesAt(h('span', {}, nameNode(place.code), ` ${xs[hit.dataIndex]}`), visible(lines), xs[hit.dataIndex]);
          }),
        },
      };
    },
  };
}
