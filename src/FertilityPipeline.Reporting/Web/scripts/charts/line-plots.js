// @ts-check
// Lines and stacked bars along years or ages, alone or as small multiples. A null breaks its line, and a flagged value is a hollow dot.

/** Flags that tell how a whole series was made. */
const FLAGS_OF_PREPARATION = [
  'ages_split', 'exposure_from_population', 'exposure_from_rates', 'lexis_converted', 'no_parity_data', 'nowcast', 'open_population', 'parity_rebuilt',
  'sum_of_groups', 'unknown_spread', 'women_derived',
];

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
 * @param {Point[]} points
 */
function marking(points) {
  const texts = distinct(withValues(points).map(point => point.flags));
  const shared = FLAGS_OF_PREPARATION.filter(name => texts.every(text => text.includes(name)));
  return (/** @type {Point} */ point) => point.y !== null && point.flags.split(';').some(name => name && !shared.includes(name));
}

/** @param {Line[]} lines */
function anyMarked(lines) {
  return lines.some(line => line.points.some(marking(line.points)));
}

/** @param {Line} line @param {number[]} xs @param {{axis?: number, dotSize: number, marksFlags?: boolean}} options @returns {object[]} */
function drawnSeries(line, xs, { axis = 0, dotSize, marksFlags = true }) {
  const byX = new Map(line.points.map(point => [point.x, point]));
  const points = xs.map(x => byX.get(x));
  const common = { xAxisIndex: axis, yAxisIndex: axis, color: line.colour, emphasis: { disabled: true } };
  const isMarked = marksFlags ? marking(line.points) : () => false;
  const hollow = { color: '#fff', borderColor: line.colour, borderWidth: 1.1 };
  if (line.isBar) {
    const bars = points.map(point => ({ value: point?.y ?? null, itemStyle: point && isMarked(point) ? { ...hollow, color: `${line.colour}40` } : {} }));
    return [{ ...common, type: 'bar', stack: 'bars', barCategoryGap: '25%', barMaxWidth: 44, data: bars }];
  }

  const data = points.map((point, i) => {
    const isAlone = line.isDots || (points[i - 1]?.y == null && points[i + 1]?.y == null);
    return point?.y == null ? null : { value: point.y, symbol: isMarked(point) || isAlone ? 'circle' : 'none', itemStyle: isMarked(point) ? hollow : {} };
  });
  const lineStyle = { width: line.isDots ? 0 : dotSize * (line.isBold ? 0.5 : 0.36), type: line.dash ?? 'solid' };
  const stroke = { ...common, type: 'line', data, z: line.isBold ? 4 : 3, showAllSymbol: true, symbolSize: line.isDots ? 8 : dotSize, lineStyle };
  const spans = points.map(point => (point?.lower == null || point.upper == null ? null : [point.lower, point.upper]));
  if (!spans.some(Boolean)) return [stroke];

  // ECharts has no band of its own: it is an area stacked on an invisible line. One year alone has no area, and gets a stroke.
  const edge = { ...common, type: 'line', stack: `band ${axis} ${line.name}`, stackStrategy: 'all', symbol: 'none', lineStyle: { opacity: 0 }, z: 2 };
  const lone = spans.flatMap((span, i) => (span && !spans[i - 1] && !spans[i + 1] ? [span.map(end => ({ coord: [i, end] }))] : []));
  const markLine = { silent: true, symbol: 'none', precision: 8, label: { show: false }, lineStyle: { type: 'solid', width: 8, opacity: 0.25 }, data: lone };
  return [
    { ...edge, data: spans.map(span => span && span[0]) },
    { ...edge, areaStyle: { opacity: 0.17 }, data: spans.map(span => span && span[1] - span[0]) },
    lone.length > 0 ? { ...stroke, markLine } : stroke,
  ];
}

/** @param {Child} heading @param {Line[]} lines @param {number} x */
function valuesAt(heading, lines, x) {
  const row = (/** @type {Line} */ line, /** @type {Point} */ point) => [swatch(line), nameNode(line.name), h('b', {}, precise(point.y)), h('small', {}, pointDetails(point))];
  return tooltipNode(heading, lines.flatMap(line => line.points.filter(point => point.x === x && (point.y !== null || point.flags)).map(point => row(line, point))));
}

/** @param {Line[]} lines */
function xsOf(lines) {
  return lines.flatMap(line => line.points.map(point => point.x));
}

/**
 * @param {string} along What x is: Year, Cohort or Age. @param {string} unit @param {Line[]} all
 * @param {object} options
 * @param {boolean} [options.zeroLine]
 * @param {number} [options.step] Between neighbours on the axis.
 * @param {string[]} [options.labels] For x from 0.
 * @param {boolean} [options.marksFlags]
 * @param {number} [options.height]
 * @returns {Plot}
 */
function linePlot(along, unit, all, { zeroLine = false, step = 1, labels, marksFlags = true, height } = {}) {
  return {
    along,
    unit,
    labels,
    lines: drawable(all),
    hasLegend: true,
    hasMarks: lines => marksFlags && anyMarked(lines),
    layout(width, lines) {
      const xs = range(...extent(xsOf(lines))).filter((_, i) => i % step === 0);
      const axis = wholeNumberAxis(xs, width - 62, lines.some(line => line.isBar));
      const named = labels && { data: xs.map(x => labels[x]), axisLabel: { interval: 0, color: MUTED }, axisTick: { show: false } };
      const zero = { type: 'line', markLine: { silent: true, symbol: 'none', label: { show: false }, lineStyle: { color: MUTED, type: 'solid' }, data: [{ yAxis: 0 }] } };
      return {
        height: height ?? (width > 700 ? 380 : 290),
        option: {
          grid: { left: 46, right: 18, top: 12, bottom: along === 'Year' ? 26 : 42 },
          xAxis: { ...axis, ...named, name: along === 'Year' ? '' : along },
          yAxis: { ...valueAxis(), scale: !zeroLine },
          series: [...lines.flatMap(line => drawnSeries(line, xs, { dotSize: width > 500 ? 5 : 4, marksFlags })), ...(zeroLine ? [zero] : [])],
          tooltip: tooltipOption('axis', ([hit]) => valuesAt(`${along} ${labels?.[xs[hit.dataIndex]] ?? xs[hit.dataIndex]}`, lines, xs[hit.dataIndex])),
        },
      };
    },
  };
}

/** Small multiples on one scale, one for each line's place. @param {string} unit @param {Line[]} all @param {(place: Place) => string} titleOf @returns {Plot} */
function panelsPlot(unit, all, titleOf) {
  return {
    along: 'Year',
    unit,
    lines: drawable(all),
    hasLegend: true,
    isByPlace: true,
    hasMarks: anyMarked,
    layout(width, lines) {
      const panels = present(distinct(lines.map(line => line.place))).map(place => ({ place, lines: lines.filter(line => line.place === place) }));
      const xs = range(...extent(xsOf(lines)));
      const [low, high] = extent(lines.flatMap(line => withValues(line.points).map(point => point.y)));
      const margin = (high - low) / 20 || 0.1;
      const scale = { min: low - margin, max: high + margin, splitNumber: 3, axisLabel: { ...valueAxis().axisLabel, showMinLabel: false, showMaxLabel: false } };
      const across = Math.min(panels.length, Math.max(2, Math.floor(width / (panels.length > 8 ? 175 : 250))));
      const [cell, tall] = [width / across, width / across > 240 ? 220 : 160];
      const corner = (/** @type {number} */ i) => ({ left: (i % across) * cell + 34, top: Math.floor(i / across) * tall + 4 });
      const textStyle = { fontSize: 13, lineHeight: 14, color: COLOUR.black, width: cell - 44, height: 28, overflow: 'break', lineOverflow: 'truncate' };
      return {
        height: Math.ceil(panels.length / across) * tall,
        option: {
          title: panels.map(({ place }, i) => ({ ...corner(i), text: titleOf(place), link: `country-${place.id}.html`, target: 'self', padding: 0, textStyle })),
          grid: panels.map((_, i) => ({ left: corner(i).left, top: corner(i).top + 28, width: cell - 52, height: tall - 62, outerBoundsMode: 'none' })),
          xAxis: panels.map((_, i) => ({ ...wholeNumberAxis(xs, (cell - 48) * 1.3), gridIndex: i })),
          yAxis: panels.map((_, i) => ({ ...valueAxis(), ...scale, gridIndex: i, splitLine: { ...valueAxis().splitLine, showMinLine: false, showMaxLine: false } })),
          series: panels.flatMap((panel, axis) => panel.lines.flatMap(line => drawnSeries(line, xs, { axis, dotSize: 3.6 }))),
          tooltip: tooltipOption('axis', ([hit]) => {
            const panel = panels[hit.axisIndex];
            return valuesAt(h('span', {}, nameNode(panel.place.name), ` ${xs[hit.dataIndex]}`), panel.lines, xs[hit.dataIndex]);
          }),
        },
      };
    },
  };
}
