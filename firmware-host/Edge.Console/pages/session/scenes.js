// @ts-check
// What each kind of protocol puts on the screen.
import { fill, h } from '../ui/dom.js';
import { say, translate } from '../ui/words.js';
import { hertzOf, Targets } from './flicker.js';

/**
 * @typedef {object} Scene
 * @property {(trial: Trial) => void} rest before a trial
 * @property {(trial: Trial) => void} show the trial itself
 * @property {() => void} end after the last
 * @property {() => number} [lateFrames] those that it counts itself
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

/** @param {HTMLElement} view @param {Protocol} protocol @param {number} interval @param {AbortSignal} signal @returns {Scene} */
export function flickerScene(view, protocol, interval, signal) {
  const labels = (protocol.cues ?? []).map(({ label }) => label).filter(hertzOf);
  const targets = new Targets(labels, interval, signal);
  const text = h('p', 'task');
  fill(view, h('div', 'board', targets.element, cross(), text));
  return {
    rest(trial) {
      targets.stop();
      targets.mark(trial.label);
      fill(text, translate(trial.text));
    },
    show: () => targets.start(),
    end: () => targets.stop(),
    lateFrames: () => targets.lateFrames,
  };
}
