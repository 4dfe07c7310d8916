// @ts-check
// The pieces that screens are made of. Every state has a sign and a word as well as a colour.
import { announce } from '../link/feed.js';
import { fill, h } from './dom.js';
import { inLanguage, say } from './words.js';

/** @typedef {'good' | 'warn' | 'bad' | 'idle'} Tone */

export const SIGNS = { good: '✓', warn: '!', bad: '✕', idle: '…' };

/** @param {string} title @param {string} lead @param {Child[]} actions */
export function heading(title, lead, ...actions) {
  return h('div', 'heading', h('div', null, h('h1', { tabindex: -1 }, title), h('p', null, lead)), actions.length > 0 && row(actions));
}

/** @param {string} title @param {Child} action @param {Child[]} content */
export const card = (title, action, ...content) => h('section', 'card', h('div', 'card-top', h('h2', null, title), action), content);

/** @param {Child[]} children */
export const row = (...children) => h('div', 'row', children);

/** @param {Child[]} children */
export const hint = (...children) => h('p', 'hint', children);

/** @param {Tone} tone */
export const sign = (tone) => h('span', { class: `sign ${tone}`, 'aria-hidden': 'true' }, SIGNS[tone]);

/** @param {Tone} tone @param {Child[]} text */
export const state = (tone, ...text) => h('span', 'state', sign(tone), h('span', null, text));

/** @param {Tone} tone @param {Child} text @param {Child} [action] */
export const notice = (tone, text, action) => h('div', `notice ${tone}`, sign(tone), h('p', null, text), action);

/** @param {[string, Child][]} pairs */
export const figures = (pairs) =>
  h(
    'dl',
    'figures',
    pairs.map(([name, value]) => h('div', null, h('dt', null, name), h('dd', null, value))),
  );

/** @param {string} label @param {HTMLElement} control */
export const field = (label, control) => h('label', 'field', h('span', null, label), control);

/** @param {string} text @param {string} href @param {Record<string, any>} [attributes] */
export const link = (text, href, attributes) => h('a', { class: 'button', href, ...attributes }, text);

const ORIGIN_TAGS = { headset: '', synthetic: 'Synthetic data', replay: 'Replayed data', imported: 'Imported' };

/** For the researcher. @param {DataOrigin | undefined} origin */
export const originTag = (origin) => origin && ORIGIN_TAGS[origin] && h('span', 'tag', ORIGIN_TAGS[origin]);

/** The same in the participant's language. @param {DataOrigin | undefined} origin */
export const sayOrigin = (origin) => origin && origin !== 'headset' && h('span', 'tag', say(`origin.${origin}`));

/** A card that opens when asked. @param {string} title @param {Child[]} content */
export const foldedCard = (title, ...content) => h('details', 'card', h('summary', null, title), h('div', 'stack', content));

/** @param {string} text @param {HTMLInputElement} box */
export const checkField = (text, box) => h('label', 'check', box, h('span', null, text));

/** @param {Record<string, any>} [attributes] */
export const checkbox = (attributes) => h('input', { type: 'checkbox', ...attributes });

/** @param {number} min @param {number} max @param {number} step @param {string} placeholder what an empty one means */
export const numberInput = (min, max, step, placeholder) => h('input', { type: 'number', min, max, step, placeholder });

/** @param {HTMLInputElement | HTMLSelectElement} input */
export const numberOf = (input) => (input.value === '' ? null : Number(input.value));

/** The names in a field, which has commas between them; null if it is empty. @param {string} text */
export const listOf = (text) => (text.trim() ? text.split(',').map((name) => name.trim()) : null);

/** For codes and names, which a phone must not correct. @param {Record<string, any>} [attributes] */
export const textInput = (attributes) => h('input', { autocomplete: 'off', autocapitalize: 'none', spellcheck: 'false', ...attributes });

export const batteryRule = () =>
  h('div', inLanguage(), notice('warn', [h('strong', null, say('battery.title')), ' ', say('battery.rule')]));

/** A listener that runs an action once at a time, and shows its failure. @param {() => unknown} action */
export function attempt(action) {
  let busy = false;
  return async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (!busy) {
      busy = true;
      announce('error', { error: '' });
      try {
        await action();
      } catch (error) {
        announce('error', { error: reason(error) });
      }

      busy = false;
    }
  };
}

/** @param {unknown} error */
export const reason = (error) => (error instanceof Error ? error.message : String(error));

/** @param {string} text @param {() => unknown} action @param {Record<string, any>} [attributes] */
export const button = (text, action, attributes) => h('button', { type: 'button', onclick: attempt(action), ...attributes }, text);

/** A button that asks for files.
 * @param {string} text @param {Record<string, any>} attributes of the input @param {(files: File[]) => Promise<unknown>} action */
export function filePicker(text, attributes, action) {
  const input = h('input', { type: 'file', hidden: true, ...attributes });
  input.onchange = attempt(() => action([...(input.files ?? [])]).finally(() => (input.value = '')));
  return [button(text, () => input.click()), input];
}

/** Sets a list's choices, and keeps the one that was chosen.
 * @param {HTMLSelectElement} select @param {string[][]} choices value and text */
export function setChoices(select, choices, wanted = select.value) {
  fill(
    select,
    choices.map(([value, text]) => h('option', { value }, text)),
  );
  select.value = choices.some(([value]) => value === wanted) ? wanted : choices[0]?.[0];
  return select;
}

/** A list of choices. @param {string[][]} choices value and text @param {string} [wanted] */
export const select = (choices, wanted) => setChoices(h('select'), choices, wanted);
