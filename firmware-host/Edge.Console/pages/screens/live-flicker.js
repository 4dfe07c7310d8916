// @ts-check
// Live's cards for targets: testing a running model on a board, and making a flicker model from a protocol.
import { makeModel, visualElectrodes } from '../boards/models.js';
import { useBoard } from '../boards/use.js';
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { on } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { button, card, field, hint, link, listOf, row, select, textInput } from '../ui/parts.js';

/** @param {Model} model @param {Layout} layout */
export function drillCard(model, layout) {
  const start = button('Test it on a board', () => useBoard({ title: model.title, layout, model, actions: new Map() }));
  const about = hint('Each class is cued in turn, and the selections are scored.');
  return h('section', 'card', h('div', 'card-top', h('div', null, h('h2', null, 'Test'), about), start));
}

/** @param {AbortSignal} signal @param {(model: string) => void} onMade */
export function flickerModelCard(signal, onMade) {
  const files = catalogue().protocols.flatMap(({ id, protocol }) => (protocol?.kind === 'flicker' ? [[id, protocol.title]] : []));
  const protocol = select(files);
  const electrodes = textInput();
  const progress = h('p', { class: 'hint', role: 'status' });
  const suggest = () => (electrodes.placeholder = visualElectrodes().join(', '));

  async function make() {
    const wanted = { protocol: protocol.value, channels: listOf(electrodes.value || electrodes.placeholder) };
    fill(progress, 'Making it…');
    const { id } = await makeModel('flicker-model', wanted).finally(() => fill(progress));
    await request('POST', 'device/run', { model: id });
    onMade(id);
  }

  suggest();
  on('start', suggest, signal);
  return card(
    'Flicker, with no calibration',
    link('Go to Boards', '#boards'),
    hint('A model for the frequencies in one of your flicker protocols. It needs no recording, only electrodes at the back of the head.'),
    h('div', 'fields', field('Targets', protocol), field('Electrodes', electrodes)),
    row(button('Make a flicker model', make), progress),
  );
}
