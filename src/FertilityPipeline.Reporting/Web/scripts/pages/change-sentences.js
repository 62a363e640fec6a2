// @ts-check
// A split change in the sentences that "fertility decompose" ends in. A test holds the two together.

/** @type {Record<string, string>} */
const CAUSES = {
  quantum: 'the level of childbearing (quantum)',
  tempo: 'the timing of births (tempo)',
  parity: 'the children that women already had (parity)',
};

/** @param {number} amount */
function isNil(amount) {
  return fixed(Math.abs(amount), 2) === fixed(0, 2);
}

/** @param {Place} place @param {Split} split @param {Split[]} rivals The same change under each adjusted measure. */
function changeSentences(place, split, rivals) {
  const total = split.after - split.before;
  const move = isNil(total) ? 'hardly changed' : `${total < 0 ? 'fell' : 'rose'} by ${fixed(Math.abs(total), 2)}`;

  // Beside a part that works the other way, a share of the change says little.
  const hasShares = !isNil(total) && split.parts.every(part => part.sum / total > -0.005);
  const share = (/** @type {number} */ amount) => (hasShares ? ` (${fixed(Math.abs((100 * amount) / total), 0)}%)` : '');
  return [
    `From ${split.from} to ${split.to}, the TFR in ${place.name} ${move}, from ${fixed(split.before, 2)} to ${fixed(split.after, 2)}${isNil(total) ? '' : whereMost(split)}.`,
    isAdjusted(split.track) && `Of that, ${listed(split.parts.map(part => `${signed(part.sum, 2)}${share(part.sum)} came from ${CAUSES[part.name]}`))}.`,
    doubtSentence(split, rivals),
  ];
}

/** The ages, and the order, that went furthest the way of the whole. @param {Split} split */
function whereMost(split) {
  const furthest = (/** @type {'byAge' | 'byOrder'} */ margin) => {
    const amounts = marginOf(split, margin).map(amount => amount * Math.sign(split.after - split.before));
    return amounts.indexOf(Math.max(...amounts));
  };
  const order = split.track.orders[furthest('byOrder')];
  return `, most at ages ${split.track.ages[furthest('byAge')].replace('<', 'under ')}${order ? ` and in births of order ${order}` : ''}`;
}

/** @param {Split} split @param {Split[]} rivals */
function doubtSentence(split, rivals) {
  if (!isAdjusted(split.track)) {
    return rivals.length > 0 ? 'An adjusted measure would tell timing from level.'
      : 'Timing cannot be told from level here: no adjusted measure covers both years. That needs births by order, over several years.';
  }
  if (rivals.length === 1) return 'No other adjusted measure covers both ends, so nothing checks this split.';

  const [least, most] = extent(rivals.map(rival => rival.parts[0].sum));
  const verdict = least < 0 && most > 0 && !isNil(least) && !isNil(most) ? ', so even its direction is in doubt' : '';
  return signed(least, 2) === signed(most, 2)
    ? `All ${rivals.length} adjusted measures agree on the quantum.`
    : `The ${rivals.length} adjusted measures put the quantum between ${signed(least, 2)} and ${signed(most, 2)}${verdict}.`;
}
