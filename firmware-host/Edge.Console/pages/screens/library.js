// @ts-check
// Library: models, datasets and recordings, to download or delete.
import { request } from '../link/api.js';
import { watch } from '../link/feed.js';
import { confirmed } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { answerFigures, count, date, dotted, duration, percent, size } from '../ui/format.js';
import { button, card, heading, hint, link, originTag, row, state } from '../ui/parts.js';
import { datasetFacts, modelFacts, modelUpload, reportLink } from './models.js';

/** @param {AbortSignal} signal */
export function library(signal) {
  const [models, datasets, recordings] = [h('ul', 'list'), h('ul', 'list'), h('ul', 'list')];
  const space = hint();
  const orNone = (/** @type {Child[]} */ items) => (items.length ? items : h('li', null, hint('None yet.')));
  watch(
    'catalogue',
    (contents) => {
      fill(models, orNone(contents.models.map(modelItem)));
      fill(datasets, orNone(contents.datasets.map(datasetItem)));
      fill(recordings, orNone(contents.recordings.map(recordingItem)));
      fill(space, `${size(contents.freeBytes)} free`);
    },
    signal,
  );

  return [
    heading('Library', 'Everything stays on the device until you download it. EEG is personal data.'),
    card('Models', row(modelUpload()), models),
    card('Datasets', hint('Runs that train together, zipped with their manifest'), datasets),
    card('Recordings', space, recordings),
  ];
}

/** @param {string} title @param {DataOrigin | undefined} origin @param {Child} details @param {Child[]} actions */
const item = (title, origin, details, ...actions) =>
  h('li', null, h('div', null, h('strong', null, title), ' ', originTag(origin), details), row(actions));

/** @param {string} route @param {string} title */
const download = (route, title) => link('Download', `/api/${route}`, { download: true, 'aria-label': `Download ${title}` });

/** @param {string} route @param {string} title @param {string} facts */
function remove(route, title, facts) {
  const ask = () => confirmed(`Delete ${title}?`, `${facts}. This cannot be undone.`);
  return button('Delete', async () => (await ask()) && request('DELETE', route), { id: route, 'aria-label': `Delete ${title}` });
}

/** @param {Model} model */
function modelItem(model) {
  const { id, title, heldOut, source } = model;
  const score = heldOut ? `${percent(heldOut.balancedAccuracy)} held out, chance ${percent(heldOut.chance)}` : !source && 'uploaded';
  return item(
    title,
    source?.origin,
    hint(dotted(score, modelFacts(model))),
    reportLink(model),
    download(`models/${id}`, title),
    remove(`models/${id}`, title, modelFacts(model)),
  );
}

/** @param {Dataset} dataset */
function datasetItem(dataset) {
  const { id, title, source, seconds } = dataset;
  return item(title, source.origin, hint(dotted(datasetFacts(dataset), duration(seconds))), download(`datasets/${id}`, title));
}

/** @param {Recording} recording */
function recordingItem({ id, title: task, participant, group, model, origin, completion, performance, ...run }) {
  const title = dotted(task, participant, group, model && 'screening');
  if (completion === 'recording') {
    const stop = async () =>
      (await confirmed('Stop this recording?', 'What is recorded so far is kept.', 'Stop')) &&
      request('POST', `device/stop?recording=${id}`);
    return item(title, origin, h('p', null, state('idle', 'Recording')), button('Stop', stop));
  }

  const facts = dotted(
    date(run.created),
    run.seconds > 0 && duration(run.seconds),
    run.trials > 0 && count(run.trials, 'trial'),
    size(run.bytes),
  );
  const details = [
    hint(dotted(facts, run.lostSamples > 0 && count(run.lostSamples, 'lost sample'))),
    performance && hint(dotted(...answerFigures(performance).map((figure) => figure.join(' ')))),
    completion === 'interrupted' && h('p', null, state('warn', 'Cut short', !model && !run.hasEveryClass && ', and left out of training')),
  ];
  return item(
    title,
    origin,
    details,
    model && link('Result', `#screen/${id}`),
    download(`recordings/${id}`, title),
    remove(`recordings/${id}`, title, facts),
  );
}
