// @ts-check
// What each kind of protocol puts on the screen.
import { fill, h } from '../ui/dom.js';
import { say, translate } from '../ui/words.js';
import { Flicker, MAX_STALE_SHARE } from './flicker.js';
import { Targets } from './targets.js';

/**
 * @typedef {object} Scene
 * @property {(trial: Trial) => void} rest before a trial
 * @property {(trial: Trial, time: number) => void} show the trial itself, during the frame of that time
 * @property {() => void} end after the last
 * @property {() => number} [lateFrames] those that it counts itself
 * @property {() => boolean} [wasSteady] whether the last trial's frames came on time
 */

const cross = () => h('span', 'cross', '+');

/** @param {Trial} trial */
const task = (trial) => [h('p', 'task', translate(trial.text)), trial.example && h('p', 'example', translate(trial.example))];

/** @param {HTMLElement} view @returns {Scene} */
export const taskScene = (view) => ({
  rest: (trial) => fill(view, h('div', 'next', h('p', 'above', trial.notice ?? say('run.rest'), ' · ', say('run.next')), task(trial))),
  show: (trial) => fill(view, h('div', 'above', task(trial)), cross()),
  end: () => fill(view, cross()),
});

/** @param {HTMLElement} view @param {Map<string, HTMLImageElement>} pictures @returns {Scene} */
export const stimulusScene = (view, pictures) => ({
  rest: (trial) => fill(view, trial.notice && h('p', 'above', trial.notice), cross()),
  show: ({ picture, example, text }) =>
    fill(view, picture ? [pictures.get(picture), cross()] : h('span', 'stimulus', translate(example ?? text))),
  end: () => fill(view, cross()),
});

/** The frame around targets, the same in calibration and in use so that they keep their places.
 * @param {Child} above @param {Targets} targets @param {Child} below */
export const boardFrame = (above, targets, below) =>
  h('div', 'board-frame', h('div', 'strip', above), targets.element, h('div', 'foot', below));

/** @param {HTMLElement} view @param {Plan} plan @param {number} interval @param {AbortSignal} signal @returns {Scene} */
export function flickerScene(view, { protocol, layout }, interval, signal) {
  const targets = new Targets(layout, signal);
  const text = h('p', 'task');
  const hasRestCue = layout.targets.length < (protocol.cues ?? []).length;
  let flicker = new Flicker(targets.lamps, interval, signal);
  let lateFrames = 0;
  fill(view, boardFrame(text, targets, hasRestCue ? cross() : say('session.stop-flicker')));
  return {
    rest(trial) {
      const cue = translate(trial.text);
      flicker.stop();
      targets.mark('goal', trial.label);
      fill(text, protocol.kind === 'board' ? (trial.notice ?? say('board.look-at', { target: cue })) : cue);
    },
    show(_, time) {
      flicker = new Flicker(targets.lamps, interval, signal);
      flicker.start(time, () => lateFrames++);
    },
    end: () => flicker.stop(),
    lateFrames: () => lateFrames,
    wasSteady: () => flicker.staleShare(protocol.seconds) <= MAX_STALE_SHARE,
  };
}
