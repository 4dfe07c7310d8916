// @ts-check
// A wearer comes back: test their model on a short run of today's, and top it up with that run.
import { request } from '../link/api.js';
import { catalogue, protocolOf } from '../link/catalogue.js';
import { latest, on, watch } from '../link/feed.js';
import { guide } from '../session/session.js';
import { fill, h } from '../ui/dom.js';
import { count, date, dotted, percent } from '../ui/format.js';
import { button, card, field, hint, row, select, setChoices } from '../ui/parts.js';
import { briefScore, modelChoice } from './models.js';

/** @param {AbortSignal} signal */
export function anotherDayCard(signal) {
  const chosen = select([]);
  const history = h('div', { class: 'stack', role: 'status' });
  const record = button('Record a short run and test', recordAndTest);
  const testStored = button('Test on its newer runs', testNewerRuns);
  const topUp = button('Top it up', trainAgain);
  const about = hint('Electrodes never sit the same way twice. See whether a model still works before relying on it.');
  const element = card('Another day', null, about, field('Model to test', chosen), history, row(record, testStored, topUp));
  let newest = '';
  const model = () => /** @type {Model} */ (catalogue().models.find(({ id }) => id === chosen.value));
  const test = (/** @type {string} */ recording) => request('POST', `models/${chosen.value}/test`, { recording });

  async function recordAndTest() {
    const { study, source } = model();
    const protocol = protocolOf(study);
    const outcome = protocol && study && (await guide(protocol, { study, participant: source?.participants[0] ?? '' }, { runs: 1 }));
    if (outcome) {
      await test(outcome.recording.id);
    }
  }

  async function testNewerRuns() {
    for (const id of untested(model())) {
      await test(id);
    }
  }

  function trainAgain() {
    const { choices, recordings } = model();
    const dataset = datasetOf(model());
    const kept = recordings.filter((id) => dataset?.included.includes(id));
    return request('POST', 'job/train', { ...choices, dataset: dataset?.id, recordings: [...kept, ...newerRuns(model())] });
  }

  function render() {
    const models = catalogue().models.filter(({ cohort, source }) => !cohort && source?.participants.length === 1);
    setChoices(chosen, models.map(modelChoice), models[0]?.id === newest ? chosen.value : models[0]?.id);
    newest = models[0]?.id;
    element.hidden = models.length === 0;
    if (models.length > 0) {
      const { heldOut, tests, study } = model();
      fill(history, heldOut && hint(`When it was trained: ${briefScore(heldOut)}.`), tests.map(testLine));
      record.hidden = !protocolOf(study);
      testStored.hidden = untested(model()).length === 0;
      topUp.hidden = newerRuns(model()).length === 0;
      topUp.disabled = latest.job?.state === 'running';
    }
  }

  chosen.onchange = render;
  on('job', render, signal);
  watch('catalogue', render, signal);
  return element;
}

/** @param {Model} model */
function datasetOf({ study, source, recordings }) {
  const own = catalogue().datasets.filter((dataset) => !dataset.cohort && dataset.source.participants[0] === source?.participants[0]);
  const holdsItsRuns = (/** @type {Dataset} */ { included }) => recordings.some((id) => included.includes(id));
  return own.find(holdsItsRuns) ?? own.find((dataset) => dataset.study === study && dataset.source.origin === source?.origin);
}

/** The wearer's good runs that the model has not learnt from. @param {Model} model */
const newerRuns = (model) => datasetOf(model)?.included.filter((id) => !model.recordings.includes(id)) ?? [];

/** @param {Model} model */
const untested = (model) => newerRuns(model).filter((id) => !model.tests.some(({ recording }) => recording === id));

/** @param {ModelTest} test */
function testLine({ recorded, balancedAccuracy, answered, scored }) {
  const accuracy = balancedAccuracy === null ? 'No decision could be scored' : `${percent(balancedAccuracy)} right`;
  return h(
    'p',
    'test',
    h('strong', null, accuracy),
    ' · ',
    dotted(`${percent(answered)} answered`, count(scored, 'decision'), date(recorded)),
  );
}
