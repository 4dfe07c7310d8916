// @ts-check
// Screen: a participant does an n-back session, and a cohort model gives one result.
import { request } from '../link/api.js';
import { catalogue, haveSameTask, protocolOf } from '../link/catalogue.js';
import { device, latest, on, watch } from '../link/feed.js';
import { guide } from '../session/session.js';
import { fill, h } from '../ui/dom.js';
import { attempt, button, card, field, heading, hint, link, notice, row, select, setChoices } from '../ui/parts.js';
import { mayUseCode, nextCode, participantInput, typed } from '../ui/people.js';
import { cancelJob, jobProgress, modelChoice, modelUpload } from './models.js';
import { resultsTable } from './results-table.js';

/** @param {AbortSignal} signal */
export function screening(signal) {
  const form = sessionForm(signal);
  const table = resultsTable();
  const past = card('Results', link('Download CSV', '/api/results', { download: true }), table.element);
  watch(
    'catalogue',
    ({ models, recordings }) => {
      form.hidden = !models.some(({ cohort }) => cohort);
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
    h('div', 'columns even', form, cohortCard(signal)),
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
    .sort((a, b) => Number(b.protocol.kind === 'n-back') - Number(a.protocol.kind === 'n-back'));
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
  const synthetic = device().origin === 'synthetic';
  const tasks = () => tasksFor(catalogue().models.find(({ id }) => id === model.value));
  participant.value = nextCode(catalogue().recordings.find((recording) => recording.model)?.participant ?? '');

  function render() {
    const cohortModels = catalogue().models.filter(({ cohort }) => cohort);
    setChoices(model, cohortModels.map(modelChoice));
    setChoices(
      task,
      tasks().map(({ title, wanted }) => [Object.values(wanted)[0], title]),
    );
  }

  async function start() {
    const { protocol, wanted } = tasks()[task.selectedIndex];
    const who = { participant: typed(participant), model: model.value, group: synthetic ? group.value : '' };
    const outcome = (await mayUseCode(who.participant)) && (await guide(protocol, { ...wanted, ...who }, { runs: 1 }));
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
    const isTrained = (/** @type {string[]} */ runs) => models.some(({ recordings }) => runs.every((id) => recordings.includes(id)));
    const ready = datasets.find(({ cohort, lack, included }) => cohort && !lack && !isTrained(included));
    setChoices(
      protocol,
      protocols.flatMap(({ id, protocol: file }) => (file?.kind === 'n-back' ? [[id, file.title]] : [])),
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
        'Record an n-back session of each volunteer under ',
        h('a', { href: '#calibrate/zero-back' }, 'Calibrate'),
        ', with a code and a group.',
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
