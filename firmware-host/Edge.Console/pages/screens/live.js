// @ts-check
// Live: run a model on the device, and watch it decide.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { device, on, watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { button, card, field, heading, hint, link, notice, row, select, setChoices } from '../ui/parts.js';
import { cueCard } from './cues.js';
import { decisionCards } from './decisions.js';
import { modelChoice } from './models.js';

/** @param {AbortSignal} signal @param {string} asked the model to offer first */
export function live(signal, asked) {
  const chosen = select([]);
  const isRunning = () => device().model === chosen.value;
  const toggle = button('Start', () =>
    isRunning() ? request('POST', 'device/stop') : request('POST', 'device/run', { model: chosen.value }),
  );
  const controls = h('div', 'row controls', field('Model', chosen), toggle);
  const body = h('div', 'stack');
  let shown = { key: '', listeners: new AbortController() };
  signal.addEventListener('abort', () => shown.listeners.abort());

  function render() {
    const models = catalogue().models.filter(({ cohort }) => !cohort);
    const model = models.find(({ id }) => id === device().model);
    setChoices(chosen, models.map(modelChoice), chosen.value || asked || model?.id);
    controls.hidden = models.length === 0;
    [toggle.textContent, toggle.className] = isRunning() ? ['Stop', ''] : ['Start', 'primary'];

    const key = model?.id ?? (models.length ? 'stopped' : 'empty');
    if (key !== shown.key) {
      shown.listeners.abort();
      shown = { key, listeners: new AbortController() };
      body.replaceChildren();
      fill(body, model ? running(model, shown.listeners.signal) : idle(models.length > 0));
    }
  }

  chosen.onchange = render;
  on('device', render, signal);
  watch('catalogue', render, signal);
  return [heading('Live', 'The device decides; this page only watches.', controls), body];
}

/** @param {Model} model @param {AbortSignal} signal */
function running(model, signal) {
  const { now, history } = decisionCards(model, signal);
  return [
    model.source?.origin === 'synthetic' &&
      device().origin !== 'synthetic' &&
      notice('warn', 'This model was trained on synthetic data, so its answers mean nothing here.'),
    model.heldOut?.betterThanChance === false && notice('warn', 'This model was not shown to beat chance. Do not trust its answers.'),
    h('div', 'columns even', now, history),
    cueCard(model, signal),
  ];
}

/** @param {boolean} hasModels */
function idle(hasModels) {
  return hasModels
    ? card('Stopped', null, hint('Choose a model and press Start. It keeps running when this page is closed.'))
    : card(
        'No model yet',
        null,
        hint('Train one on your runs, or upload one.'),
        row(link('Go to Train', '#train', { class: 'button primary' })),
      );
}
