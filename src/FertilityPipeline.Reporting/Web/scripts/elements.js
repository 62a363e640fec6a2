// @ts-check
// Builds the page from nodes. No text is ever parsed as markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<Omit<HTMLElementTagNameMap[Tag], 'style'>> & {style?: string}} properties @param {Child[]} children
 */
function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/** A name in any script, which leaves the direction of the text around it alone. @param {string} name */
function nameNode(name) {
  return h('bdi', {}, name);
}

/** @param {Place} place */
function countryLink(place) {
  return h('a', { href: `country-${place.id}.html` }, nameNode(place.code));
}

/** Null if it has no content. @param {string} title @param {Child[]} children */
function section(title, ...children) {
  return children.some(Boolean) ? h('section', {}, h('h2', {}, title), ...children) : null;
}

/** @param {Child[]} children */
function sideBySide(...children) {
  return children.some(Boolean) ? h('div', { className: 'pair' }, ...children) : null;
}

/** A menu that keeps its choice while that is on offer. @param {string} label @param {Options} options @param {string} [wanted] @returns {Choice} */
function choice(label, options = [], wanted = undefined) {
  const select = h('select', { name: label, onchange: () => { wanted = select.value; } });
  const element = h('label', {}, h('span', {}, label), select);
  const offer = (/** @type {Options} */ offered) => {
    const pairs = offered.map(option => (typeof option === 'string' ? [option, option] : option));
    select.replaceChildren(...pairs.map(([value, text]) => h('option', { value, selected: value === wanted }, text)));
    select.disabled = pairs.length < 2;
  };
  offer(options);
  return { element, offer, get value() { return select.value; } };
}

/** A long series starts at a round year some decades from its end, where the detail is. @param {Series[]} all */
function sinceChoice(all, span = 60) {
  const [first, last] = spanOf(all);
  const starts = [first, ...range(first + 1, last - 10).filter(year => year % 10 === 0)];
  return choice('From', starts.map(String), String(last - first > span + 20 ? starts.findLast(year => year <= last - span) : first));
}

/** Says what each of these flags means. @param {string[]} names */
function flagKey(names) {
  return names.map(name => h('li', {}, h('code', {}, name), ` ${flagMeaning(name)}.`));
}

/** @param {string} flags */
function flagMark(flags) {
  const text = flagNames([flags]).map(name => `${name}: ${flagMeaning(name)}`).join('\n');
  return h('span', flags ? { className: 'mark flagged', title: text, ariaLabel: text, role: 'img' } : { className: 'mark' });
}

/**
 * A click on a heading sorts by it. Empty cells stay last.
 * @template Row @param {Column<NoInfer<Row>>[]} columns @param {Row[]} rows @param {(rows: Row[]) => void} [onSort]
 */
function sortableTable(columns, rows, onSort) {
  const collator = new Intl.Collator('en', { numeric: true });
  const classOf = (/** @type {Column<Row>} */ column) => (column.isText ? 'text' : '');
  const lines = new Map(rows.map(row => [row, h('tr', {}, ...columns.map(column => h('td', { className: classOf(column) }, column.show?.(row) ?? String(column.value(row) ?? '–'))))]));
  const body = h('tbody', {}, ...lines.values());
  const headings = columns.map(column => h('th', { scope: 'col', className: classOf(column), title: column.help ?? '' }, h('button', { onclick: () => sortBy(column) }, column.heading)));

  /** @param {Column<Row>} column */
  function sortBy(column) {
    const heading = headings[columns.indexOf(column)];
    const sign = heading.ariaSort === 'ascending' ? -1 : 1;
    headings.forEach(each => { each.ariaSort = each !== heading ? null : sign > 0 ? 'ascending' : 'descending'; });
    const sorted = [...lines].sort(([one], [other]) => {
      const [a, b] = [column.value(one), column.value(other)];
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)));
    });
    body.replaceChildren(...sorted.map(([, line]) => line));
    onSort?.(sorted.map(([row]) => row));
  }

  const isLong = rows.length > 30;
  return h('div', {},
    h('div', { className: isLong ? 'table long' : 'table', tabIndex: 0 }, h('table', {}, h('thead', {}, h('tr', {}, ...headings)), body)),
    isLong && h('p', { className: 'note count' }, `${fixed(rows.length, 0)} rows: the table scrolls.`));
}

/** @template Row @param {string} heading @param {(row: Row) => number | null} value @param {number} decimals @param {string} [help] @returns {Column<Row>} */
function numberColumn(heading, value, decimals, help) {
  return { heading, help, value, show: row => fixed(value(row), decimals) };
}

let tasks = 0;

/** Marks the page busy while it works, and shows a fault where a reader sees it. @param {() => Promise<void>} work */
async function busy(work) {
  tasks++;
  document.body.ariaBusy = 'true';
  try {
    await work();
  } catch (fault) {
    document.body.prepend(h('p', { className: 'banner', role: 'alert' }, String(fault)));
    console.error(fault);
  } finally {
    document.body.ariaBusy = String(--tasks > 0);
  }
}

/** Content that is made anew whenever a control changes. @param {Choice[]} controls @param {() => Promise<Child[]>} content */
function controlled(controls, content) {
  const body = h('div');
  let turn = 0;
  const fill = () => busy(async () => {
    const mine = ++turn;
    const children = await content();
    if (mine === turn) body.replaceChildren(...present(children));
  });
  fill();
  return h('div', {}, h('div', { className: 'controls', onchange: fill }, ...controls.map(control => control.element)), body);
}
