// @ts-check
// What several screens show of models and of the work that makes them.
import { request } from '../link/api.js';
import { h } from '../ui/dom.js';
import { count, date, dotted, size } from '../ui/format.js';
import { button, filePicker, hint, link, row } from '../ui/parts.js';

/** @param {(model: Model) => void} [check] throws if the model is of no use on this screen */
export function modelUpload(check) {
  return filePicker('Upload a model', { accept: '.edge' }, async ([file]) => {
    if (file) {
      const model = await request('POST', `models?title=${encodeURIComponent(file.name.replace(/\.edge$/, ''))}`, file);
      check?.(model);
    }
  });
}

/** @param {Model} model */
export const modelChoice = ({ id, title, source, created }) => [
  id,
  dotted(title, source?.origin === 'synthetic' && 'synthetic', date(created)),
];

/** @param {Model} model */
export const modelFacts = ({ recipe, classes, bytes, created }) => dotted(recipe, classes.join(', '), size(bytes), date(created));

/** @param {Model} model */
export const reportLink = ({ id, source }) => source && link('Report', `/api/models/${id}/report`, { target: '_blank' });

/** @param {Dataset} dataset */
export function datasetFacts({ runs, groups }) {
  return dotted(count(runs, 'run'), ...Object.entries(groups).map(([group, people]) => `${group}: ${count(people, 'person', 'people')}`));
}

/** @param {Job} job */
export function jobProgress({ title, stage, done, total }) {
  return [
    h('strong', null, title),
    h('progress', { 'aria-label': 'Progress', ...(total > 0 && { max: total, value: done }) }),
    hint(dotted(stage, total > 0 && `${done} of ${total}`), '. It goes on if you close this page.'),
  ];
}

export const cancelJob = () => row(button('Cancel', () => request('DELETE', 'job')));
