// @ts-check
// Boards: choose one to say or do something with, calibrate it, or edit it.
import { calibrateBoard, fetchLayout, lastWearer, measureRefresh, modelFor, openBoard } from '../boards/models.js';
import { pace, useBoard } from '../boards/use.js';
import { catalogue } from '../link/catalogue.js';
import { device, latest, on, watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { date, percent } from '../ui/format.js';
import { button, card, field, figures, heading, hint, link, notice, reason, row, state } from '../ui/parts.js';
import { mayUseCode, participantInput, typed } from '../ui/people.js';
import { boardPreview, editBoard } from './board-editor.js';
import { cancelJob, jobProgress, modelTag } from './models.js';
import { outputsCard } from './settings.js';
import { doubt } from './verdict.js';

/** @param {string} id @param {string} wearer */
const use = async (id, wearer) => useBoard(await openBoard(id, wearer), (other) => openBoard(other, wearer));

/** @param {string} id @param {string} wearer */
const practise = async (id, wearer) => useBoard(await openBoard(id, wearer));

/** The first page's way to a first command. */
export function firstCommandCard() {
  // With no mouse to point with, the synthetic wearer needs cues.
  const begin = device().origin === 'synthetic' && matchMedia('(hover: none)').matches ? practise : use;
  const about = hint('Look at a flickering Yes or No, and Edge says it aloud. It needs no calibration.');
  const actions = row(
    button('Try yes or no', () => begin('yes-no', lastWearer()), { class: 'primary' }),
    link('All boards', '#boards'),
  );
  return h('section', 'card', h('div', 'card-top', h('div', null, h('h2', null, 'Your first command'), about), actions));
}

/** @param {AbortSignal} signal */
export function boards(signal) {
  const wearer = participantInput();
  const list = h('div', 'boards');
  const refresh = measureRefresh();

  /** A card is kept while its board is the same, and with it the focus. @type {Map<string, HTMLElement>} */
  let cards = new Map();

  function render() {
    const listings = catalogue().boards.map((listing) => ({ listing, key: JSON.stringify(listing) }));
    const kept = cards;
    cards = new Map(listings.map(({ listing, key }) => [key, kept.get(key) ?? boardCard(listing, wearer, refresh, signal)]));
    if ([...cards.keys()].join() !== [...kept.keys()].join()) {
      const focused = list.contains(document.activeElement) && document.activeElement?.id;
      list.replaceChildren(...cards.values());
      document.getElementById(focused || '')?.focus();
    }
  }

  wearer.value = lastWearer();
  watch('catalogue', render, signal);
  const add = button('New board', () => editBoard());
  return [
    heading(
      'Boards',
      'Speak, type and send commands by looking at flickering targets.',
      h('div', 'row controls', field('Wearer', wearer), add),
    ),
    list,
    hint('Flicker can cause seizures. Boards are tested on a synthetic wearer and on recordings; no person has yet used them live.'),
  ];
}

/** @param {BoardListing} listing @param {HTMLInputElement} wearer @param {Promise<number>} refresh @param {AbortSignal} signal */
function boardCard(listing, wearer, refresh, signal) {
  const { id, board, needsCalibration, error } = listing;
  const title = board?.title ?? id;

  /** @param {string} verb @param {() => unknown} action */
  const control = (verb, action) => button(verb, action, { id: `${verb}-${id}`.replace(' ', '-'), 'aria-label': `${verb} ${title}` });
  const edit = control('Edit', () => editBoard(listing));
  if (!board) {
    return card(title, edit, notice('bad', error));
  }

  const start = control('Use', () => wearer.reportValidity() && use(id, typed(wearer)));
  const drill = control('Practise', () => wearer.reportValidity() && practise(id, typed(wearer)));
  const calibrate = control('Calibrate', async () => wearer.reportValidity() && (await mayUseCode(typed(wearer))) && record());
  const topUp = control('Top up', record);
  const status = h('div', { class: 'stack', role: 'status' });
  const cancel = cancelJob();
  const outputs = h('div', 'stack');
  let isTraining = false;

  /** @type {Layout | undefined} */
  let layout;

  async function record() {
    try {
      await calibrateBoard(id, typed(wearer), () => (isTraining = true));
    } finally {
      isTraining = false;
      render();
      (start.hidden ? calibrate : start).focus();
    }
  }

  function render() {
    const model = layout && modelFor(layout, typed(wearer));
    const isReady = Boolean(model) || !needsCalibration;
    const canRecord = device().origin !== 'replay' && !isTraining;
    start.hidden = !isReady || isTraining;
    drill.hidden = !isReady || !canRecord;
    calibrate.hidden = !canRecord || Boolean(model?.source);
    topUp.hidden = !canRecord || !model?.source;
    cancel.hidden = !isTraining;
    calibrate.classList.toggle('primary', !isReady);
    if (isTraining && latest.job) {
      fill(status, jobProgress(latest.job));
    } else if (layout) {
      fill(status, model?.heldOut ? expectation(model, model.heldOut) : readiness(isReady));
    }
  }

  async function layOut() {
    layout = await fetchLayout(id, await refresh);
    const selectable = board?.targets.filter(({ does }) => does !== 'gap') ?? [];
    const classes = layout.targets.filter((_, index) => selectable[index].does === 'command').map(({ label }) => label);
    fill(outputs, classes.length > 0 && outputsCard({ classes }));
    render();
  }

  start.classList.add('primary');
  wearer.addEventListener('input', render, { signal });
  on('job', render, signal);
  on('start', render, signal);
  watch('catalogue', render, signal);
  layOut().catch((failure) => fill(status, notice('bad', reason(failure))));
  return card(title, edit, boardPreview(board, signal), hint(board.summary), status, row(start, drill, calibrate, topUp), cancel, outputs);
}

/** @param {boolean} isReady */
function readiness(isReady) {
  return isReady
    ? state('good', 'Works at once, with no recording.')
    : state('idle', 'Needs a calibration on this screen: about five minutes.');
}

/** What the held-out runs promise. @param {Model} model @param {HeldOut} heldOut */
function expectation(model, heldOut) {
  const { commands, acceptedAccuracy, rejectRate } = heldOut;
  const made = commands ? commands.right + commands.wrong : 0;

  // An uploaded model's file holds its shares, but not its commands.
  const right = commands && made > 0 ? commands.right / made : acceptedAccuracy;
  const answered = commands ? made / (made + commands.missed) : 1 - rejectRate;
  return [
    doubt(heldOut) && notice('warn', doubt(heldOut)),
    figures([
      ['Selections right', right == null ? '–' : percent(right)],
      ['Tries answered', percent(answered)],
      ['Selections a minute', commands?.selectionsPerMinute ? atOwnPace(commands, answered).toFixed(0) : '–'],
    ]),
    hint(`On held-out runs, with ${pace.get()} s to find each target. Trained ${date(model.created)}. `, modelTag(model)),
  ];
}

/** The trainer's rate, with this wearer's pause in place of the one that it allowed.
 * @param {CommandScore} commands @param {number} answered */
function atOwnPace({ selectionsPerMinute, pauseSeconds }, answered) {
  const secondsPerTry = (60 * answered) / Number(selectionsPerMinute) - pauseSeconds + pace.get();
  return (60 * answered) / secondsPerTry;
}
