// @ts-check
// Import: files, a folder or a zip are sent, checked row by row, and added to the library.
import { request, withQuery } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { latest, on, when } from '../link/feed.js';
import { confirmed } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { attempt, card, field, filePicker, heading, hint, link, notice, row, select, setChoices } from '../ui/parts.js';
import { findPerson } from '../ui/people.js';
import { importRows, inFormsWords } from './import-rows.js';
import { cancelJob, jobProgress } from './models.js';

const MAX_NAMED = 8;

/** @param {AbortSignal} signal */
export function importRecordings(signal) {
  const rows = importRows();
  const titles = catalogue().studies.flatMap(({ protocol, title }) => (protocol.startsWith('imported-') ? title : []));
  const study = h('input', { required: true, maxlength: 60, list: 'imported-studies', autocomplete: 'off' });
  const table = select([]);
  const tableField = field('The table that lists the files', table);
  const progress = h('div', { class: 'stack', role: 'status' });
  const notes = h('div', 'stack');
  const outcome = h('div', { class: 'stack', role: 'status' });
  const controls = h('fieldset', 'stack import');
  const added = /** @type {ImportRow[]} */ ([]);
  let route = '';

  /** Nothing else can be pressed meanwhile. @param {() => Promise<void>} work */
  async function busy(work) {
    controls.disabled = true;
    scrollTo(0, 0);
    try {
      await work();
    } finally {
      controls.disabled = false;
      fill(progress);
    }
  }

  /** @param {File[]} files */
  async function send(files) {
    if (files.length === 0) {
      return;
    }

    const isOpen = route && (await request('GET', route).catch(() => false));
    route = isOpen ? route : `imports/${(await request('POST', 'imports')).id}`;
    study.value ||= files[0].webkitRelativePath.split('/')[0] || (/^(.*)\.zip$/i.exec(files[0].name)?.[1] ?? '');
    for (const [index, file] of files.entries()) {
      // The chosen folder's own name is dropped, or it would be taken for a person or a class.
      const path = file.webkitRelativePath.split('/').slice(1).join('/') || file.name;
      signal.throwIfAborted();
      fill(progress, h('progress', { max: files.length, value: index, 'aria-label': 'Files sent' }), hint(`Sending ${path}`));
      await request('PUT', withQuery(`${route}/files`, { path }), file).catch((error) => {
        throw new Error(error.message.includes(file.name) ? error.message : `${path}: ${error.message}`);
      });
    }

    await review('');
  }

  /** @param {string} query */
  async function review(query) {
    fill(progress, notice('idle', 'Reading the files…'));
    /** @type {ImportReview} */
    const found = await request('GET', `${route}/review${query}`);
    const isNew = (/** @type {ImportRow} */ { key }) => !added.some((done) => done.key === key);
    setChoices(table, [...found.tables.map((name) => [name, name]), ['', 'None']], found.table ?? '');
    tableField.hidden = found.tables.length === 0;
    rows.show(found.rows.filter(isNew), found.others);
    form.hidden = !found.rows.some(isNew);
    fill(notes, found.notes.length > 0 && notice('warn', inFormsWords(found.notes.join('\n'))));
  }

  async function start() {
    const chosen = rows.chosen();
    if (!(await mayUseCodes(chosen, added))) {
      return;
    }

    await request('POST', route, { study: study.value, rows: chosen });
    const state = await finished(route, signal);
    const failed = state.rows.filter(({ problem }) => problem);
    added.push(...state.rows.filter(({ recording }) => recording));
    await when('catalogue', ({ recordings }) => recordings.some(({ id }) => id === added.at(-1)?.recording) || !added.length, signal);
    form.hidden = rows.settle(state.rows) === 0;
    fill(notes);
    fill(outcome, summary(added, failed, latest.job));
  }

  const cancel = cancelJob();
  const actions = row(h('button', 'primary', 'Import'));
  const titleFields = h('div', 'fields', field('Study', study), tableField);
  const suggestions = h('datalist', { id: 'imported-studies' }, titles.map(option));
  const about = hint('Name the task, as in Rest. Recordings train together only within one study.');
  const form = h(
    'form',
    { hidden: true, onsubmit: attempt(() => busy(start)) },
    card('Check them', null, titleFields, suggestions, about, rows.element, actions),
  );
  const choose = (/** @type {File[]} */ files) => busy(() => send(files));
  const pickers = card(
    'Choose the files',
    null,
    h('p', null, 'Any format that Edge reads, such as EDF, BDF, BrainVision, EEGLAB, FIF, XDF, MATLAB, NumPy, Excel, OpenBCI or CSV.'),
    hint(
      'Add a CSV table with the columns file, subject, and group or label, and perhaps age, sex, site and consent; or fill these in below. ' +
        'File names are kept, so they should not hold people’s names.',
    ),
    row(filePicker('Choose files or a zip', { multiple: true }, choose), filePicker('Choose a folder', { webkitdirectory: true }, choose)),
    notes,
  );

  table.onchange = attempt(() => busy(() => review(`?table=${encodeURIComponent(table.value)}`)));
  on('job', (job) => controls.disabled && job.state === 'running' && fill(progress, jobProgress(job), cancel), signal);
  signal.addEventListener('abort', () => route && request('DELETE', route).catch(() => {}));
  controls.append(pickers, form);
  return [heading('Import recordings', 'Bring in EEG that was recorded elsewhere.', link('Back', '#library')), outcome, progress, controls];
}

/** @param {string} value */
const option = (value) => h('option', { value });

/** @param {string[]} names */
const some = (names) => names.slice(0, MAX_NAMED).join(', ') + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '');

/** Two labs each start at P01. @param {ImportRow[]} rows @param {ImportRow[]} added those of this import that are in already */
function mayUseCodes(rows, added) {
  const others = rows.filter(({ participant }) => !added.some((done) => done.participant === participant));
  const taken = [...new Set(others.flatMap(({ participant }) => findPerson(participant)?.code ?? []))];
  const consequence = `The library has ${some(taken)} already. Someone new needs a new code.`;
  return taken.length === 0 || confirmed('Are these the same people?', consequence, 'Same people', 'Change the codes');
}

/** Waits for an import's job. @param {string} route @param {AbortSignal} signal @returns {Promise<ImportState>} */
async function finished(route, signal) {
  for (;;) {
    const seen = latest.job;
    const state = await request('GET', route);
    if (!state.isRunning) {
      return state;
    }

    await when('job', (job) => job !== seen && job.state !== 'running', signal);
  }
}

/** @param {ImportRow[]} added @param {ImportRow[]} failed @param {Job | undefined} job */
function summary(added, failed, job) {
  const { datasets, recordings, leftOut } = catalogue();
  const study = recordings.find(({ id }) => id === added[0]?.recording)?.study ?? '';
  const roster = link('See the roster', '#study', { onclick: () => sessionStorage.setItem('study', study) });
  const dataset = datasets.find(({ included }) => added.some(({ recording }) => included.includes(recording ?? '')));
  const next = row(dataset && link('Train', `#train/${dataset.id}`, { 'aria-label': 'Train on them' }), roster);

  /** What is said of several files is said once. @type {Map<string, string[]>} */
  const remarks = new Map();
  for (const { file, recording, warnings } of added) {
    for (const text of [leftOut[recording ?? ''], ...warnings].filter(Boolean)) {
      remarks.set(text, [...(remarks.get(text) ?? []), file]);
    }
  }

  return [
    added.length > 0 && notice('good', `Imported ${count(added.length, 'recording')}.`, next),
    job?.state === 'failed' && notice('bad', job.error),
    failed.length > 0 && notice('bad', `Not imported: ${some(failed.map(({ file }) => file))}. Each says why below.`),
    remarks.size > 0 && notice('warn', [...remarks].map(([text, files]) => `${some(files)}: ${inFormsWords(text)}`).join('\n')),
  ];
}
