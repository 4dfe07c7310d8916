// @ts-check
// A game for a running model: the wearer steers a ball to the target that is marked.
import { on, send } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { hertzOf, Targets } from './flicker.js';
import { Frames } from './frames.js';
import { whileTruthful } from './presenter.js';

const REST_SECONDS = 2.5;
const MAX_SECONDS = 10;

/** Until then, a model's windows hold mostly what came before the cue, so nothing is selected. */
const SETTLE_SECONDS = 1;

/** How long a class must lead, for a model that issues no commands. */
const LEAD_SECONDS = 1.5;

/** @typedef {{ right: number, wrong: number, missed: number, seconds: number[], lateFrames: number, frames: number }} Score */

/** The class that means "no command", if there is one. @param {Model} model */
export const idleClass = ({ classes, idleClass: stated }) => stated ?? classes.find((name) => ['rest', 'idle'].includes(name));

/**
 * Plays until it is stopped, and then rejects with the reason.
 * @param {Model} model @param {HTMLElement} stage @param {AbortSignal} stop @param {(score: Score) => void} onScore
 */
export async function steer(model, stage, stop, onScore) {
  const idle = idleClass(model);
  const labels = model.classes.filter((name) => name !== idle).sort((a, b) => hertzOf(a) - hertzOf(b));
  const { signal, end } = whileTruthful(stop, labels.some(hertzOf));
  try {
    const frames = new Frames(signal);
    await frames.measure();
    const targets = new Targets(labels, frames.interval, signal);
    const ball = h('div', 'ball');
    const text = h('p', { class: 'task', role: 'status' });
    const pause = (/** @type {number} */ seconds) => frames.show(performance.now() + 1000 * seconds, () => {});
    fill(stage, h('div', 'view steering', h('div', 'board', targets.element, h('div', 'pitch', ball), text)));

    /** @param {string} label @param {number} progress from 0 at the start to 1 at the target */
    function roll(label, progress) {
      const across = (labels.indexOf(label) + 0.5) / labels.length - 0.5;
      ball.style.left = `${50 + 100 * across * progress}%`;
      ball.style.top = `${100 - 100 * progress}%`;
    }

    /** @type {Score} */
    const score = { right: 0, wrong: 0, missed: 0, seconds: [], lateFrames: 0, frames: 0 };
    const rest = () => send({ type: 'marker', label: idle ?? 'rest', duration: REST_SECONDS });

    // The first cue follows a whole rest, as the others do, so that no earlier evidence is left.
    rest();
    fill(text, 'Get ready');
    await pause(REST_SECONDS / 2);
    for (const goal of shuffledRounds(labels)) {
      roll(goal, 0);
      targets.mark('', 'chosen');
      targets.mark(goal);
      fill(text, `Next: ${goal}`);
      await pause(REST_SECONDS / 2);

      const began = performance.now();
      fill(text, hertzOf(goal) ? `Look at ${goal}` : `Now: ${goal}`);
      targets.start();
      send({ type: 'marker', label: goal, duration: MAX_SECONDS });
      const chosen = await selection(model.issuesCommands, labels, roll, signal);
      targets.stop();
      rest();

      const result = judge(goal, chosen);
      score[result]++;
      if (chosen) {
        score.seconds.push((performance.now() - began) / 1000);
        targets.mark(chosen, 'chosen');
        roll(chosen, 1);
      }

      fill(text, { right: 'Right', wrong: `Wrong: that was ${chosen}`, missed: 'Missed' }[result]);
      onScore({ ...score, lateFrames: targets.lateFrames, frames: targets.frames });
      await pause(REST_SECONDS / 2);
    }
  } finally {
    end('The game is over.');
  }
}

/** @param {string} goal @param {string | null} chosen */
function judge(goal, chosen) {
  if (!chosen) {
    return 'missed';
  }

  return chosen === goal ? 'right' : 'wrong';
}

/** Each label once a round, so that always choosing one scores no better than chance. @param {string[]} labels */
function* shuffledRounds(labels) {
  for (;;) {
    const left = [...labels];
    while (left.length > 0) {
      yield left.splice(Math.floor(Math.random() * left.length), 1)[0];
    }
  }
}

/**
 * The target that the model selects, or null if the time runs out. Nothing here knows the goal.
 * @param {boolean} issuesCommands @param {string[]} labels @param {(label: string, progress: number) => void} roll
 * @param {AbortSignal} signal @returns {Promise<string | null>}
 */
function selection(issuesCommands, labels, roll, signal) {
  const done = new AbortController();
  const listening = AbortSignal.any([signal, done.signal]);
  let leader = '';
  let lead = 0;
  let first = NaN;
  let last = NaN;

  /** A decision for the leader adds its seconds, and one for another target takes them away. @param {Decision} decision */
  function weigh({ time, label }) {
    const seconds = time - last;
    if (label && labels.includes(label)) {
      leader = lead > 0 ? leader : label;
      lead = Math.max(0, lead + (label === leader ? seconds : -seconds));
    }
  }

  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason), { signal: done.signal });
    const timer = setTimeout(() => resolve(null), 1000 * MAX_SECONDS);
    listening.addEventListener('abort', () => clearTimeout(timer));
    on(
      'decision',
      (decision) => {
        first ||= decision.time;
        const isSettled = decision.time - first >= SETTLE_SECONDS;
        if (isSettled) {
          weigh(decision);
        }

        last = decision.time;
        roll(leader, Math.min(0.85, lead / LEAD_SECONDS));
        if (isSettled && decision.command && labels.includes(decision.command)) {
          resolve(decision.command);
        } else if (!issuesCommands && lead >= LEAD_SECONDS) {
          resolve(leader);
        }
      },
      listening,
    );
  }).finally(() => done.abort());
}
