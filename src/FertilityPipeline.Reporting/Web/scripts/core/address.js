// @ts-check
// The reader's choices. They are kept nowhere but in the address, after its #, which a page on disk may change too.

function addressChoices() {
  return new URLSearchParams(location.hash.slice(1));
}

/** @param {string} key */
function chosen(key) {
  return addressChoices().get(key);
}

/** @param {string} key */
function allChosen(key) {
  return addressChoices().getAll(key);
}

/**
 * Makes one step of the history. The address also gets the release, so that a later report can tell an old link.
 * @param {Record<string, string | string[]>} changes An empty list takes a choice back.
 * @param {boolean} amendsLast Whether to replace the last step, as while a word is typed.
 */
function choose(changes, amendsLast = false) {
  const choices = addressChoices();
  for (const [key, value] of Object.entries({ ...changes, release: pageRelease().id })) {
    choices.delete(key);
    [value].flat().forEach(each => choices.append(key, each));
  }
  history[amendsLast ? 'replaceState' : 'pushState'](null, '', `#${choices}`);
}

/** @param {string} page @param {Record<string, string>} choices */
function addressOf(page, choices = {}) {
  const file = site('pages').find(each => each.name === page)?.file;
  return Object.keys(choices).length > 0 ? `${file}#${new URLSearchParams(choices)}` : `${file}`;
}
