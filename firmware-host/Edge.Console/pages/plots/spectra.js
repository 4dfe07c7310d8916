// @ts-check
// Power against frequency: every electrode faintly, and the chosen one in bold.
import { label, line } from './canvas.js';
import { welch } from './welch.js';

const LEFT = 40;
const BOTTOM = 22;
const MIN_DECADE = -2;
const DECADES = 5;

/** @param {import('./canvas.js').Sheet} sheet @param {import('./signal.js').Signal} signal @param {string} chosen */
export function drawSpectra(sheet, signal, chosen) {
  const highest = Math.min(65, Math.floor(signal.rate / 2) - 1);
  const floor = sheet.height - BOTTOM;
  const x = (/** @type {number} */ hertz) => LEFT + ((sheet.width - LEFT) * hertz) / highest;
  const y = (/** @type {number} */ power) => floor - (floor - 8) * Math.max(0, Math.min(1, (Math.log10(power) - MIN_DECADE) / DECADES));

  sheet.pen.fillStyle = sheet.colour('accent-soft');
  sheet.pen.fillRect(x(8), 8, x(12) - x(8), floor - 8);
  label(sheet, 'alpha', x(10), 18, 'center');
  for (let decade = MIN_DECADE; decade <= MIN_DECADE + DECADES; decade++) {
    const power = Number(`1e${decade}`);
    line(sheet, 'line', 1, [
      [LEFT, y(power)],
      [sheet.width, y(power)],
    ]);
    label(sheet, String(power), LEFT - 6, y(power), 'right');
  }

  for (let hertz = 0; hertz < highest - 2; hertz += 10) {
    label(sheet, hertz ? String(hertz) : '0 Hz', x(hertz), floor + 13, 'center');
  }

  const chosenLast = [...signal.channels].sort((a, b) => Number(a.name === chosen) - Number(b.name === chosen));
  for (const { name, wide } of chosenLast) {
    const points = welch(wide, signal.rate, highest)?.map((power, k) => [x(k + 1), y(power)]) ?? [];
    line(sheet, name === chosen ? 'accent' : 'faint', name === chosen ? 2.5 : 1, points);
  }
}
