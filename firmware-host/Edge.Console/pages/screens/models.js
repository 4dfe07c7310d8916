// @ts-check
// What several screens show of models and of the work that makes them.
import { request } from '../link/api.js';
import { h } from '../ui/dom.js';
import { count, date, dotted, percent, size } from '../ui/format.js';
import { button, filePicker, hint, link, originTag, row } from '../ui/parts.js';

const MAX_NAMED_CLASSES = 9;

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
export const modelChoice = ({ id, title, synthetic, created }) => [id, dotted(title, synthetic && 'synthetic', date(created))];

/** @param {Model} model */
export const modelTag = ({ synthetic, source }) => originTag(synthetic ? 'synthetic' : source?.origin);

/** A held-out score in a few words. @param {HeldOut} heldOut */
export function briefScore({ verdictKind, balancedAccuracy, chance, rejectRate }) {
  const score = `${percent(balancedAccuracy)} held out, chance ${percent(chance)}, ${percent(1 - rejectRate)} answered`;
  return verdictKind === 'confounded' ? 'no verdict' : score;
}

/** @param {Model} model */
export const modelFacts = ({ recipe, classes, bytes, created }) =>
  dotted(
    recipe,
    classes.length > MAX_NAMED_CLASSES ? count(classes.length, 'class', 'classes') : classes.join(', '),
    size(bytes),
    date(created),
  );

/** @param {Model} model */
export const reportLink = ({ id, hasReport }) => hasReport && link('Report', `/api/models/${id}/report`, { target: '_blank' });

/** @param {Dataset} dataset */
export function datasetFacts({ runs, days, cohort, excluded, groups }) {
  const sizes = Object.entries(groups).map(([group, people]) => `${group}: ${count(people, 'person', 'people')}`);
  return dotted(
    count(runs, 'run'),
    !cohort && days > 1 && count(days, 'day'),
    excluded.length > 0 && `${excluded.length} left out`,
    ...sizes,
  );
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
