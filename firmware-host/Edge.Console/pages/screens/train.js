// @ts-check
// Train: one button, progress, and then the held-out verdict.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { latest, on, watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { date, dotted, duration } from '../ui/format.js';
import { attempt, card, field, heading, hint, link, notice, originTag, row, select, setChoices } from '../ui/parts.js';
import { anotherDayCard } from './another-day.js';
import { cancelJob, datasetFacts, jobProgress, modelUpload } from './models.js';
import { trainChoices } from './train-choices.js';
import { verdict } from './verdict.js';

/** @param {AbortSignal} signal @param {string} asked the dataset to offer first */
export function train(signal, asked) {
  const dataset = select([]);
  const about = h('div', 'stack');
  const choices = trainChoices();
  const start = h('button', 'primary', 'Train');
  const form = h('form', { class: 'stack', onsubmit: attempt(submit) }, field('Recordings', dataset), about, choices.element, row(start));
  const nothing = h(
    'div',
    'stack',
    hint('There are no labelled runs to train on. Runs that were left out can be put back under Study.'),
    row(link('Go to Calibrate', '#calibrate', { class: 'button primary' }), link('Import recordings', '#import')),
  );
  const outcome = h('div', 'stack');
  const cancel = cancelJob();
  const chosen = () => catalogue().datasets.find(({ id }) => id === dataset.value);

  function submit() {
    const runs = chosen();
    return runs && request('POST', 'job/train', { dataset: runs.id, ...choices.read(runs) });
  }

  function render() {
    const { datasets, models } = catalogue();
    const job = latest.job;
    const running = job?.state === 'running';
    setChoices(dataset, datasets.map(datasetChoice), dataset.value || asked);
    const runs = chosen();
    form.hidden = !runs;
    nothing.hidden = Boolean(runs);
    cancel.hidden = !running;
    start.disabled = running || Boolean(runs?.lack);
    if (runs) {
      fill(about, describe(runs));
      choices.show(runs);
    }

    const result = [
      job?.state === 'failed' && notice('bad', `${job.title} failed. ${job.error}`),
      job?.state === 'cancelled' && notice('idle', `${job.title} was cancelled.`),
      models[0]
        ? verdict(models[0], choices.follower)
        : hint('The verdict appears here. It is measured on runs that the model did not learn from.'),
    ];
    fill(outcome, running ? jobProgress(job) : result);
  }

  dataset.onchange = render;
  on('job', render, signal);
  watch('catalogue', render, signal);

  const results = h('div', 'stack', card('Latest model', null, outcome, cancel), anotherDayCard(signal));
  return [
    heading('Train', 'Fit a model to your runs, and see whether it works on a run that it has not seen.', modelUpload()),
    h('div', 'columns aside-first', card('New model', null, nothing, form), results),
  ];
}

/** A protocol that was changed has several studies, which their dates tell apart. @param {Dataset} dataset */
function datasetChoice({ id, title, source, study }) {
  const versions = catalogue().studies.filter(({ protocol }) => protocol === source.protocol);
  const begun = versions.length > 1 && versions.find((version) => version.id === study)?.created;
  return [id, dotted(title, source.origin !== 'headset' && source.origin, begun && `as of ${date(begun)}`)];
}

/** @param {Dataset} dataset */
function describe(dataset) {
  return [
    hint(dotted(datasetFacts(dataset), duration(dataset.seconds)), ' ', originTag(dataset.source.origin)),
    dataset.lack && notice('warn', dataset.lack),
    dataset.cohort && hint('To correct a group or leave out a run, go to ', h('a', { href: '#study' }, 'the roster'), '.'),
    !dataset.cohort && dataset.runs < 3 && notice('warn', 'With fewer than three runs the verdict is weak. Record more if you can.'),
  ];
}
