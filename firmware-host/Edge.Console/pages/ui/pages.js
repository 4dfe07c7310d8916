// @ts-check
// Long lists, a page at a time, so that a phone draws 200 participants as quickly as two.
import { fill, h } from './dom.js';
import { button, hint, row } from './parts.js';

const PAGE_LENGTH = 10;

/**
 * @template T
 * @param {HTMLElement} list gets the items @param {(item: T) => Child} draw @param {string} whenEmpty
 */
export function pagedList(list, draw, whenEmpty = 'None yet.') {
  /** @type {T[]} */
  let items = [];
  let page = 0;
  const place = hint();
  const earlier = button('Previous', () => turn(-1));
  const later = button('Next', () => turn(1));
  const controls = row(earlier, later, place);
  const empty = hint(whenEmpty);

  /** @param {number} by */
  function turn(by) {
    const lastPage = Math.max(0, Math.ceil(items.length / PAGE_LENGTH) - 1);
    page = Math.min(page + by, lastPage);
    const first = page * PAGE_LENGTH;
    const shown = items.slice(first, first + PAGE_LENGTH);
    fill(list, shown.map(draw));
    fill(place, `${first + 1}–${first + shown.length} of ${items.length}`);
    earlier.disabled = page === 0;
    later.disabled = page === lastPage;
    controls.hidden = lastPage === 0;
    empty.hidden = items.length > 0;
  }

  return {
    /** Goes below the list. */
    footer: h('div', null, empty, controls),

    /** @param {T[]} all */
    show(all, fromStart = false) {
      items = all;
      turn(fromStart ? -page : 0);
    },
  };
}

/** @param {string} label @param {() => void} onChange */
export const searchInput = (label, onChange) =>
  h('input', { type: 'search', 'aria-label': label, placeholder: label, autocomplete: 'off', oninput: onChange });

/** Whether every word that was typed is somewhere in the texts.
 * @param {HTMLInputElement} search @param {(string | null | undefined)[]} texts */
export function matches(search, ...texts) {
  const fold = (/** @type {string} */ text) => text.normalize('NFC').toUpperCase();
  const haystack = fold(texts.join(' '));
  return fold(search.value)
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}
