// @ts-check
// Screen: a participant does an n-back session, and a cohort model gives one result.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { device, latest, on, watch } from '../link/feed.js';
import { guide } from '../session/session.js';
import { fill, h } from '../ui/dom.js';
import { date, dotted } from '../ui/format.js';
import {
  attempt,
  button,
  card,
  field,
  heading,
  hint,
  link,
  notice,
  originTag,
  participantInput,
  row,
  select,
  setChoices,
} from '../ui/parts.js';
import { cancelJob, jobProgress, modelChoice, modelUpload } from './models.js';

/** @param {AbortSignal} signal */
export function screening(signal) {
  const form = sessionForm(signal);
  const results = h('ul', 'list');
  const past = card('Results', null, results);
  watch(
    'catalogue',
    ({ models, recordings }) => {
      const sessions = recordings.filter(({ model, completion }) => model && completion !== 'recording');
      [form.hidden, past.hidden] = [!models.some(({ cohort }) => cohort), sessions.length === 0];
      fill(
        results,
        sessions.map(({ id, participant, title, created, origin }) =>
          h(
            'li',
            null,
            h('div', null, h('strong', null, participant), ' ', originTag(origin), hint(dotted(title, date(created)))),
            link('Result', `#screen/${id}`, { 'aria-label': `Result of ${participant}` }),
          ),
        ),
      );
    },
    signal,
  );

  return [
    heading('Screen', 'Compare one person’s session with the two groups of a study.'),
    notice('warn', [
      h('strong', null, 'A research tool, not a medical device. '),
      'A result is never a diagnosis, and rules nothing in or out.',
    ]),
    h('div', 'columns even', form, h('div', 'stack', past, cohortCard(signal))),
  ];
}

/** @param {AbortSignal} signal */
function sessionForm(signal) {
  const participant = participantInput();
  const model = select([]);
  const protocol = select([]);
  const group = select([
    ['control', 'Control'],
    ['patient', 'Patient'],
  ]);
  const synthetic = device().origin === 'synthetic';

  function render() {
    const { models, protocols } = catalogue();
    setChoices(model, models.filter(({ cohort }) => cohort).map(modelChoice));

    // A session is only comparable with a cohort that did the same task.
    const trainedOn = protocols.filter(({ id }) => id === models.find((known) => known.id === model.value)?.source?.protocol);
    const offered = (trainedOn.length ? trainedOn : protocols).flatMap(({ id, protocol: file }) => (file ? [[id, file.title]] : []));
    setChoices(protocol, offered, protocol.value || 'zero-back');
  }

  async function start() {
    const file = catalogue().protocols.find(({ id }) => id === protocol.value)?.protocol;
    const wanted = { protocol: protocol.value, participant: participant.value, model: model.value, group: synthetic ? group.value : '' };
    const recording = file && (await guide(file, wanted));
    if (recording) {
      location.hash = `screen/${recording.id}`;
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
      field('Task', protocol),
      synthetic && field('The synthetic wearer’s group', group),
      row(h('button', 'primary', 'Begin')),
    ),
  );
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
    const trained = models.map(({ source }) => JSON.stringify(source));
    const ready = datasets.find(({ cohort, lack, source }) => cohort && !lack && !trained.includes(JSON.stringify(source)));
    setChoices(
      protocol,
      protocols.flatMap(({ id, protocol: file }) => (file?.kind === 'n-back' ? [[id, file.title]] : [])),
    );
    [generate.disabled, cancel.hidden] = [running, !running];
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
        'Record an n-back session of each volunteer under ',
        h('a', { href: '#calibrate/zero-back' }, 'Calibrate'),
        ', with a code and a group.',
      ),
      h('li', null, 'Train the cohort. Three people in each of two groups is the least; a study needs many more.'),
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
