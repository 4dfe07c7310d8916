// @ts-check
// Record with no protocol, and drop markers by hand.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { device, on, send, watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { minutesAndSeconds } from '../ui/format.js';
import { attempt, batteryRule, button, card, field, heading, hint, numberInput, numberOf, row, textInput } from '../ui/parts.js';
import { mayUseCode, participantInput, typed } from '../ui/people.js';
import { signalCards } from './signal-cards.js';

/** @param {AbortSignal} signal */
export function recordFreely(signal) {
  const participant = participantInput();
  const form = h(
    'form',
    { onsubmit: attempt(start) },
    card('New recording', null, field('Participant code', participant), row(h('button', 'primary', 'Start recording')), batteryRule()),
  );
  const markers = markerCard(signal);

  async function start() {
    if (await mayUseCode(typed(participant))) {
      await request('POST', 'device/record', { free: true, participant: typed(participant) });
    }
  }

  function render() {
    const { recordings, studies } = catalogue();
    const active = recordings.find(({ id }) => id === device().recording);
    const isFree = studies.some(({ id, frozen }) => id === active?.study && !frozen);
    form.hidden = isFree;
    markers.hidden = !isFree;
  }

  on('device', render, signal);
  watch('catalogue', render, signal);
  return [
    heading('Record freely', 'No protocol: mark what happens as it happens. The recording goes on if this page is closed.'),
    h('div', 'columns aside-first', h('div', 'stack', form, markers), h('div', 'stack', signalCards(signal))),
  ];
}

/** @param {AbortSignal} signal */
function markerCard(signal) {
  const label = textInput({ required: true, maxlength: 64, placeholder: 'eyes-closed' });
  const seconds = numberInput(0, 3600, 0.1, 'An instant');
  const elapsed = hint();
  const again = row();
  const last = h('p', { class: 'hint', role: 'status' });
  const used = new Set();

  /** @param {string} text */
  function mark(text) {
    send({ type: 'marker', label: text, duration: numberOf(seconds) ?? 0 });
    if (!used.has(text)) {
      used.add(text);
      again.append(button(text, () => mark(text)));
    }
  }

  async function stop() {
    const id = device().recording;
    await request('POST', `device/stop?recording=${id}`);
    location.hash = 'library';
  }

  on('quality', ({ time }) => fill(elapsed, minutesAndSeconds(time)), signal);
  on('marker', (marker) => fill(last, `Marked ${marker.label} at ${minutesAndSeconds(marker.time)}.`), signal);
  const fields = [field('Marker', label), field('It lasts, in s', seconds), row(h('button', 'primary', 'Mark'))];
  return card(
    'Recording',
    elapsed,
    h('form', { class: 'stack', onsubmit: attempt(() => mark(typed(label))) }, fields),
    again,
    last,
    hint('With two or more kinds of marker, the recording can be trained on.'),
    row(button('Stop recording', stop)),
  );
}
