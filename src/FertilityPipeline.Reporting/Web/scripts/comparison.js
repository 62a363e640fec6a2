// @ts-check
// Chosen countries on any indicator.

function comparison() {
  const terms = new Map(site('indicators').map(term => [term.key, term]));
  const termAt = (/** @type {string} */ key) => /** @type {Term} */ (terms.get(key));
  const indicator = choice('Indicator', site('indicators').filter(term => site('compared').includes(term.key)).map(term => [term.key, termText(term)]), 'period-tfr');
  const order = choice('Birth order');
  const adder = choice('Add a country');
  const chips = h('div', { className: 'chips' });

  /** A country keeps its colour while others come and go. */
  const styles = new Map(site('countries').filter(country => country.status !== 'failed').slice(0, 4).map((country, index) => [country.code, index]));

  /** @param {string} code */
  function remove(code) {
    styles.delete(code);
    chips.dispatchEvent(new Event('change', { bubbles: true }));
  }

  const menu = /** @type {HTMLSelectElement} */ (adder.element.querySelector('select'));
  menu.onchange = () => styles.set(menu.value, range(0, styles.size).find(index => ![...styles.values()].includes(index)) ?? 0);

  return figure({
    title: 'Countries side by side',
    controls: [indicator, order, adder, { element: chips }],
    subject: () => termAt(indicator.value).name + (order.element.hidden ? '' : ` · ${orderLabel(order.value)}`),
    note: () => definitionText(termAt(indicator.value)),
    async plot() {
      const term = termAt(indicator.value);
      const all = (await load(indicator.value))(term.table === 'cohort' ? 'cohort' : 'period');
      order.offer(orderOptions(all));
      order.element.hidden = all.every(series => series.order === 'all');
      const byCode = new Map(all.filter(series => series.order === order.value).map(series => [series.country, series]));
      const label = (/** @type {string} */ code) => (byCode.has(code) ? code : `${code} (no data)`);
      adder.offer([['', 'Choose…'], ...site('countries').filter(({ code }) => !styles.has(code)).map(({ code }) => /** @type {[string, string]} */ ([code, label(code)]))]);
      chips.replaceChildren(...[...styles.keys()].map(code => h('button', { title: 'Remove', onclick: () => remove(code) }, nameNode(label(code)), ' ×')));
      return linePlot(term.table === 'cohort' ? 'Cohort' : 'Year', term.unit, [...styles].map(([code, index]) => ({ name: code, ...styleOf(index), points: pointsOf(byCode.get(code)) })));
    },
  });
}
