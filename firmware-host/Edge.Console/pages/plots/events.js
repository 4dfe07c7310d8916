// @ts-check
// A stored recording's events and gaps: over its traces, and along its whole length.
import { label, line } from './canvas.js';
import { BOTTOM, LEFT } from './traces.js';

/** @typedef {{ from: number, seconds: number }} Stretch */

/** @param {{ label: string }} event */
export const isDamage = (event) => event.label.toUpperCase().startsWith('BAD');

/** Goes under the traces. @param {import('./canvas.js').Sheet} sheet @param {Overview} overview @param {Stretch} stretch */
export function drawEvents(sheet, { events, gaps }, { from, seconds }) {
  const height = sheet.height - BOTTOM;
  const x = (/** @type {number} */ time) => LEFT + (sheet.width - LEFT) * Math.max(0, Math.min(1, (time - from) / seconds));
  const marks = [...events, ...gaps.map((gap) => ({ ...gap, label: 'gap' }))]
    .filter(({ onset, duration }) => onset + duration >= from && onset < from + seconds)
    .sort((a, b) => a.onset - b.onset);
  let labelledTo = 0;
  for (const mark of marks) {
    const isBad = mark.label === 'gap' || isDamage(mark);
    const left = x(mark.onset);
    sheet.pen.fillStyle = sheet.colour(isBad ? 'bad-soft' : 'tag-soft');
    sheet.pen.fillRect(left, 0, x(mark.onset + mark.duration) - left, height);
    line(sheet, isBad ? 'bad' : 'tag', 1, [
      [left, 0],
      [left, height],
    ]);
    if (left >= labelledTo) {
      label(sheet, mark.label, left + 3, 8, 'left', isBad ? 'bad' : 'tag');
      labelledTo = left + 6 + sheet.pen.measureText(mark.label).width;
    }
  }
}

/** The whole recording: events above, gaps and damage below, and the stretch that is shown.
 * @param {import('./canvas.js').Sheet} sheet @param {Overview} overview @param {Stretch} stretch */
export function drawOverview(sheet, { events, gaps, seconds }, stretch) {
  const { pen, width, height } = sheet;
  /** @param {string} colour @param {number} onset @param {number} duration @param {number} top @param {number} share of the height */
  function bar(colour, onset, duration, top, share) {
    pen.fillStyle = sheet.colour(colour);
    pen.fillRect((width * onset) / seconds, top * height, Math.max(1.5, (width * duration) / seconds), share * height);
  }

  bar('page', 0, seconds, 0, 1);
  bar('accent-mid', stretch.from, stretch.seconds, 0, 1);
  events.filter((event) => !isDamage(event)).forEach(({ onset }) => bar('tag', onset, 0, 0.1, 0.35));
  [...gaps, ...events.filter(isDamage)].forEach(({ onset, duration }) => bar('bad', onset, duration, 0.55, 0.35));
}
