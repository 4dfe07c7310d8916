// @ts-check
// Traces, a lane per electrode.
import { alignWithin, label, line } from './canvas.js';

export const LEFT = 40;
export const BOTTOM = 22;

/**
 * @param {import('./canvas.js').Sheet} sheet @param {{ name: string, smooth: number[] }[]} channels
 * @param {number} microvolts per lane @param {string[]} ticks the labels of evenly spaced times, from edge to edge
 */
export function drawTraces(sheet, channels, microvolts, ticks) {
  const width = sheet.width - LEFT;
  const height = sheet.height - BOTTOM;
  const lane = height / channels.length;
  ticks.forEach((text, index) => {
    const x = LEFT + (width * index) / (ticks.length - 1);
    line(sheet, 'line', 1, [
      [x, 0],
      [x, height],
    ]);
    label(sheet, text, x, height + 13, alignWithin(x, sheet.width));
  });

  channels.forEach(({ name, smooth }, index) => {
    const middle = lane * (index + 0.5);
    const y = (/** @type {number} */ value) => middle - lane * Math.max(-0.7, Math.min(0.7, value / microvolts));
    const points = smooth.map((value, n) => [LEFT + (width * n) / smooth.length, y(value)]);
    label(sheet, name.replace(/^EEG\W+/i, '').slice(0, 5), 0, middle, 'left', 'ink');
    line(sheet, 'accent', 1.2, points);
  });
}
