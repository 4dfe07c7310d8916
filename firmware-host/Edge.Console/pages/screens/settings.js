// @ts-check
// The device's settings: its electrodes and gain, and where a live model's answers go.
import { request } from '../link/api.js';
import { device, latest } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { attempt, field, foldedCard, hint, listOf, numberInput, numberOf, row, select, textInput } from '../ui/parts.js';

const GAINS = [24, 12, 8, 6, 4, 2, 1];

/** @param {Partial<DeviceSettings>} change */
export const changeSettings = (change) => request('PUT', 'device/settings', { ...device().settings, ...change });

export function electrodesCard() {
  const { electrodes, gain } = device().settings;
  const names = textInput({ value: electrodes?.join(', '), placeholder: latest.start?.channels.join(', ') });
  const gains = select([['', 'As the console was started'], ...GAINS.map((value) => [String(value), String(value)])], String(gain ?? ''));
  const read = () => ({
    electrodes: listOf(names.value),
    gain: numberOf(gains),
  });
  return settingsForm('Electrodes and gain', read, [
    field('Electrode on each input', names),
    hint('In the order of the inputs, with - for one that is unused. Empty means as the console was started.'),
    field('Gain', gains),
    hint('Lower it if an electrode with good contact is out of range.'),
  ]);
}

/** @param {{ classes: string[] }} model */
export function outputsCard({ classes }) {
  const { osc, pins, keys, dwell } = device().settings;
  const address = textInput({ value: osc, placeholder: 'None' });
  const hold = numberInput(0, 60, 0.1, 'Default');
  const inputs = classes.map((name) => ({
    name,
    pin: numberInput(0, 27, 1, 'None'),
    key: textInput({ value: keys?.[name], placeholder: 'None' }),
  }));
  hold.value = String(dwell ?? '');
  inputs.forEach(({ name, pin }) => (pin.value = String(pins?.[name] ?? '')));

  /** Other models' classes keep what they have.
   * @template T @param {Record<string, T> | null} saved @param {(own: typeof inputs[number]) => T | null} valueOf */
  function merged(saved, valueOf) {
    const others = Object.entries(saved ?? {}).filter(([name]) => !classes.includes(name));
    return Object.fromEntries([...others, ...inputs.map((own) => [own.name, valueOf(own)]).filter(([, value]) => value !== null)]);
  }

  function read() {
    return {
      osc: address.value.trim() || null,
      dwell: numberOf(hold),
      pins: merged(device().settings.pins, ({ pin }) => numberOf(pin)),
      keys: merged(device().settings.keys, ({ key }) => key.value.trim() || null),
    };
  }

  return settingsForm('Outputs', read, [
    h(
      'div',
      'fields pairs',
      field('Send OSC to host:port', address),
      field('Hold a class after, in s', hold),
      inputs.map(({ name, pin, key }) => [field(`Key for ${name}`, key), field(`Pin for ${name} (BCM)`, pin)]),
    ),
    hint('A key, such as a, space, left or ctrl+c, is pressed on the computer that runs Edge.'),
    hint('A pin is high while its class is held. Whatever is wired to it must run from the same battery, or be isolated.'),
  ]);
}

/** @param {string} title @param {() => Partial<DeviceSettings>} read @param {Child} content */
function settingsForm(title, read, content) {
  const saved = h('span', { class: 'hint', role: 'status' });
  const save = async () => {
    await changeSettings(read());
    fill(saved, 'Saved, and in use.');
  };
  const actions = row(h('button', 'primary', 'Apply'), saved);
  return foldedCard(title, h('form', { class: 'stack', onsubmit: attempt(save), oninput: () => fill(saved) }, content, actions));
}
