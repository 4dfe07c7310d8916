// @ts-check
// Each class's probability over the last half minute, in a lane of its own. Bad signal is hatched; cues are flagged.
import { alignWithin, label, line } from './canvas.js';

export const SPAN_SECONDS = 30;
const AXIS = 22;
const TITLE = 20;

/**
 * @param {import('./canvas.js').Sheet} sheet
 * @param {{ classes: string[], decisions: Decision[], cues: Messages['marker'][], now: number }} history
 */
export function drawTimeline(sheet, { classes, decisions, cues, now }) {
  const { pen, width } = sheet;
  const bottom = sheet.height - AXIS;
  const lane = bottom / classes.length;
  const flag = cues.length > 10 ? 2.5 : 6;
  const x = (/** @type {number} */ time) => width * (1 + (time - now) / SPAN_SECONDS);

  classes.forEach((name, index) => {
    const [top, floor] = [lane * index + TITLE, lane * (index + 1) - 4];
    const y = (/** @type {Decision} */ decision) => floor - (floor - top) * (decision.probabilities?.[name] ?? NaN);
    pen.fillStyle = sheet.colour('page');
    pen.fillRect(0, top, width, floor - top);
    decisions.slice(1).forEach((decision, n) => {
      const [left, right] = [Math.round(x(decisions[n].time)), Math.round(x(decision.time))];
      pen.fillStyle = sheet.colour(decision.label === name ? 'accent-mid' : 'line');
      pen.fillRect(left, y(decision), right - left, floor - y(decision));
    });
    line(
      sheet,
      'accent',
      2,
      decisions.slice(1).flatMap((decision, n) => [
        [x(decisions[n].time), y(decision)],
        [x(decision.time), y(decision)],
      ]),
    );
    label(sheet, name, 0, top - 9, 'left', 'ink');
    for (const cue of cues.filter((marker) => marker.label === name)) {
      pen.fillStyle = sheet.colour('ink');
      pen.fill(new Path2D(`M${x(cue.time)} ${top + flag * 2}l${-flag} ${-2 * flag}h${2 * flag}z`));
    }
  });

  pen.save();
  pen.beginPath();
  decisions.slice(1).forEach(({ status, time }, n) => {
    if (status === 'bad-signal') {
      pen.rect(x(decisions[n].time), 0, x(time) - x(decisions[n].time), bottom);
    }
  });
  pen.clip();
  for (let left = -bottom; left < width; left += 9) {
    line(sheet, 'bad', 1, [
      [left, bottom],
      [left + bottom, 0],
    ]);
  }

  pen.restore();
  for (let ago = 0; ago <= SPAN_SECONDS; ago += 10) {
    label(sheet, ago ? `−${ago} s` : 'now', x(now - ago), bottom + 12, alignWithin(x(now - ago), width));
  }
}
