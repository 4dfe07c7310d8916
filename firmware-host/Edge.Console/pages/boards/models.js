// @ts-check
// Finds, makes or calibrates the model that a board needs on this screen.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { device, latest, next, when } from '../link/feed.js';
import { Frames } from '../session/frames.js';
import { guide } from '../session/session.js';
import { say, translate } from '../ui/words.js';

/** The share of a calibrated board's selections that may be wrong. The decoder stops each trial as early as that allows. */
const MAX_ERROR = 0.1;

const DEFAULT_WEARER = 'ME';

/** A board that is ready to use. `actions` has what each label does.
 * @typedef {{ title: string, layout: Layout, model: Model, actions: Map<string, BoardTarget> }} OpenBoard */

/** This screen's frames a second. */
export async function measureRefresh() {
  const frames = new Frames(new AbortController().signal);
  await frames.measure();
  return Math.round(1000 / frames.interval);
}

/** @param {string} id @param {number} refresh @returns {Promise<Layout>} */
export const fetchLayout = (id, refresh) => request('GET', `boards/${id}/layout?refresh=${refresh}`);

/** Whoever last calibrated a board here. */
export function lastWearer() {
  const { recordings, studies } = catalogue();
  const isBoards = (/** @type {Recording} */ run) => studies.find(({ id }) => id === run.study)?.frozen?.kind === 'board';
  return recordings.find((run) => run.origin === device().origin && isBoards(run))?.participant ?? DEFAULT_WEARER;
}

/** The visual cortex lies under the occipital and parietal electrodes. */
export function visualElectrodes() {
  const all = latest.start?.channels ?? [];
  const back = all.filter((name) => /^(EEG\W*)?(O|PO|P)(\d|z)/i.test(name));
  return back.length > 0 ? back : all;
}

/** The wearer's newest model of just these targets; or else one that was uploaded, or made with no recording.
 * @param {Layout} layout @param {string} wearer */
export function modelFor({ targets }, wearer) {
  const electrodes = (latest.start?.channels ?? []).map((name) => name.toUpperCase());
  const fitting = catalogue().models.filter(
    ({ classes, idleClass, channels, synthetic }) =>
      classes.length - Number(idleClass !== null) === targets.length &&
      targets.every(({ label }) => classes.includes(label)) &&
      channels.every((name) => electrodes.includes(name.toUpperCase())) &&
      (!synthetic || device().origin === 'synthetic'),
  );
  return fitting.find(({ source }) => source?.participants.includes(wearer.toUpperCase())) ?? fitting.find(({ source }) => !source);
}

/** Starts a job, and resolves with the model that it makes. @param {string} route below job/ @param {object} body */
export async function makeModel(route, body) {
  const refused = new AbortController();
  const [{ model, error }] = await Promise.all([
    next('job', ({ state }) => state !== 'running', refused.signal),
    request('POST', `job/${route}`, body),
  ]).finally(() => refused.abort());
  if (!model) {
    throw new Error(error ?? 'The job was cancelled.');
  }

  const { models } = await when('catalogue', (contents) => contents.models.some(({ id }) => id === model));
  return /** @type {Model} */ (models.find(({ id }) => id === model));
}

/** @param {string} id @param {number} refresh @returns {Promise<Study>} */
const studyOf = (id, refresh) => request('POST', `boards/${id}/study?refresh=${refresh}`);

/** A small board gets a model at once. Rejects if a large one has none. @param {string} id @param {string} wearer
 * @returns {Promise<OpenBoard>} */
export async function openBoard(id, wearer) {
  const { board, needsCalibration, error } = catalogue().boards.find((listing) => listing.id === id) ?? {};
  if (!board) {
    throw new Error(error ?? say('board.missing', { board: id }));
  }

  const refresh = await measureRefresh();
  const [layout] = await Promise.all([fetchLayout(id, refresh), when('start')]);
  let model = modelFor(layout, wearer);
  if (!model && needsCalibration) {
    throw new Error(say('board.needs-calibration', { board: translate(board.title) }));
  }

  model ??= await makeModel('flicker-model', { study: (await studyOf(id, refresh)).id, channels: visualElectrodes() });
  const selectable = board.targets.filter(({ does }) => does !== 'gap');
  return { title: board.title, layout, model, actions: new Map(layout.targets.map(({ label }, index) => [label, selectable[index]])) };
}

/** Records the runs that the wearer still lacks, or one more to top up, and trains on them all. False if they gave up.
 * @param {string} id @param {string} wearer @param {() => void} onTraining */
export async function calibrateBoard(id, wearer, onTraining) {
  const study = await studyOf(id, await measureRefresh());
  const protocol = /** @type {Protocol} */ (study.frozen);
  const isTheirs = (/** @type {TrainingSource} */ { origin, participants }) =>
    origin === device().origin && participants[0] === wearer.toUpperCase();
  const dataset = () => catalogue().datasets.find((runs) => runs.study === study.id && !runs.cohort && isTheirs(runs.source));
  const runs = Math.max(1, protocol.runs - (dataset()?.runs ?? 0));
  if (!(await guide(protocol, { study: study.id, participant: wearer }, { runs }))) {
    return false;
  }

  // By run, not by day: the model is about to be used on a day that it has learnt from.
  onTraining();
  await makeModel('train', { dataset: dataset()?.id, maxError: MAX_ERROR, split: 'run' });
  return true;
}
