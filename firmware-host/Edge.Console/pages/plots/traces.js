// @ts-check
// Scrolling traces, a lane per electrode.
import { label, line } from './canvas.js';
import { SECONDS } from './signal.js';

const LEFT = 40;
const BOTTOM = 22;

/** @param {import('./canvas.js').Sheet} sheet @param {import('./signal.js').Signal} signal @param {number} microvolts per lane */
export function drawTraces(sheet, signal, microvolts) {
  const [width, height] = [sheet.width - LEFT, sheet.height - BOTTOM];
  const lane = height / signal.channels.length;
  for (let second = 0; second <= SECONDS; second++) {
    const x = LEFT + (width * second) / SECONDS;
    line(sheet, 'line', 1, [
      [x, 0],
      [x, height],
    ]);
    label(sheet, second === SECONDS ? 'now' : `−${SECONDS - second} s`, x, height + 13, second === SECONDS ? 'right' : 'center');
  }

  signal.channels.forEach(({ name, smooth }, index) => {
    const middle = lane * (index + 0.5);
    const y = (/** @type {number} */ value) => middle - lane * Math.max(-0.7, Math.min(0.7, value / microvolts));
    label(sheet, name.slice(0, 5), 0, middle, 'left', 'ink');
    line(
      sheet,
      'accent',
      1.2,
      smooth.map((value, n) => [LEFT + (width * n) / smooth.length, y(value)]),
    );
  });
}
