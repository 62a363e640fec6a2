// @ts-check
// The change in the TFR between any two years, under the rules of "fertility decompose".

/** @param {ChangeTrack} track */
function isAdjusted(track) {
  return track.parts.length > 0;
}

/** The measures that have a value in both years, the best first. @param {ChangeTrack[]} tracks @param {number} from @param {number} to */
function tracksCovering(tracks, from, to) {
  return tracks.filter(track => [from, to].every(year => track.years.some(entry => entry.year === year)));
}

/** A break's year is the first of a new series. @param {number[]} breaks @param {number} from @param {number} to */
function breakBetween(breaks, from, to) {
  return breaks.find(year => year > Math.min(from, to) && year <= Math.max(from, to));
}

/** Empty if the change can be split. @param {Place} place @param {number[]} breaks @param {number} from @param {number} to */
function refusalOf(place, breaks, from, to) {
  const crossed = breakBetween(breaks, from, to);
  if (from === to) return `Both years are ${from}. Choose two different ones.`;
  return crossed === undefined ? ''
    : `${place.name} has a declared break in ${crossed}, so a change across it is partly one of definition. Take a span that ends by ${crossed - 1}, or starts from ${crossed}.`;
}

/** @param {ChangeTrack} track With both years. @param {number} from @param {number} to @returns {Split} */
function splitOf(track, from, to) {
  const [first, last] = [from, to].map(year => track.years.filter(entry => entry.year === year)[0]);
  const steps = track.years.filter(({ year }) => year > Math.min(from, to) && year <= Math.max(from, to));
  const changes = last.sums.map((sum, i) => sum - first.sums[i]);
  const perPart = track.ages.length + track.orders.length;
  const parts = (isAdjusted(track) ? track.parts : ['all']).map((name, i) => {
    const own = changes.slice(i * perPart, (i + 1) * perPart);
    const byAge = own.slice(0, track.ages.length);
    return { name, sum: sumOf(byAge), byAge, byOrder: own.slice(track.ages.length) };
  });
  const flags = flagNames([first.flags, last.flags, ...steps.map(step => step.stepFlags)]).join(';');
  return { track, from, to, before: first.tfr, after: last.tfr, flags, parts };
}

/** The sums of all parts. @param {Split} split @param {'byAge' | 'byOrder'} margin */
function marginOf(split, margin) {
  return split.parts[0][margin].map((_, i) => sumOf(split.parts.map(part => part[margin][i])));
}

/**
 * The latest ten whole years without a break. They may end up to three years early, for the sake of a better measure.
 * A span of under five years is the last resort.
 * @param {ChangeTrack[]} tracks @param {number[]} breaks
 */
function usualSpan(tracks, breaks) {
  const spans = tracks.flatMap(track => {
    const years = track.years.filter(entry => !entry.flags.includes('partial_year')).map(entry => entry.year);
    const before = (/** @type {number} */ to) => years.filter(year => year < to && breakBetween(breaks, year, to) === undefined);
    const to = years.findLast(year => before(year).length > 0);
    return to === undefined ? [] : [{ from: before(to).findLast(year => year <= to - 10) ?? before(to)[0], to }];
  });
  const long = spans.filter(span => span.to - span.from >= 5);
  const offered = long.length > 0 ? long : spans;
  const [, latest] = extent(offered.map(span => span.to));
  return offered.find(span => span.to >= latest - 3);
}
