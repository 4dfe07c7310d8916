// @ts-check
// The rows in which the library and the roster list what is stored.
import { request } from '../link/api.js';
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
  const title = dotted(run.title, run.participant, run.group, model && 'screening');
  if (run.completion === 'recording') {
    const ask = () => confirmed('Stop this recording?', 'What is recorded so far is kept.', 'Stop');
    const stop = button('Stop', async () => (await ask()) && request('POST', `device/stop?recording=${id}`), { id: `stop-${id}` });
    return item(title, originTag(run.origin), h('p', null, state('idle', 'Recording')), stop);
  }

  const facts = dotted(
    date(run.created),
    run.seconds > 0 && duration(run.seconds),
    run.trials > 0 && count(run.trials, 'trial'),
    size(run.bytes),
  );
  const flaws = [
    run.completion === 'interrupted' && 'Cut short.',
    ...run.problems,
    !model && (excluded || !run.hasEveryClass) && 'Left out of training.',
  ].filter(Boolean);
  const details = [
    hint(dotted(facts, run.lostSamples > 0 && count(run.lostSamples, 'lost sample'))),
    performance && hint(dotted(...answerFigures(performance).map((figure) => figure.join(' ')))),
    flaws.length > 0 && h('p', null, state('warn', flaws.join(' '))),
  ];
  const toggle = () => request('PATCH', `recordings/${id}`, { excluded: !excluded });
  return item(
    title,
    originTag(run.origin),
    details,
    model && link('Result', `#screen/${id}`),
    link('View', `#library/${id}`, { 'aria-label': `View ${title}` }),
    !model && run.hasEveryClass && button(excluded ? 'Include' : 'Exclude', toggle, { id: `exclude-${id}` }),
    download(`recordings/${id}`, title),
    remove(`recordings/${id}`, title, facts),
  );
}
