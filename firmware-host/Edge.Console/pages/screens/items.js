// @ts-check
// The rows in which the library and the roster list what is stored.
import { request } from '../link/api.js';
import { catalogue, protocolOf } from '../link/catalogue.js';
import { confirmed } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { answerFigures, count, date, dotted, duration, size } from '../ui/format.js';
import { button, hint, link, originTag, row, state } from '../ui/parts.js';
import { briefScore, datasetFacts, modelFacts, modelTag, reportLink } from './models.js';

/** @param {string} title @param {Child} tag @param {Child} details @param {Child[]} actions */
const item = (title, tag, details, ...actions) => h('li', null, h('div', null, h('strong', null, title), ' ', tag, details), row(actions));

/** @param {string} route @param {string} title */
const download = (route, title) => link('Download', `/api/${route}`, { download: true, 'aria-label': `Download ${title}` });

/** @param {string} route @param {string} title @param {string} facts */
function remove(route, title, facts) {
  const ask = () => confirmed(`Delete ${title}?`, `${facts}. This cannot be undone.`);
  return button('Delete', async () => (await ask()) && request('DELETE', route), { id: route, 'aria-label': `Delete ${title}` });
}

/** @param {Model} model */
export function modelItem(model) {
  const { id, title, heldOut } = model;
  return item(
    title,
    modelTag(model),
    hint(dotted(heldOut ? briefScore(heldOut) : 'not tested here', modelFacts(model))),
    reportLink(model),
    download(`models/${id}`, title),
    remove(`models/${id}`, title, modelFacts(model)),
  );
}

/** @param {Dataset} dataset */
export function datasetItem(dataset) {
  const { id, title, source, seconds } = dataset;
  return item(title, originTag(source.origin), hint(dotted(datasetFacts(dataset), duration(seconds))), download(`datasets/${id}`, title));
}

/** @param {Recording} run */
export function recordingItem(run) {
  const { id, model, performance, excluded } = run;
  const title = dotted(run.title, run.participant, run.group, run.label, model && 'screening');
  if (run.completion === 'recording') {
    const ask = () => confirmed('Stop this recording?', 'What is recorded so far is kept.', 'Stop');
    const stop = button('Stop', async () => (await ask()) && request('POST', `device/stop?recording=${id}`), { id: `stop-${id}` });
    return item(title, originTag(run.origin), h('p', null, state('idle', 'Recording')), stop);
  }

  const facts = dotted(
    run.fileName,
    !run.dateIsUnknown && date(run.created),
    run.seconds > 0 && duration(run.seconds),
    run.trials > 0 && protocolOf(run.study)?.kind !== 'rest' && count(run.trials, run.fileName ? 'marker' : 'trial'),
    size(run.bytes),
  );
  const leftOut = catalogue().leftOut[id];
  const flaws = [run.completion === 'interrupted' && 'Cut short.', ...run.problems, leftOut].filter(Boolean);
  const details = [
    hint(dotted(facts, run.lostSamples > 0 && count(run.lostSamples, 'lost sample'))),
    performance && hint(dotted(...answerFigures(performance).map((figure) => figure.join(' ')))),
    flaws.length > 0 && h('p', null, state('warn', flaws.join(' '))),
  ];
  const toggle = () => request('PATCH', `recordings/${id}`, { excluded: !excluded });
  const mayUnscreen = () => confirmed('Remove the result?', 'The recording stays, and can be trained on again.', 'Remove');
  const unscreen = async () => (await mayUnscreen()) && request('DELETE', `recordings/${id}/screening`);
  return item(
    title,
    originTag(run.origin),
    details,
    model && link('Result', `#screen/${id}`),
    link('View', `#library/${id}`, { 'aria-label': `View ${title}` }),
    !model && (excluded || !leftOut) && button(excluded ? 'Include' : 'Exclude', toggle, { id: `exclude-${id}` }),
    model && (run.group || run.fileName) && button('Remove the result', unscreen, { id: `unscreen-${id}` }),
    download(`recordings/${id}`, title),
    remove(`recordings/${id}`, title, facts),
  );
}
