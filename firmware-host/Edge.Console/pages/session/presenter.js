// @ts-check
// Presents a plan's trials, and marks each stimulus and answer on the device's clock.
import { isSynchronised, onDeviceClock } from '../link/clock.js';
import { on, send, when } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { say } from '../ui/words.js';
import { directGaze, flickers, MAX_CLOCK_ERROR_MS, stopOnAnyInput } from './flicker.js';
import { Frames } from './frames.js';
import { flickerScene, stimulusScene, taskScene } from './scenes.js';
import { tone } from './tones.js';

/** Long enough for the last stimulus's epoch to be recorded. */
const TAIL_SECONDS = 1.5;

/** The console takes a marker up to 10 s late, so a flicker trial of up to this length can be labelled once it has gone well. */
const MAX_JUDGED_SECONDS = 8;

/** After so many dropped trials in a row, the screen or the link will not get better by itself. */
const MAX_DROPPED_RUNNING = 8;
const KEYS = new Map([
  ['f', 'no'],
  ['arrowleft', 'no'],
  ['j', 'yes'],
  ['arrowright', 'yes'],
]);

/** Whether each trial is a state that is held from one tone to the next. @param {Protocol} protocol */
export const hasTones = ({ kind }) => kind === 'tasks' || kind === 'rest';

/** This screen's own delay, as measured by its user. It belongs to the screen, so the browser keeps it. */
export const displayDelay = {
  get: () => Number(localStorage.getItem('displayDelayMs')) || 0,
  set: (/** @type {number} */ milliseconds) => localStorage.setItem('displayDelayMs', String(milliseconds)),
};

/** Fetches and decodes a plan's pictures, so that none is late. @param {Plan} plan */
export async function loadPictures({ trials }) {
  const addresses = new Set(trials.flatMap((trial) => trial.picture ?? []));
  const pictures = new Map([...addresses].map((src) => [src, h('img', { src, alt: '' })]));
  await Promise.all([...pictures.values()].map((image) => image.decode())).catch(() => {
    throw new Error(say('ended.picture'));
  });
  return pictures;
}

/** A signal that is aborted, with the reason, as soon as what the page shows would no longer match the device's labels.
 * @param {AbortSignal} stop @param {Protocol} protocol */
function whileTruthful(stop, protocol) {
  const ended = new AbortController();
  const signal = AbortSignal.any([stop, ended.signal]);
  const end = (/** @type {string} */ why) => ended.abort(new Error(why));
  document.addEventListener('visibilitychange', () => end(say('ended.hidden')), { signal });
  on('connection', () => end(say('ended.connection')), signal);
  on('error', ({ error }) => error && end(error), signal);
  on('device', (device) => device.streaming || end(say('ended.device')), signal);
  if (flickers(protocol)) {
    stopOnAnyInput(end, signal);
  }

  return { signal, end };
}

/**
 * Resolves after the last trial. Rejects, with the reason, as soon as the labels would no longer be true.
 * @param {Plan} plan @param {Map<string, HTMLImageElement>} pictures @param {HTMLElement} stage @param {AbortSignal} stop
 * @param {(label: string) => void} [onMarker] hears of each stimulus and answer
 * @returns {Promise<Timing>}
 */
export async function present(plan, pictures, stage, stop, onMarker) {
  const { protocol, trials } = plan;
  const { signal, end } = whileTruthful(stop, protocol);
  const frames = new Frames(signal);
  const timing = { clockErrorMs: 0, frameMs: 0, lateFrames: 0, droppedTrials: 0, displayDelayMs: displayDelay.get() };
  const isHeld = hasTones(protocol) || flickers(protocol);
  const view = h('div', `view ${protocol.kind}`);
  const progress = h('progress', { max: trials.length, value: 0, 'aria-label': say('run.progress') });
  const queue = [...trials];
  let owesLowTone = false;
  let droppedRunning = 0;

  /** @param {string} label @param {number} time */
  function mark(label, time, duration = 0) {
    onMarker?.(label);
    if (isSynchronised()) {
      const { at, errorMs } = onDeviceClock(time);
      timing.clockErrorMs = Math.max(timing.clockErrorMs, errorMs);
      send({ type: 'marker', label, at, duration });
    }
  }

  /** However a task ends, someone whose eyes are closed is waiting to hear of it. */
  function closeTask() {
    if (owesLowTone) {
      owesLowTone = false;
      tone('low');
    }
  }

  function chooseScene() {
    if (flickers(protocol)) {
      return flickerScene(view, plan, frames.interval, signal);
    }

    return hasTones(protocol) ? taskScene(view) : stimulusScene(view, pictures);
  }

  /** Labels a flicker trial after it has been shown, and only if its timing held. Otherwise it comes again at the end.
   * @param {Trial} trial @param {import('./scenes.js').Scene} scene @param {number} onset @param {boolean} beganLate */
  async function judge(trial, scene, onset, beganLate) {
    const seen = onset + timing.displayDelayMs;
    const { at, errorMs } = onDeviceClock(seen);
    directGaze(trial.label, protocol.seconds, at);
    await frames.show(onset + 1000 * protocol.seconds, scene.end);

    const isLinkSteady = errorMs <= MAX_CLOCK_ERROR_MS;
    if (isLinkSteady && !beganLate && scene.wasSteady?.()) {
      droppedRunning = 0;
      mark(trial.label, seen, protocol.seconds);
      return;
    }

    queue.push({ ...trial, notice: null, restSeconds: protocol.restSeconds });
    timing.droppedTrials++;
    droppedRunning++;
    if (droppedRunning >= MAX_DROPPED_RUNNING || timing.droppedTrials > trials.length) {
      throw new Error(isLinkSteady ? say('flicker.unsteady-screen') : say('flicker.unsteady-link'));
    }
  }

  try {
    fill(stage, view, protocol.kind === 'n-back' && answerButtons(mark, signal), progress);
    await when('pong', isSynchronised, signal);
    await frames.measure();
    const scene = chooseScene();
    let due = performance.now();
    for (const [index, trial] of queue.entries()) {
      const rest = await frames.show(due, () => {
        scene.rest(trial);
        progress.value = index - timing.droppedTrials;
      });
      closeTask();

      const { onset, late } = await frames.show(rest.onset + 1000 * trial.restSeconds, (time) => scene.show(trial, time));
      timing.lateFrames += Number(late);
      due = onset + 1000 * protocol.seconds;
      if (flickers(protocol) && protocol.seconds <= MAX_JUDGED_SECONDS) {
        await judge(trial, scene, onset, late);
      } else {
        mark(trial.label, onset + timing.displayDelayMs, isHeld ? protocol.seconds : 0);
      }

      if (hasTones(protocol)) {
        owesLowTone = true;
        tone('high');
      }
    }

    await frames.show(due, scene.end);
    closeTask();
    await frames.show(due + 1000 * Math.max(TAIL_SECONDS, isHeld ? 0 : protocol.restSeconds), () => {});
    return { ...timing, frameMs: frames.interval, lateFrames: timing.lateFrames + (scene.lateFrames?.() ?? 0) };
  } finally {
    closeTask();
    end('The run is over.');
  }
}

/** Answers carry the time of the press itself, not of its handling.
 * @param {(label: string, time: number) => void} mark @param {AbortSignal} signal */
function answerButtons(mark, signal) {
  addEventListener(
    'keydown',
    (event) => {
      // By the key's place too, since a keyboard in another script has no F or J.
      const answer = KEYS.get(event.key.toLowerCase()) ?? KEYS.get(event.code.replace('Key', '').toLowerCase());
      if (answer && !event.repeat) {
        mark(`response-${answer}`, event.timeStamp);
      }
    },
    { signal },
  );

  /** @param {'yes' | 'no'} answer */
  function answerButton(answer) {
    const press = (/** @type {Event} */ event) => mark(`response-${answer}`, event.timeStamp);
    const onclick = (/** @type {MouseEvent} */ event) => event.detail === 0 && press(event);
    return h('button', { type: 'button', onpointerdown: press, onclick }, say(`run.${answer}`), h('kbd', null, say(`run.${answer}-keys`)));
  }

  return h('div', 'answers', answerButton('no'), answerButton('yes'));
}
