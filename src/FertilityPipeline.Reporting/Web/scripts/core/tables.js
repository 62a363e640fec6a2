// @ts-check
// Tables that the keyboard can scroll and sort.

const collator = new Intl.Collator('en', { numeric: true });

/** @param {string} label What it holds, for a screen reader. @param {HTMLElement[]} headings @param {HTMLElement} body @param {number} count */
function scrollingTable(label, headings, body, count) {
  const isLong = count > 30;
  return h('div', {},
    h('div', { className: isLong ? 'table long' : 'table', tabIndex: 0, role: 'group', ariaLabel: label }, h('table', {}, h('thead', {}, h('tr', {}, ...headings)), body)),
    isLong && h('p', { className: 'note count' }, `${fixed(count, 0)} rows: the table scrolls.`));
}

/** The rows in the order that the address asks for, or else as they are. Empty cells stay last. @template Row @param {string} id @param {Column<NoInfer<Row>>[]} columns @param {Row[]} rows */
function sortedRows(id, columns, rows) {
  const column = columns.find(each => each.heading === chosen(`${id}.sort`));
  const sign = chosen(`${id}.way`) === 'down' ? -1 : 1;
  return !column ? rows : rows.toSorted((one, other) => {
    const [a, b] = [column.value(one), column.value(other)];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)));
  });
}

/**
 * A click on a heading sorts by it.
 * @template Row @param {string} id In the address. @param {string} label @param {Column<NoInfer<Row>>[]} columns @param {Row[]} rows @param {() => void} [onSort]
 */
function sortableTable(id, label, columns, rows, onSort) {
  const classOf = (/** @type {Column<Row>} */ column) => (column.isText ? 'text' : '');
  const cellsOf = (/** @type {Row} */ row) => columns.map(column => h('td', { className: classOf(column) }, column.show?.(row) ?? String(column.value(row) ?? '–')));
  const lines = new Map(rows.map(row => [row, h('tr', {}, ...cellsOf(row))]));
  const body = h('tbody');
  const headings = columns.map(column => h('th', { scope: 'col', className: classOf(column), title: column.help ?? '' }, h('button', { onclick: () => sortBy(column) }, column.heading)));

  function arrange() {
    const way = chosen(`${id}.way`) === 'down' ? 'descending' : 'ascending';
    const sorted = chosen(`${id}.sort`);
    headings.forEach((heading, i) => { heading.ariaSort = columns[i].heading === sorted ? way : null; });
    body.classList.toggle('sorted', headings.some(heading => heading.ariaSort));
    body.replaceChildren(...present(sortedRows(id, columns, rows).map(row => lines.get(row))));
  }

  /** @param {Column<Row>} column */
  function sortBy(column) {
    const isRising = headings[columns.indexOf(column)].ariaSort === 'ascending';
    choose({ [`${id}.sort`]: column.heading, [`${id}.way`]: isRising ? 'down' : [] });
    arrange();
    onSort?.();
  }

  arrange();
  return scrollingTable(label, headings, body, rows.length);
}

/** @template Row @param {string} heading @param {(row: Row) => number | null | undefined} value @param {number} decimals @param {string} [help] @returns {Column<Row>} */
function numberColumn(heading, value, decimals, help) {
  return { heading, help, value: row => value(row) ?? null, show: row => fixed(value(row), decimals) };
}

/** @template Row @param {string} heading @param {(row: Row) => string} value @returns {Column<Row>} */
function textColumn(heading, value) {
  return { heading, isText: true, value };
}
