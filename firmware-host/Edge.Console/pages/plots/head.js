// @ts-check
// The head from above, nose up, with each electrode's contact.
import { svg } from '../ui/dom.js';
import { SIGNS } from '../ui/parts.js';

const RADIUS = 100;

/** Rows of the 10–10 system: where each meets the midline (1 is the front of the outer ring), and the ring, in degrees from the nose. */
const ROWS = new Map(
  Object.entries({
    FP: [1, 18],
    AF: [0.75, 36],
    F: [0.5, 54],
    FC: [0.25, 72],
    FT: [0.25, 72],
    C: [0, 90],
    T: [0, 90],
    A: [0, 90],
    CP: [-0.25, 108],
    TP: [-0.25, 108],
    M: [-0.25, 108],
    P: [-0.5, 126],
    PO: [-0.75, 144],
    O: [-1, 162],
  }),
);
const OLD_NAMES = new Map(Object.entries({ T3: 'T7', T4: 'T8', T5: 'P7', T6: 'P8' }));

/** From 0 on the midline to 1 on the ring, where columns 7 and 8, Fp1 and O1 lie. The ears lie beyond it.
 * @param {string} letters @param {number} column */
function outwardShare(letters, column) {
  if (column === 0) {
    return 0;
  }

  if (['A', 'M'].includes(letters)) {
    return 1.25;
  }

  return ['FP', 'O'].includes(letters) ? 1 : Math.ceil(column / 2) / 4;
}

/** An electrode's place, or null if its name is not one of the system's. @param {string} name */
function place(name) {
  const bare = name
    .toUpperCase()
    .replace(/^EEG[ _:.-]+/, '')
    .replace(/[-. ].*/, '');
  const [, letters = '', column = ''] = /^([A-Z]+?)(Z|\d+)$/.exec(OLD_NAMES.get(bare) ?? bare) ?? [];
  const [front, degrees] = ROWS.get(letters) ?? [];
  const number = Number(column) || 0;
  if (front === undefined || number > 10) {
    return null;
  }

  // Odd numbers are on the left.
  const outward = outwardShare(letters, number);
  const angle = (degrees * Math.PI) / 180;
  const [x, y] = [outward * Math.sin(angle), front + outward * (Math.cos(angle) - front)];
  return { x: 0.8 * RADIUS * (number % 2 ? -x : x), y: -0.8 * RADIUS * y };
}

/** @param {({ name: string } & import('../ui/faults.js').Contact)[]} electrodes */
export function headMap(electrodes) {
  const size = electrodes.length > 16 ? 0.7 : 1;
  return svg(
    'svg',
    { class: 'head', viewBox: '-118 -120 236 228', role: 'img', 'aria-label': 'Contact of each electrode, seen from above' },
    svg('path', { class: 'outline', d: 'M-13-99 0-116 13-99M-99-16c-16-4-16 36 0 32M99-16c16-4 16 36 0 32' }),
    svg('circle', { class: 'outline', r: RADIUS }),
    svg('path', { class: 'guide', d: 'M0-100V100M-100 0H100' }),
    electrodes.map(({ name, tone }) => {
      const at = place(name);
      return (
        at &&
        svg(
          'g',
          { class: `electrode ${tone}`, transform: `translate(${at.x} ${at.y}) scale(${size})` },
          svg('rect', { x: -15, y: -15, width: 30, height: 30, rx: tone === 'bad' ? 4 : 15 }),
          svg('text', { y: -1 }, name.replace(/^EEG\W+/i, '').slice(0, 4)),
          svg('text', { y: 10 }, SIGNS[tone]),
        )
      );
    }),
  );
}
