// @ts-check
// Screen: a participant does the study's task, or has a recording in the library, and a cohort model gives one result.
import { request } from '../link/api.js';
import { catalogue, haveSameTask, protocolOf } from '../link/catalogue.js';
import { device, latest, on, watch } from '../link/feed.js';
import { guide } from '../session/session.js';
import { detailFields } from '../ui/details.js';
import { confirmed } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { date, dotted } from '../ui/format.js';
import { attempt, button, card, field, heading, hint, link, notice, row, select, setChoices } from '../ui/parts.js';
import { learntFrom, mayUseCode, nextCode, participantInput, typed } from '../ui/people.js';
import { cancelJob, jobProgress, modelChoice, modelUpload } from './models.js';
import { resultsTable } from './results-table.js';

/** The kinds of protocol that cohorts do, with the commonest last. */
const COHORT_KINDS = ['n-back', 'rest'];

const cohortModels = () => catalogue().models.filter(({ cohort }) => cohort);

/** @param {AbortSignal} signal */
export function screening(signal) {
  const form = sessionForm(signal);
  const stored = recordingForm(signal);
  const table = resultsTable();
  const past = card('Results', link('Download CSV', '/api/results', { download: true }), table.element);
  watch(
    'catalogue',
    ({ models, recordings }) => {
      form.hidden = !models.some(({ cohort }) => cohort);
      stored.hidden = form.hidden;
      past.hidden = !recordings.some(({ model }) => model);
      table.show(recordings);
    },
    signal,
  );

  return [
    heading('Screen', 'Compare one person’s session with the two groups of a study.'),
    notice('warn', [
      h('strong', null, 'A research tool, not a medical device. '),
      'A result is never a diagnosis, and rules nothing in or out.',
    ]),
    h('div', 'columns even', form, h('div', 'stack', stored, cohortCard(signal))),
    past,
  ];
}

/** The tasks that a model can be used with. A session is only comparable with a cohort that did the same one.
 * @param {Model | undefined} model @returns {{ title: string, protocol: Protocol, wanted: { protocol: string } | { study: string } }[]} */
function tasksFor(model) {
  const frozen = protocolOf(model?.study);
  const isKnown = catalogue().studies.some(({ id }) => id === model?.study);
  if (frozen && model?.study && isKnown) {
    return [{ title: `${frozen.title}, as the cohort did it`, protocol: frozen, wanted: { study: model.study } }];
  }

  const files = catalogue().protocols.filter(({ protocol }) => protocol);
  const same = files.filter(({ study }) => haveSameTask(study, model?.study ?? null));
  return (same.length > 0 ? same : files)
    .flatMap(({ id, protocol }) => (protocol ? [{ title: protocol.title, protocol, wanted: { protocol: id } }] : []))
    .sort((a, b) => COHORT_KINDS.indexOf(b.protocol.kind) - COHORT_KINDS.indexOf(a.protocol.kind));
}

/** @param {AbortSignal} signal */
function sessionForm(signal) {
  const participant = participantInput();
  const model = select([]);
  const task = select([]);
  const group = select([
    ['control', 'Control'],
    ['patient', 'Patient'],
  ]);
  const details = detailFields();
  const synthetic = device().origin === 'synthetic';
  const tasks = () => tasksFor(catalogue().models.find(({ id }) => id === model.value));
  participant.value = nextCode(catalogue().recordings.find((recording) => recording.model)?.participant ?? '');

  function render() {
    setChoices(model, cohortModels().map(modelChoice));
    setChoices(
      task,
      tasks().map(({ title, wanted }) => [Object.values(wanted)[0], title]),
    );
  }

  async function start() {
    const { protocol, wanted } = tasks()[task.selectedIndex];
    const who = { participant: typed(participant), model: model.value, group: synthetic ? group.value : '' };
    const asked = { ...wanted, ...who, details: details.read() };
    const outcome = (await mayUseCode(who.participant)) && (await guide(protocol, asked, { runs: 1 }));
    if (outcome) {
      location.hash = `screen/${outcome.recording.id}`;
    }
  }

  model.onchange = render;
  watch('catalogue', render, signal);
  return h(
    'form',
    { onsubmit: attempt(start) },
    card(
      'New session',
      null,
      field('Participant code', participant),
      field('Cohort model', model),
      field('Task', task),
      synthetic && field('The synthetic wearer’s group', group),
      h('details', null, h('summary', null, 'Age, sex, site and consent'), details.element),
      row(h('button', 'primary', 'Begin')),
    ),
  );
}

/** Screens a recording that was imported, or left out of its cohort. @param {AbortSignal} signal */
function recordingForm(signal) {
  const model = select([]);
  const recording = select([]);
  const fields = h('div', 'stack', field('Model', model), field('Recording', recording));
  const start = h('button', 'primary', 'Screen it');
  const none = hint('The library has no recording of anyone whom this model has not learnt from.');

  function render() {
    setChoices(model, cohortModels().map(modelChoice));
    const chosen = cohortModels().find(({ id }) => id === model.value);
    const unseen = catalogue().recordings.filter(
      (run) => chosen && !run.model && (run.group || run.id.startsWith('imported-')) && !learntFrom(chosen, run.participant),
    );
    setChoices(
      recording,
      unseen.map((run) => [run.id, dotted(run.participant, run.fileName ?? date(run.created), run.title)]),
    );
    none.hidden = unseen.length > 0;
    recording.disabled = start.disabled = unseen.length === 0;
  }

  async function screen() {
    const run = catalogue().recordings.find(({ id }) => id === recording.value);
    const consequence = 'A recording with a result is not trained on. Removing the result, under Study, puts it back.';
    if (run?.group && !run.excluded && !(await confirmed(`Take ${run.participant} out of the cohort?`, consequence, 'Go on', 'Cancel'))) {
      return;
    }

    const { id } = await request('POST', `recordings/${recording.value}/screening?model=${model.value}`);
    location.hash = `screen/${id}`;
  }

  model.onchange = render;
  watch('catalogue', render, signal);
  const actions = row(start, link('Import recordings', '#import'));
  return h('form', { onsubmit: attempt(screen) }, card('A recording in the library', null, fields, none, actions));
}

/** @param {AbortSignal} signal */
function cohortCard(signal) {
  const protocol = select([]);
  const progress = h('div', 'stack');
  const cancel = cancelJob();
  const generate = button('Record a synthetic cohort', () => request('POST', 'job/synthetic-cohort', { protocol: protocol.value }));

  function render() {
    const { protocols, datasets, models } = catalogue();
    const job = latest.job;
    const running = job?.state === 'running';
    const isTrained = (/** @type {string[]} */ runs) => models.some(({ recordings }) => runs.every((id) => recordings.includes(id)));
    const ready = datasets.find(({ cohort, lack, included }) => cohort && !lack && !isTrained(included));
    setChoices(
      protocol,
      protocols.flatMap(({ id, protocol: file }) => (file && COHORT_KINDS.includes(file.kind) ? [[id, file.title]] : [])),
    );
    generate.disabled = running;
    cancel.hidden = !running;
    fill(
      progress,
      running
        ? jobProgress(job)
        : [
            job?.state === 'failed' && notice('bad', `${job.title} failed. ${job.error}`),
            ready && notice('good', `${ready.title} has enough people to train on.`, link('Train it', `#train/${ready.id}`)),
          ],
    );
  }

  on('job', render, signal);
  watch('catalogue', render, signal);
  return card(
    'Get a cohort model',
    null,
    h(
      'ol',
      'steps',
      h(
        'li',
        null,
        'Record each volunteer at rest or at a task under ',
        h('a', { href: '#calibrate/rest' }, 'Calibrate'),
        ', with a code and a group; or ',
        h('a', { href: '#import' }, 'import their recordings'),
        '.',
      ),
      h('li', null, 'Train the cohort. A verdict takes about four people in each of two groups, and a study many more.'),
    ),
    row(modelUpload(checkCohort)),
    device().origin === 'synthetic' && [
      hint('To try it out, twelve synthetic people can be recorded in a moment. Their groups differ by design.'),
      h('div', 'row controls', field('Their task', protocol), generate),
    ],
    progress,
    cancel,
  );
}

/** @param {Model} model */
function checkCohort({ title, cohort }) {
  if (!cohort) {
    throw new Error(`${title} is in the library, but it was not trained on a cohort. Use it under Live.`);
  }
}
