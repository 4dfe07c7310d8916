// @ts-check
// How a task went, in the participant's language.
import { h } from '../ui/dom.js';
import { say } from '../ui/words.js';

/** A share, and its 95 % interval where that is known. @param {number} share @param {Interval | null | undefined} interval */
export function sayShare(share, interval) {
  const percent = (/** @type {string | number} */ number) => say('unit.percent', { number });
  const range = interval && `${Math.round(100 * interval.low)}–${Math.round(100 * interval.high)}`;
  return [percent(Math.round(100 * share)), range && h('small', null, `(${percent(range)})`)];
}

/** @param {Answers} answers @param {ResultSheet} [sheet] has the rates' intervals @returns {[string, Child][]} */
export function taskFigures({ targets, hits, nonTargets, falseAlarms, reactionMs }, sheet) {
  /** @param {number} some @param {number} all @param {Interval | null | undefined} interval */
  const rate = (some, all, interval) => (all ? [sayShare(some / all, interval), h('small', null, say('some-of-all', { some, all }))] : '–');
  return [
    [say('task.hit-rate'), rate(hits, targets, sheet?.hitRate)],
    [say('task.false-alarms'), rate(falseAlarms, nonTargets, sheet?.falseAlarmRate)],
    [say('task.reaction'), reactionMs === null ? '–' : say('unit.milliseconds', { number: reactionMs })],
  ];
}

/** @param {Timing} timing */
export function timingNote({ clockErrorMs, frameMs, lateFrames, droppedTrials, displayDelayMs }) {
  const sentences = [
    say('timing.markers', { error: (clockErrorMs + frameMs).toFixed(0), clock: clockErrorMs.toFixed(1), frame: frameMs.toFixed(1) }),
    lateFrames > 0 && say('timing.late-frames', { frames: lateFrames }),
    droppedTrials > 0 && say('timing.dropped', { trials: droppedTrials }),
    displayDelayMs ? say('timing.delay-added', { delay: displayDelayMs }) : say('timing.delay-unknown'),
  ];
  return sentences.filter(Boolean).join(' ');
}
