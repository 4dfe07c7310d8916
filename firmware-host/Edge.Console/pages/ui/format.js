// @ts-check
// Numbers and states, in words.
import { h } from './dom.js';

/** @param {number} share */
export const percent = (share) => `${Math.round(100 * share)}\u00a0%`;

/** @param {number} n @param {string} one @param {string} [many] */
export const count = (n, one, many = `${one}s`) => `${n.toLocaleString('en')}\u00a0${n === 1 ? one : many}`;

/** @param {number} seconds */
export const duration = (seconds) => (seconds < 90 ? `${Math.round(seconds)}\u00a0s` : `${Math.round(seconds / 60)}\u00a0min`);

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** @param {string} time */
export const date = (time) => DATE.format(new Date(time));

/** @param {Child[]} parts */
export const dotted = (...parts) => parts.filter(Boolean).join(' · ');

/** @param {number} bytes */
export function size(bytes) {
  const power = Math.min(3, Math.max(1, Math.floor(Math.log2(bytes) / 10)));
  const value = bytes / 1024 ** power;
  return `${value.toFixed(value < 10 ? 1 : 0)}\u00a0${['KB', 'MB', 'GB'][power - 1]}`;
}

/** @param {Protocol} protocol */
export function length({ runs, trials, seconds, restSeconds, jitterSeconds, leadInSeconds }) {
  return dotted(count(runs, 'run'), `about ${duration(runs * (leadInSeconds + trials * (seconds + restSeconds + jitterSeconds / 2)))}`);
}

/** A share, and its 95 % interval where that is known. @param {number} share @param {Interval | null | undefined} interval */
export function percentWithin(share, interval) {
  return [percent(share), interval && h('small', null, `(${Math.round(100 * interval.low)}–${percent(interval.high)})`)];
}

/** A time within a recording, as in 2:05. @param {number} seconds */
export const minutesAndSeconds = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** @param {Answers} answers @returns {[string, string][]} */
export function answerFigures({ targets, hits, nonTargets, falseAlarms, reactionMs }) {
  return [
    ['Hit rate', targets ? `${percent(hits / targets)} (${hits}\u00a0of\u00a0${targets})` : '–'],
    ['False alarms', `${falseAlarms} of ${nonTargets}`],
    ['Reaction time', reactionMs === null ? '–' : `${reactionMs}\u00a0ms`],
  ];
}
