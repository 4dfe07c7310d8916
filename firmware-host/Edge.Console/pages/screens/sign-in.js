// @ts-check
// Asks for the token, where the console needs one.
import { signIn } from '../link/api.js';
import { fill, h } from '../ui/dom.js';
import { attempt, field, heading, notice, row } from '../ui/parts.js';

/** @param {HTMLElement} main @returns {Promise<void>} */
export const askForToken = (main) =>
  new Promise((resolve) => {
    const token = h('input', { required: true, autocomplete: 'off', autocapitalize: 'none', spellcheck: 'false' });
    const trouble = h('div', { role: 'alert' });
    const submit = async () => ((await signIn(token.value.trim())) ? resolve() : fill(trouble, notice('bad', 'That is not the token.')));
    main.replaceChildren(
      heading('Sign in', 'EEG is personal data. Enter the token that edge-console showed when it started.'),
      h(
        'form',
        { class: 'card narrow', onsubmit: attempt(submit) },
        field('Token', token),
        trouble,
        row(h('button', 'primary', 'Sign in')),
      ),
    );
    token.focus();
  });
