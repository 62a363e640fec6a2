// @ts-check
// Builds the page from nodes. No text is ever parsed as markup.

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

/** @template T @param {(T | null | undefined | false | '')[]} items */
function present(items) {
  return /** @type {T[]} */ (items.filter(Boolean));
}

/** A name in any script, which leaves the direction of the text around it alone. @param {string} name */
function nameNode(name) {
  return h('bdi', {}, name);
}

/** With semicolons instead, if one of them has a comma. @param {HTMLElement[]} children */
function withCommas(children) {
  const mark = children.some(child => child.textContent?.includes(',')) ? '; ' : ', ';
  return children.flatMap((child, i) => [i > 0 && mark, child]);
}

/** @param {Child} title @param {Child[]} lead */
function pageHeading(title, ...lead) {
  return h('div', {}, h('h1', {}, title), lead.some(Boolean) && h('p', { className: 'lead' }, ...lead));
}

/** Null if it has no content. @param {string} title @param {Child[]} children */
function section(title, ...children) {
  return children.some(Boolean) ? h('section', { id: slug(title) }, h('h2', {}, title), ...children) : null;
}

/** @param {Child[]} children */
function sideBySide(...children) {
  return children.some(Boolean) ? h('div', { className: 'pair' }, ...children) : null;
}

/** @param {Child[]} children */
function card(...children) {
  return h('div', { className: 'card' }, ...children);
}

/** @param {Child[]} children */
function noteNode(...children) {
  return children.some(Boolean) ? h('p', { className: 'note' }, ...children) : null;
}

/** @param {(string | false | undefined)[]} texts */
function sentenceList(texts) {
  return texts.some(Boolean) ? h('ul', { className: 'sentences' }, ...present(texts).map(text => h('li', {}, text))) : null;
}

/** A list that needs no room sideways, as a table would. @param {[term: Child, ...description: Child[]][]} entries */
function definitions(entries) {
  return h('dl', {}, ...entries.map(([term, ...description]) => h('div', {}, h('dt', {}, term), h('dd', {}, ...description))));
}

/** Says what each of these flags means. @param {string[]} names */
function flagKey(names) {
  return names.length > 0 ? h('ul', { className: 'flags' }, ...names.map(name => h('li', {}, h('b', {}, `${flagWords(name)}:`), ` ${flagMeaning(name)}.`))) : null;
}

/** @param {string} flags */
function flagMark(flags) {
  const text = flags && `Flagged: ${flagList(flags)}`;
  return h('span', flags ? { className: 'mark flagged', title: text, ariaLabel: text, role: 'img' } : { className: 'mark' });
}

let tasks = 0;

/** Marks the page busy while it works, and shows a fault where a reader sees it. @param {() => Promise<void>} work */
async function busy(work) {
  tasks++;
  document.body.ariaBusy = 'true';
  try {
    await work();
  } catch (fault) {
    document.querySelector('.fault')?.remove();
    document.body.prepend(h('p', { className: 'banner fault', role: 'alert' }, fault instanceof Error ? fault.message : String(fault)));
    console.error(fault);
  } finally {
    document.body.ariaBusy = String(--tasks > 0);
    if (tasks === 0) document.dispatchEvent(new Event('idle'));
  }
}

/**
 * Keeps an element's place on the page while new charts in it have no height yet, so that the page does not jump.
 * @param {HTMLElement} element
 */
function holdHeight(element) {
  element.style.minHeight = `${element.offsetHeight}px`;
  document.addEventListener('idle', () => { element.style.minHeight = ''; }, { once: true });
}
