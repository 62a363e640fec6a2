// @ts-check
// What a country's page opens with: the change between two years, by part, age and birth order.

/** @param {string} part */
function partStyle(part) {
  /** @type {Record<string, {name: string, colour: string}>} */
  const styles = {
    quantum: { name: 'Level (quantum)', colour: COLOUR.red },
    tempo: { name: 'Timing (tempo)', colour: COLOUR.blue },
    parity: { name: 'Parity', colour: COLOUR.green },
    all: { name: 'Whole change', colour: COLOUR.grey },
  };
  return styles[part];
}

/** @param {Place} place @param {Data} data */
function changeSection(place, data) {
  const [tracks, breaks] = [data('changes'), data('breaks')];
  const years = tracks.find(track => !isAdjusted(track))?.years.map(entry => String(entry.year)).reverse();
  if (!years) return section('What changed?', ...data('unsplit').map(reason => h('p', {}, reason)));

  const usual = usualSpan(tracks, breaks) ?? { from: years[1], to: years[0] };
  const [from, to, measure] = [choice('from', 'From', years, String(usual.from)), choice('to', 'To', years, String(usual.to)), choice('measure', 'Split by')];
  return section('What changed?', controlled([from, to, measure], () => {
    const [first, last] = [Number(from.value), Number(to.value)];
    const refusal = refusalOf(place, breaks, first, last);
    const splits = refusal ? [] : tracksCovering(tracks, first, last).map(track => splitOf(track, first, last));
    measure.offer(splits.map(({ track }) => [track.measure, isAdjusted(track) ? labelOf(track.measure) : 'Age alone']));
    const split = splits.find(each => each.track.measure === measure.value);
    if (!split) return [h('p', { className: 'banner refusal', role: 'status' }, refusal)];

    const rivals = splits.filter(each => isAdjusted(each.track));
    return [
      h('div', { className: 'answer', role: 'status' }, ...present(changeSentences(place, split, rivals)).map(text => h('p', {}, text))),
      flagKey(flagNames([split.flags])),
      sideBySide(isAdjusted(split.track) && partsFigure(place, split), pathFigure(place, split), ageFigure(place, split), isAdjusted(split.track) && orderFigure(place, split)),
      rivals.length > 1 && folded('rivals', 'The split under every adjusted measure', () => [rivalsTable(rivals)]).element,
    ];
  }));
}

const CHANGE_UNIT = 'change in births per woman';
const CHANGE_HEIGHT = 220;

/** The data hold eight decimals, and the last two of a difference are noise. @param {number} x @param {number} amount @param {string} flags @returns {Point} */
function changePoint(x, amount, flags) {
  return { x, y: Number(amount.toFixed(6)), flags };
}

/** @param {Place} place @param {Split} split */
function changeFacts(place, split) {
  const by = isAdjusted(split.track) ? `, split by ${termWords(termOf('period', split.track.measure))}` : '';
  return { place, subject: `${split.from} to ${split.to} · ${labelOf(split.track.measure)}`, indicator: `Change in the total fertility rate${by}`, sharesFlags: true };
}

/** A bar for each part, and a dot for their sum. @param {Split} split @param {(part: number) => Point[]} ofPart @param {Point[]} ofAll @returns {Line[]} */
function partLines(split, ofPart, ofAll) {
  const bars = split.parts.map((part, i) => ({ ...partStyle(part.name), isBar: true, points: ofPart(i) }));
  return isAdjusted(split.track) ? [...bars, { name: partStyle('all').name, colour: COLOUR.black, isDots: true, points: ofAll }] : bars;
}

/** @param {Place} place @param {Split} split */
function partsFigure(place, split) {
  const parts = [...split.parts, { name: 'all', sum: split.after - split.before }];
  const bars = parts.map(part => ({ ...changePoint(0, part.sum, split.flags), label: partStyle(part.name).name, colour: partStyle(part.name).colour }));
  const isPf = split.track.measure === 'pf';
  const level = isPf ? 'PF, the children that a woman would have at the year’s rates if no one postponed' : `the adjusted measure, ${labelOf(split.track.measure)}`;
  return figure('change-by-part', [], () => ({
    ...changeFacts(place, split),
    title: 'The change, by part',
    note: `Level is the change in ${level}. Timing is the change in the births that postponement takes out of a year.`
      + (isPf ? ' Parity is what comes from the children that women already had.' : ''),
    plot: barPlot('Part', CHANGE_UNIT, 'Change', bars, { text: value => signed(value, 2), height: CHANGE_HEIGHT + 8 }),
  }));
}

/** @param {Place} place @param {Split} split */
function pathFigure(place, split) {
  const [first, last] = extent([split.from, split.to]);
  const spans = split.track.years.filter(({ year }) => year >= first && year <= last && year !== split.from).map(({ year }) => splitOf(split.track, split.from, year));
  const lines = partLines(
    split,
    part => spans.map(span => changePoint(span.to, span.parts[part].sum, span.flags)),
    spans.map(span => changePoint(span.to, span.after - span.before, span.flags)));
  const hasOwnFlags = flagNames(spans.map(span => span.flags)).some(name => !split.flags.includes(name));
  return figure('change-by-year', [], () => ({
    ...changeFacts(place, split),
    sharesFlags: !hasOwnFlags,
    title: `Each year against ${split.from}`,
    plot: linePlot('Year', CHANGE_UNIT, lines, { zeroLine: true, marksFlags: false, height: CHANGE_HEIGHT }),
  }));
}

/** @param {Split} split @param {'byAge' | 'byOrder'} margin @param {string} along @param {string[]} labels */
function marginPlot(split, margin, along, labels) {
  const points = (/** @type {number[]} */ amounts) => amounts.map((amount, x) => changePoint(x, amount, split.flags));
  const lines = partLines(split, part => points(split.parts[part][margin]), points(marginOf(split, margin)));
  return linePlot(along, CHANGE_UNIT, lines, { zeroLine: true, marksFlags: false, labels, height: CHANGE_HEIGHT });
}

/** @param {Place} place @param {Split} split */
function ageFigure(place, split) {
  return figure('change-by-age', [], () => ({ ...changeFacts(place, split), title: 'The change, by mother’s age', plot: marginPlot(split, 'byAge', 'Age', split.track.ages) }));
}

/** @param {Place} place @param {Split} split */
function orderFigure(place, split) {
  return figure('change-by-order', [], () => ({
    ...changeFacts(place, split),
    title: 'The change, by birth order',
    note: split.track.measure === 'pf' ? 'A birth’s level counts the later births that it makes possible. Parity moves those back to their own orders.' : '',
    plot: marginPlot(split, 'byOrder', 'Order', split.track.orders),
  }));
}

/** @param {Split[]} rivals */
function rivalsTable(rivals) {
  /** @type {(name: string) => Column<Split>} */
  const partColumn = name => {
    const value = (/** @type {Split} */ split) => split.parts.find(part => part.name === name)?.sum ?? null;
    return { heading: partStyle(name).name, value, show: split => signed(value(split), 3) };
  };
  const parts = distinct(rivals.flatMap(split => split.track.parts));
  return card(
    sortableTable('rivals', 'The split under every adjusted measure', [textColumn('Measure', split => labelOf(split.track.measure)), ...parts.map(partColumn), textColumn('Flags', split => flagList(split.flags))], rivals),
    noteNode('No one observes the level: each measure estimates it. Their spread leaves out sampling error and the choice of smoother.'));
}
