// @ts-check
// Chosen populations on any indicator.

function comparison() {
  const compared = new Map(site('compared').map(each => [each.key, each.orders]));
  const terms = site('indicators').filter(term => compared.has(term.key));
  const indicator = choice('compare.indicator', 'Indicator', terms.map(term => [term.key, optionText(term)]), 'period-tfr');
  const [order, since] = [choice('compare.order', 'Birth order'), choice('compare.since', 'From')];
  const places = byCode(site('countries'));
  const usual = inTree(site('countries')).filter(each => each.place.status !== 'failed').toSorted((a, b) => a.depth - b.depth).slice(0, 4).map(each => each.place.code);

  // One that is removed leaves its place empty, so that the others keep their colours.
  const slots = () => (chosen('compare.with') === null ? usual : allChosen('compare.with'));
  const chips = h('div', { className: 'chips' });

  /** @param {string[]} codes */
  function compareWith(codes) {
    choose({ 'compare.with': codes });
    chips.dispatchEvent(new Event('change', { bubbles: true }));
  }

  const adder = placeFinder('compare-add', 'Add a population', 'Add', ({ code }) => {
    const free = slots().indexOf('');
    if (!slots().includes(code)) compareWith(free < 0 ? [...slots(), code] : slots().with(free, code));
  });

  return figure('side-by-side', [indicator, order, since, { element: adder }, { element: chips }], async () => {
    const term = terms.filter(each => each.key === indicator.value)[0];
    order.offer(orderOptions((compared.get(term.key) ?? []).map(each => ({ order: each }))));
    const wanted = order.value;
    const all = (await load(wanted === 'all' ? term.key : `${term.key}-orders`))(term.table === 'cohort' ? 'cohort' : 'period');
    const shown = slots().flatMap((code, slot) => {
      const place = places.get(code);
      return place ? [{ place, slot, series: all.find(series => series.country === code && series.order === wanted) }] : [];
    });
    since.offer(...sinceOptions(spanOf(present(shown.map(each => each.series)))));
    chips.replaceChildren(...shown.map(({ place, slot, series }) =>
      h('button', { title: 'Remove', onclick: () => compareWith(slots().with(slot, '')) }, nameNode(place.name), series ? ' ×' : ' (no values) ×')));

    const lines = shown.map(({ place, slot, series }) => ({
      ...lineOf(term, series, place), ...styleOf(slot), name: qualified(place.name, term, place), points: pointsSince(pointsOf(series), since),
    }));
    return {
      title: `${term.label}, side by side`,
      subject: order.element.hidden ? '' : orderLabel(wanted),
      note: definitionText(term, shown.map(each => each.place).find(place => place.isFromHistories)),
      plot: linePlot(term.table === 'cohort' ? 'Cohort' : 'Year', term.unit, lines),
    };
  });
}
