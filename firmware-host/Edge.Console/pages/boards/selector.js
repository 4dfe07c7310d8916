// @ts-check
// One selection: flickers the targets, tells the device when, and waits for its answer. The device decides, never the page.
import { onDeviceClock } from '../link/clock.js';
import { device, next, send } from '../link/feed.js';
import { directGaze, Flicker, MAX_CLOCK_ERROR_MS, MAX_STALE_SHARE } from '../session/flicker.js';
import { displayDelay } from '../session/presenter.js';
import { explainRefusal } from '../ui/faults.js';
import { say } from '../ui/words.js';

/** A trial's late frames are counted against about its length, which is not known until the device has decided. */
const TRIAL_SECONDS = 1.2;

/** No trial is as long, so by then the marker or the answer was lost. */
const MAX_TRIAL_SECONDS = 4;

/** A model with no onset needs only the frequency, and bears more late frames in its window. */
const WINDOW_SECONDS = 2;
const MAX_STALE_SHARE_WITHOUT_PHASE = 0.2;

/** Until then, a command rests on what came before the flicker. A class that is only held takes longer to let go of it. */
const COMMAND_SETTLE_SECONDS = 0.5;
const HELD_SETTLE_SECONDS = 2.5;

/** The synthetic wearer looks for this long, unless it is told otherwise. */
const GAZE_SECONDS = 3600;
const NOWHERE = 'rest';

/**
 * @typedef {object} Offer
 * @property {import('../session/targets.js').Lamp[]} lamps those that flicker, and can be selected
 * @property {() => string | undefined} gaze where the synthetic wearer looks
 * @property {number} [seconds] when to give up; by default never
 * @property {(trouble: string) => void} onSignal hears why the signal is bad, or nothing while it is good
 */

/** Neither is set if nothing was selected. @typedef {{ label?: string, trouble?: string }} Selection */

/** @param {Decision} decision */
const signalTrouble = ({ status, reason }) => (status === 'bad-signal' ? `${say('board.bad-signal')} ${explainRefusal(reason ?? '')}` : '');

/** @param {Model} model @param {Offer} offer @param {import('../session/frames.js').Frames} frames @param {AbortSignal} stop
 * @returns {Promise<Selection>} */
export async function select(model, offer, frames, stop) {
  const isOffered = (/** @type {unknown} */ label) => offer.lamps.some(({ target }) => target.label === label);
  if (device().origin === 'replay') {
    // A recording brings its own trials, and cannot see the screen.
    return { label: (await next('decision', ({ command }) => isOffered(command), stop)).command ?? undefined };
  }

  const flicker = new Flicker(offer.lamps, frames.interval, stop);
  const gaze = () => (isOffered(offer.gaze()) && offer.gaze()) || NOWHERE;
  const isSteady = () =>
    model.eventLocked
      ? flicker.staleShare(TRIAL_SECONDS) <= MAX_STALE_SHARE
      : flicker.staleShare(WINDOW_SECONDS) <= MAX_STALE_SHARE_WITHOUT_PHASE;

  /** The device is told too, so that no command reaches its outputs. */
  function onLapse() {
    if (!isSteady()) {
      flicker.stop();
      send({ type: 'marker', label: 'BAD_late-frames', duration: 0.1 });
    }
  }

  const seconds = model.eventLocked ? MAX_TRIAL_SECONDS : offer.seconds;
  const signal = seconds ? AbortSignal.any([stop, AbortSignal.timeout(1000 * seconds)]) : stop;
  try {
    const { onset, late } = await frames.show(0, (time) => flicker.start(time, onLapse));
    if (late && model.eventLocked) {
      return { trouble: say('flicker.unsteady-screen') };
    }

    const selection = model.eventLocked
      ? await trial(onset + displayDelay.get(), gaze(), offer, signal)
      : await stream(model, { ...offer, gaze }, (label) => isOffered(label) || !isSteady(), signal);
    if (!isSteady()) {
      return { trouble: say('flicker.unsteady-screen') };
    }

    return isOffered(selection.label) ? selection : { trouble: selection.trouble };
  } catch (error) {
    if (stop.aborted || !signal.aborted) {
      throw error;
    }

    return model.eventLocked ? { trouble: say('flicker.unsteady-link') } : {};
  } finally {
    flicker.stop();
    if (device().streaming) {
      directGaze(NOWHERE, GAZE_SECONDS);
    }
  }
}

/** A model that knows phase decides once after each marker, as soon as it is sure.
 * @param {number} onset @param {string} gaze @param {Offer} offer @param {AbortSignal} signal @returns {Promise<Selection>} */
async function trial(onset, gaze, { onSignal }, signal) {
  signal.throwIfAborted();
  const { at, errorMs } = onDeviceClock(onset);
  if (errorMs > MAX_CLOCK_ERROR_MS) {
    return { trouble: say('flicker.unsteady-link') };
  }

  send({ type: 'marker', label: 'trigger', at });
  directGaze(gaze, MAX_TRIAL_SECONDS, at);

  // An answer to an earlier trial may still be on its way, so this one is known by its marker's time.
  const { time } = await next('marker', ({ label }) => label === 'trigger', signal);
  const decision = await next('decision', ({ eventTime = NaN }) => Math.abs(eventTime - time) < 0.05, signal);
  onSignal(signalTrouble(decision));
  return { label: decision.command ?? undefined };
}

/** Any other model decides several times a second, until it gives a command or holds a class.
 * @param {Model} model @param {Offer} offer @param {(label: unknown) => boolean} ends @param {AbortSignal} signal
 * @returns {Promise<Selection>} */
async function stream({ issuesCommands }, { gaze, onSignal }, ends, signal) {
  const settled = performance.now() + 1000 * (issuesCommands ? COMMAND_SETTLE_SECONDS : HELD_SETTLE_SECONDS);
  for (let looked; ;) {
    if (looked !== gaze()) {
      looked = gaze() ?? NOWHERE;
      directGaze(looked, GAZE_SECONDS);
    }

    const decision = await next('decision', () => true, signal);
    const label = (performance.now() >= settled && (issuesCommands ? decision.command : decision.output)) || undefined;
    onSignal(signalTrouble(decision));
    if (ends(label)) {
      return { label };
    }
  }
}
