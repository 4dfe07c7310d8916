// @ts-check
// Calibrate: choose a protocol and a participant, and record labelled runs.
import { catalogue } from '../link/catalogue.js';
import { device, watch } from '../link/feed.js';
import { displayDelay } from '../session/presenter.js';
import { guide } from '../session/session.js';
import { fill, h } from '../ui/dom.js';
import { length } from '../ui/format.js';
import { attempt, button, card, field, heading, hint, notice, participantInput, row, state } from '../ui/parts.js';
import { picturesCard } from './pictures.js';
import { editProtocol } from './protocol-editor.js';

/** @param {AbortSignal} signal @param {string} asked the protocol to offer first */
export function calibrate(signal, asked) {
  let chosen = asked || 'eyes';
  const listing = () => catalogue().protocols.find(({ id }) => id === chosen);
  const choices = h('div', { class: 'choices', role: 'radiogroup', 'aria-label': 'Protocol' });
  const pictures = picturesCard(signal);
  const participant = participantInput();
  const group = h('input', {
    list: 'groups',
    maxlength: 40,
    pattern: String.raw`\s*[a-zA-Z0-9][a-zA-Z0-9\-]*\s*`,
    title: 'One word, as in control',
    placeholder: 'None',
    autocomplete: 'off',
    autocapitalize: 'none',
  });
  const groups = h('datalist', { id: 'groups' });
  participant.value = sessionStorage.getItem('participant') ?? '';

  /** @param {string} id */
  function choose(id) {
    chosen = id;
    pictures.hidden = listing()?.protocol?.kind !== 'pictures';
    choices.querySelectorAll('input').forEach((radio) => (radio.checked = radio.value === chosen));
  }

  async function start() {
    const { protocol, error } = listing() ?? {};
    if (!protocol) {
      throw new Error(error ?? 'Choose a protocol.');
    }

    sessionStorage.setItem('participant', participant.value);
    if (await guide(protocol, { protocol: chosen, participant: participant.value, group: group.value })) {
      location.hash = 'train';
    }
  }

  watch(
    'catalogue',
    ({ protocols, recordings }) => {
      fill(
        choices,
        protocols.map(({ id, protocol, error }) =>
          h(
            'label',
            'choice',
            h('input', { type: 'radio', name: 'protocol', id: `protocol-${id}`, value: id, onchange: () => choose(id) }),
            h(
              'span',
              null,
              h('strong', null, protocol?.title ?? id),
              protocol ? [h('span', 'about', protocol.summary), h('small', null, length(protocol))] : state('bad', error),
            ),
          ),
        ),
      );
      const known = new Set(['control', 'patient', ...recordings.flatMap((recording) => recording.group ?? [])]);
      fill(
        groups,
        [...known].map((value) => h('option', { value })),
      );
      choose(listing() ? chosen : protocols[0]?.id);
    },
    signal,
  );

  return [
    heading('Calibrate', 'Record labelled runs for a model to learn from.'),
    h(
      'div',
      'columns',
      h(
        'div',
        'stack',
        card(
          'Protocol',
          button('Edit or copy', () => editProtocol(chosen, choose)),
          choices,
        ),
        pictures,
      ),
      h(
        'div',
        'stack',
        h(
          'form',
          { onsubmit: attempt(start) },
          card(
            'Participant',
            null,
            device().origin === 'replay' && notice('warn', 'A replayed recording does not follow the cues, so expect a model at chance.'),
            field('Participant code', participant),
            hint('Use a code, not a name.', device().origin === 'synthetic' && ' Each code gets a synthetic person of its own.'),
            field('Group', group),
            groups,
            hint('Only for a screening study: people with a group are trained together, as a cohort.'),
            row(h('button', 'primary', 'Begin')),
          ),
        ),
        timingCard(),
      ),
    ),
  ];
}

function timingCard() {
  const delay = h('input', { type: 'number', min: 0, max: 200, value: displayDelay.get() });
  delay.onchange = () => delay.reportValidity() && displayDelay.set(Number(delay.value));
  return h(
    'details',
    'card',
    h('summary', null, 'Stimulus timing'),
    h(
      'div',
      'stack',
      hint(
        'Each stimulus is stamped at the frame that shows it, on the device’s clock. The screen then adds a delay that no page ' +
          'can see. Use the same screen for calibration and live use, or measure the delay with a photodiode and enter it here.',
      ),
      field('This screen’s delay, in ms', delay),
    ),
  );
}
