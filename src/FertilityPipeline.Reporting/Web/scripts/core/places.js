// @ts-check
// Populations by name, each under its parent.

/** @param {Place[]} places */
function byCode(places) {
  return new Map(places.map(place => [place.code, place]));
}

/** By name, with the pool of scores first, and each region or group after its parent. @param {Place[]} places */
function inTree(places) {
  const known = byCode(places);
  /** @type {Map<string | undefined, Place[]>} */
  const children = new Map();
  for (const place of places.toSorted((a, b) => Number(!b.code) - Number(!a.code) || collator.compare(a.name, b.name))) {
    const parent = place.parent && known.has(place.parent) ? place.parent : undefined;
    if (!children.get(parent)?.push(place)) children.set(parent, [place]);
  }

  /** @type {(parent: string | undefined, depth: number) => {place: Place, depth: number}[]} */
  const under = (parent, depth) => (children.get(parent) ?? []).flatMap(place => [{ place, depth }, ...under(place.code, depth + 1)]);
  return under(undefined, 0);
}

/** A menu of those that a page has figures for. @param {Place[]} places @returns {Options} */
function placeOptions(places) {
  return inTree(places.filter(place => !place.absence)).map(({ place, depth }) => [place.code, '\u2003'.repeat(depth) + place.name]);
}

/** Whatever its case and accents. @param {string} text */
function searchKey(text) {
  return text.normalize('NFD').replace(/\p{M}/gu, '').trim().toLowerCase();
}

/** Whether its name or its code holds the text. @param {Place} place @param {string} text */
function matches(place, text) {
  return [place.name, place.code].some(each => searchKey(each).includes(searchKey(text)));
}

/** A link, if the run has a page for it. @param {Place} place */
function placeLink(place) {
  const page = site('countries').find(each => each.code === place.code);
  return page ? h('a', { href: `country-${page.id}.html` }, nameNode(place.name)) : nameNode(place.name);
}

/** @template Row @param {(row: Row) => Place} placeOf @returns {Column<Row>} */
function placeColumn(placeOf) {
  return { heading: 'Population', isText: true, value: row => placeOf(row).name, show: row => placeLink(placeOf(row)) };
}

/**
 * A box that suggests names as they are typed, and acts only once one is picked or entered.
 * @param {string} id @param {string} label @param {string} action On its button. @param {(place: Place) => void} onPick
 */
function placeFinder(id, label, action, onPick) {
  const places = inTree(site('countries')).map(each => each.place);
  const input = h('input', { id, type: 'search', placeholder: label, ariaLabel: label, autocomplete: 'off', spellcheck: false });
  const names = h('datalist', { id: `${id}-names` }, ...places.map(({ name, code }) => h('option', { value: name, label: name === code ? '' : `${name} · ${code}` })));
  const status = h('small', { role: 'status' });
  input.setAttribute('list', names.id);

  function enter() {
    const text = input.value.trim();
    /** @type {((place: Place) => boolean)[]} */
    const tests = [
      place => place.name === text || place.code === text,
      place => [place.name, place.code].some(each => searchKey(each) === searchKey(text)),
      place => matches(place, text),
    ];
    const found = tests.map(test => places.filter(test)).find(each => each.length > 0) ?? [];
    if (found.length === 1) {
      input.value = '';
      onPick(found[0]);
    } else {
      status.textContent = found.length === 0 ? `No population matches “${text}”.` : `${counted(found.length, 'population')} match. Choose one from the list.`;
    }
  }

  // A pick from the list replaces the whole text, and a key adds to it.
  input.oninput = event => {
    status.textContent = '';
    const isPicked = !(event instanceof InputEvent) || event.inputType === 'insertReplacementText';
    if (isPicked && places.some(place => place.name === input.value)) enter();
  };

  // Leaving the box changes no choice.
  input.onchange = event => event.stopPropagation();
  const form = h('form', { className: 'finder' }, input, names, h('button', {}, action), status);
  form.onsubmit = event => {
    event.preventDefault();
    enter();
  };
  return form;
}

/** Names the populations of which a page shows nothing, and says why. @param {Place[]} places Of the page's own release. */
function absentees(places) {
  const own = byCode(places);
  const kind = pageRelease().kind;
  const absent = [
    ...places.filter(place => place.absence).map(place => ({ place, reason: place.status === 'failed' ? 'The data failed a check' : `${place.absence}` })),
    ...site('countries').filter(place => !own.has(place.code)).map(place => ({ place, reason: `Not part of this ${kind}` })),
  ];
  const named = (/** @type {string} */ reason) => inTree(absent.filter(each => each.reason === reason).map(each => each.place));
  return section('Not shown here', ...distinct(absent.map(each => each.reason)).map(reason =>
    h('p', { className: 'absent' }, `${reason}: `, ...withCommas(named(reason).map(each => placeLink(each.place))), '.')));
}
