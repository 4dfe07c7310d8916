// @ts-check
// Modal dialogs. The browser traps focus in them, and closes them on Escape.
import { h } from './dom.js';
import { button, row } from './parts.js';

/** @param {string} label @param {string} className @param {Child[]} content */
export function openDialog(label, className, ...content) {
  const opener = document.activeElement;
  const dialog = h('dialog', { class: className, 'aria-label': label, onclose: leave }, content);

  /** The browser cannot give the focus back while a part of the dialog has the whole screen. */
  function leave() {
    dialog.remove();
    if (opener instanceof HTMLElement && document.activeElement === document.body) {
      opener.focus();
    }
  }

  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @param {string} question @param {Child} consequence @param {{ lang?: string, dir?: string }} language if a participant reads it
 * @returns {Promise<boolean>} */
export function confirmed(question, consequence, verb = 'Delete', refusal = 'Keep', language = {}) {
  const dialog = openDialog(
    question,
    'card',
    h('h2', null, question),
    h('p', null, consequence),
    row(
      button(refusal, () => dialog.close(), { autofocus: true }),
      button(verb, () => dialog.close('yes'), { class: 'danger' }),
    ),
  );
  Object.assign(dialog, language);
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes')));
}
