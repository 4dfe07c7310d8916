// @ts-check
// Live: run a model on the device, and watch it decide.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { device, on, watch } from '../link/feed.js';
import { classTone, enableTones, testTones } from '../session/tones.js';
import { fill, h } from '../ui/dom.js';
import {
  attempt,
  button,
  card,
  checkbox,
  checkField,
  field,
  heading,
  hint,
  link,
  notice,
  reason,
  row,
  select,
  setChoices,
} from '../ui/parts.js';
import { cueCard } from './cues.js';
import { decisionCards } from './decisions.js';
import { drillCard, flickerModelCard } from './live-flicker.js';
import { modelChoice, modelTag } from './models.js';
import { changeSettings, outputsCard } from './settings.js';
import { doubt } from './verdict.js';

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

  function render(wanted = chosen.value || asked) {
    const models = catalogue().models.filter(({ cohort }) => !cohort);
    const model = models.find(({ id }) => id === device().model);
    setChoices(chosen, models.map(modelChoice), wanted || model?.id);
    controls.hidden = models.length === 0;
    toggle.textContent = isRunning() ? 'Stop' : 'Start';
    toggle.classList.toggle('primary', !isRunning());

    // The outputs can be set while it is stopped too, since a wrong pin keeps a model from starting.
    const offered = models.find(({ id }) => id === chosen.value);
    const key = model?.id ?? `stopped ${offered?.id}`;
    if (key !== shown.key) {
      shown.listeners.abort();
      shown = { key, listeners: new AbortController() };
      const listening = shown.listeners.signal;
      const hadFocus = body.contains(document.activeElement);
      const stopped = () => [idle(models.length > 0), offered && outputsCard(offered), flickerModelCard(listening, render)];
      body.replaceChildren();
      fill(body, model ? running(model, listening) : stopped());
      if (hadFocus) {
        toggle.focus();
      }
    }
  }

  chosen.onchange = () => render();
  on('device', () => render(), signal);
  watch('catalogue', () => render(), signal);
  return [heading('Live', 'The device decides; this page only watches.', controls), body];
}

/** @param {Model} model @param {AbortSignal} signal */
function running(model, signal) {
  const { now, history } = decisionCards(model, signal);
  const isForeign = model.synthetic && device().origin !== 'synthetic';
  const warnings = [isForeign && 'This model was trained on synthetic data, so its answers mean nothing here.', doubt(model.heldOut)];
  const tests = h('div', 'stack');

  /** @param {Layout} layout */
  function offerTests(layout) {
    const hasTargets = !model.eventLocked || layout.targets.some(({ hertz }) => hertz > 0);
    const takesCues = !(model.eventLocked && hasTargets);
    fill(tests, hasTargets && device().origin !== 'replay' && drillCard(model, layout), takesCues && cueCard(model, signal));
  }

  request('GET', `models/${model.id}/layout`).then(offerTests, (error) => fill(tests, notice('bad', reason(error))));
  return [
    warnings.map((text) => text && notice('warn', text)),
    h('div', 'columns even', now, history),
    tests,
    card('While it runs', modelTag(model), row(soundSwitch(model, signal), resumeSwitch(signal), button('Play a test tone', testTones))),
    outputsCard(model),
  ];
}

/** A note for each class, when it is commanded, answered after a stimulus, or newly held.
 * @param {Model} model @param {AbortSignal} signal */
function soundSwitch({ classes, triggers, eventLocked, issuesCommands }, signal) {
  const box = checkbox({ onchange: enableTones });
  /** @type {string | null | undefined} */
  let held;

  /** @param {Decision} decision */
  function news({ command, label, output }) {
    if (issuesCommands || eventLocked) {
      return issuesCommands ? command : label;
    }

    const isNew = output !== held;
    held = output;
    return isNew ? output : null;
  }

  /** @param {Decision} decision */
  function sound(decision) {
    const name = news(decision);
    if (name && box.checked) {
      classTone([...classes, ...triggers].indexOf(name));
    }
  }

  on('decision', sound, signal);
  return checkField('Sound a note for each class', box);
}

/** @param {AbortSignal} signal */
function resumeSwitch(signal) {
  const box = checkbox();
  box.onchange = attempt(() => changeSettings({ resumeLive: box.checked }));
  watch('device', ({ settings }) => (box.checked = settings.resumeLive), signal);
  return checkField('Resume after a restart', box);
}

/** @param {boolean} hasModels */
function idle(hasModels) {
  if (hasModels) {
    return card('Stopped', null, hint('Choose a model and press Start. It keeps running when this page is closed.'));
  }

  const toTrain = link('Go to Train', '#train', { class: 'button primary' });
  return card('No model yet', null, hint('Train one on your runs, or upload one.'), row(toTrain));
}
