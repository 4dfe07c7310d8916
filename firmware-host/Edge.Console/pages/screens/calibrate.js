// @ts-check
// Calibrate: choose a protocol and a participant, and record labelled runs.
import { catalogue } from '../link/catalogue.js';
import { device, watch } from '../link/feed.js';
import { displayDelay } from '../session/presenter.js';
import { guide } from '../session/session.js';
import { detailFields } from '../ui/details.js';
import { fill, h } from '../ui/dom.js';
import { count, date, dotted, length } from '../ui/format.js';
import { attempt, button, card, field, foldedCard, heading, hint, link, notice, row, state } from '../ui/parts.js';
import { groupInput, mayUseCode, nextCode, participantInput, typed } from '../ui/people.js';
import { say } from '../ui/words.js';
import { picturesCard } from './pictures.js';
import { editProtocol } from './protocol-editor.js';

/**
 * A protocol's file, or a study whose file has since changed or gone.
 * @typedef {{ key: string, file: string, protocol: Protocol | null, about: Child, wanted: { protocol: string } | { study: string } }} Offer
 */

/** @param {AbortSignal} signal @param {string} asked the protocol to offer first */
export function calibrate(signal, asked) {
  let chosen = asked || sessionStorage.getItem('protocol') || 'eyes';
  const offer = () => offers().find(({ key }) => key === chosen);
  const choices = h('div', { class: 'choices', role: 'radiogroup', 'aria-label': 'Protocol' });
  const pictures = picturesCard(signal);
  const participant = participantInput();
  const group = groupInput();
  const details = detailFields();

  /** @param {string} key */
  function choose(key) {
    chosen = key;
    pictures.hidden = offer()?.protocol?.kind !== 'pictures';
    choices.querySelectorAll('input').forEach((radio) => (radio.checked = radio.value === chosen));
  }

  async function start() {
    const { protocol, wanted } = offer() ?? {};
    if (!protocol) {
      throw new Error('That protocol cannot be used. Edit it, or choose another.');
    }

    const who = { participant: typed(participant), group: typed(group.input), details: details.read() };
    if (!(await mayUseCode(who.participant))) {
      participant.focus();
      return;
    }

    sessionStorage.setItem('protocol', chosen);
    const [next, toTrain] = [say('session.next-participant'), say('session.go-to-train')];
    const endings = who.group ? [next, toTrain] : [toTrain, next];
    const outcome = await guide(protocol, { ...wanted, ...who }, { endings });
    if (outcome?.ending === toTrain) {
      location.hash = 'train';
    } else if (outcome) {
      // The group is asked for anew, so that nobody inherits the last person's.
      participant.value = nextCode(who.participant);
      group.input.value = '';
      details.clear();
      participant.focus();
    }
  }

  /** @param {Offer} choice */
  function option({ key, file, protocol, about }) {
    const radio = h('input', { type: 'radio', name: 'protocol', id: `protocol-${key}`, value: key, onchange: () => choose(key) });
    return h('label', 'choice', radio, h('span', null, h('strong', null, protocol?.title ?? file), about));
  }

  function render() {
    fill(choices, offers().map(option));
    choose(offer() ? chosen : offers()[0]?.key);
  }

  watch('catalogue', render, signal);
  const edit = button('Edit or copy', () => editProtocol(offer()?.file ?? chosen, choose));
  const form = card(
    'Participant',
    null,
    device().origin === 'replay' && notice('warn', 'A replayed recording does not follow the cues, so expect a model at chance.'),
    field('Participant code', participant),
    hint('Use a code, not a name.', device().origin === 'synthetic' && ' Each code gets a synthetic person of its own.'),
    field('Group', group.input),
    group.suggestions,
    hint('Only for a screening study: people with a group are trained together, as a cohort.'),
    h('details', null, h('summary', null, 'Age, sex, site and consent'), details.element),
    row(h('button', 'primary', 'Begin')),
  );
  return [
    heading('Calibrate', 'Record labelled runs for a model to learn from.', link('Record freely', '#record')),
    h(
      'div',
      'columns',
      h('div', 'stack', card('Protocol', edit, choices), pictures),
      h('div', 'stack', h('form', { onsubmit: attempt(start) }, form), timingCard()),
    ),
  ];
}

/** @returns {Offer[]} */
function offers() {
  const { protocols, studies, recordings } = catalogue();
  /** @param {string | null} study */
  const enrolled = (study) => new Set(recordings.filter((run) => run.study === study).map((run) => run.participant)).size;
  /** @param {Protocol} protocol @param {string | null} study */
  const facts = (protocol, study) =>
    h('small', null, dotted(length(protocol), enrolled(study) > 0 && count(enrolled(study), 'participant')));

  const files = protocols.map(({ id, protocol, study, error }) => ({
    key: id,
    file: id,
    protocol,
    about: protocol ? [h('span', 'about', protocol.summary), facts(protocol, study)] : state('bad', error),
    wanted: { protocol: id },
  }));
  const earlier = studies.flatMap(({ id, protocol: file, frozen, created }) => {
    if (!frozen || frozen.kind === 'board' || enrolled(id) === 0 || protocols.some(({ study }) => study === id)) {
      return [];
    }

    const about = [h('span', null, `As it was on ${date(created)}. Choose this to go on with that study.`), facts(frozen, id)];
    return [{ key: id, file, protocol: frozen, about, wanted: { study: id } }];
  });
  return [...files, ...earlier];
}

function timingCard() {
  const delay = h('input', { type: 'number', min: 0, max: 200, value: displayDelay.get() });
  delay.onchange = () => delay.reportValidity() && displayDelay.set(Number(delay.value));
  return foldedCard(
    'Stimulus timing',
    hint(
      'Each stimulus is stamped at the frame that shows it, on the device’s clock. The screen then adds a delay that no page ' +
        'can see. Use the same screen for calibration and live use, or measure the delay with a photodiode and enter it here.',
    ),
    field('This screen’s delay, in ms', delay),
  );
}
