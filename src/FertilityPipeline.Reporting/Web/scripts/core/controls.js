// @ts-check
// Menus and the like. Each reads its state from the address, writes it there, and then sends a change event.

/** In milliseconds: after it, a browser takes the next letter as the first of a new word. */
const TYPING_PAUSE = 1000;

/**
 * Lets a word that is typed into a menu be a code, where no name starts with it.
 * @param {HTMLSelectElement} select
 * @returns {() => boolean} To ask at each change: whether the same word made the last one. A word is one step of the history.
 */
function followTyping(select) {
  let [word, time, hasChosen] = ['', 0, false];
  const forget = () => { [word, hasChosen] = ['', false]; };
  select.onpointerdown = forget;
  select.onkeydown = press => {
    if (press.key === 'Shift') return;
    const isLetter = press.key.length === 1;
    if (!isLetter || press.timeStamp - time > TYPING_PAUSE) forget();
    if (!isLetter) return;

    [word, time] = [word + press.key.toLowerCase(), press.timeStamp];
    const coded = [...select.options].find(option => option.value.toLowerCase() === word);
    if (coded && ![...select.options].some(option => searchKey(option.text).startsWith(word))) {
      press.preventDefault();
      select.value = coded.value;
      select.dispatchEvent(new Event('change', { bubbles: true }));
    }
  };
  return () => {
    const continues = hasChosen;
    hasChosen = word !== '';
    return continues;
  };
}

/**
 * A menu. It is hidden while it has nothing to say, and says so if the address asks for what it does not offer.
 * @param {string} key In the address. @param {string} label @param {Options} options @param {string} [usual] Its value until the reader chooses.
 * @returns {Choice}
 */
function choice(key, label, options = [], usual = undefined) {
  const lacking = h('small', { className: 'lacking' });
  const select = h('select', { name: key });
  const continuesWord = followTyping(select);
  select.onchange = () => {
    lacking.textContent = '';
    choose({ [key]: select.value }, continuesWord());
  };
  const element = h('label', {}, h('span', {}, label), select, lacking);
  let offered = '';

  /** @type {Choice['offer']} */
  function offer(all, usualNow = usual) {
    const pairs = all.map(option => (typeof option === 'string' ? [option, option] : option));
    const has = (/** @type {string | null | undefined} */ value) => pairs.some(pair => pair[0] === value);

    // A menu whose options are replaced forgets the letters that were typed into it.
    if (offered !== JSON.stringify(pairs)) select.replaceChildren(...pairs.map(([value, text]) => h('option', { value }, text)));
    offered = JSON.stringify(pairs);
    const wanted = chosen(key);
    select.value = [wanted, usualNow].find(has) ?? pairs[0]?.[0] ?? '';
    select.disabled = pairs.length < 2;
    lacking.textContent = wanted && !has(wanted) ? `“${wanted}” is not on offer here.` : '';
    element.hidden = pairs.length === 0 || (pairs.length === 1 && select.value === 'all');
  }

  offer(options);
  return {
    element,
    offer,
    get value() { return select.value; },
    get label() { return select.selectedOptions[0]?.text.trim() ?? ''; },
  };
}

/** The first year to draw. A long series starts at a round year some decades from its end, where the detail is. @param {[number, number]} span @returns {[Options, string]} */
function sinceOptions([first, last], years = 60) {
  if (first > last) return [[], ''];
  const starts = [first, ...range(first + 1, last - 5).filter(year => year % 10 === 0)];
  return [starts.map(String), String(last - first > years + 20 ? starts.findLast(year => year <= last - years) : first)];
}

/** The options of a menu that turns the pages of a long list. @param {number} count @param {number} perPage @returns {Options} */
function pageOptions(count, perPage) {
  const starts = count > perPage ? range(0, Math.ceil(count / perPage) - 1).map(index => index * perPage) : [];
  return starts.map(start => [String(start), `${start + 1}–${Math.min(start + perPage, count)} of ${count}`]);
}

/** Content that is folded away, and made only while it is open. @param {string} key @param {string} summary @param {() => Child[]} content */
function folded(key, summary, content) {
  const body = h('div');
  const refill = () => body.replaceChildren(...(element.open ? present(content()) : []));

  /** @param {Event} click */
  function toggle(click) {
    click.preventDefault();
    element.open = !element.open;
    choose({ [key]: element.open ? 'open' : [] });
    refill();
  }

  const element = h('details', { open: chosen(key) === 'open' }, h('summary', { onclick: toggle }, summary), body);
  refill();
  return { element, refill };
}

/** @param {{element: HTMLElement}[]} controls @param {() => void} onchange */
function controlBar(controls, onchange) {
  return h('div', { className: 'controls', onchange }, ...controls.map(control => control.element));
}

/** Content that is made anew whenever a control changes. @param {Choice[]} controls @param {() => Child[] | Promise<Child[]>} content */
function controlled(controls, content) {
  const body = h('div');
  let turn = 0;
  const fill = () => busy(async () => {
    const mine = ++turn;
    /** @type {Child[]} */
    let children = [];
    try {
      children = await content();
    } finally {
      // After a fault, the old content must not stand under the new choice.
      if (mine === turn) {
        holdHeight(body);
        body.replaceChildren(...present(children));
      }
    }
  });
  fill();
  return h('div', {}, controlBar(controls, fill), body);
}
