// @ts-check
// What each signal fault means to the person who is fitting the headset.
import { latest, on } from '../link/feed.js';
import { say } from './words.js';

/** @typedef {{ tone: import('./parts.js').Tone, word: string, advice: string }} Contact */
/** @typedef {Messages['quality']['channels']} Channels */

/** @type {Contact} */
const BIAS = {
  tone: 'bad',
  word: 'The bias clip is loose',
  advice: 'Every electrode reads as off. Clip it back on, or put the headset on.',
};

/** @type {Contact} */
const REFERENCE = { tone: 'bad', word: 'The reference clip is loose', advice: 'Every input drifts together. Clip it back on.' };

const RETRAIN = 'With another headset or wearer, train again.';

/** Gravest first. @type {Map<string, Contact>} */
const FAULTS = new Map([
  ['reference-off', REFERENCE],
  ['lead-off', { tone: 'bad', word: 'Detached', advice: 'Part the hair, and press the electrode onto the skin.' }],
  ['railed', { tone: 'bad', word: 'Out of range', advice: 'Reseat the electrode, or lower the gain on the Fit screen.' }],
  ['flat', { tone: 'bad', word: 'Flat', advice: 'Check its lead for a break or a short.' }],
  [
    'bridged',
    { tone: 'warn', word: 'Bridged', advice: 'It has the same signal as another electrode. Wipe away the gel or sweat between them.' },
  ],
  ['blink', { tone: 'warn', word: 'Movement', advice: 'Keep still, and blink less.' }],
  ['muscle', { tone: 'warn', word: 'Muscle', advice: 'Relax the jaw, neck and forehead.' }],
  [
    'mains',
    { tone: 'warn', word: 'Mains hum', advice: 'It is filtered out. For less of it, improve the contact and move away from cables.' },
  ],
  ['late-marker', { tone: 'warn', word: 'Late marker', advice: 'The marker came too late. Move closer to the Wi-Fi.' }],
  ['swapped', { tone: 'warn', word: 'Swapped', advice: 'Two leads seem to have changed places. Check each against its input.' }],
  [
    'unfamiliar-size',
    { tone: 'warn', word: 'Unfamiliar size', advice: `The signal is far larger or smaller than in training. Check the gain. ${RETRAIN}` },
  ],
  [
    'unfamiliar-spectrum',
    { tone: 'warn', word: 'Unfamiliar rhythms', advice: `The rhythms are unlike those in training. Relax, and keep still. ${RETRAIN}` },
  ],
  [
    'unfamiliar-pattern',
    { tone: 'warn', word: 'Unfamiliar pattern', advice: `Check that the headset is on, with each lead in its place. ${RETRAIN}` },
  ],
]);

/** The host's names for the causes of lost samples. @type {[string[], string][]} */
const LOSSES = [
  [['lost-edge', 'late-read', 'torn-frame', 'overrun'], 'The computer was too busy to read them in time. Close other programs on it.'],
  [['brown-out'], 'The chip lost its power. Check the battery.'],
  [['dropout', 'no-answer', 'bad-frame', 'registers-changed'], 'The source stopped answering. Check its connection.'],
];

let lossCause = '';

export function followLosses() {
  on('start', () => (lossCause = ''));
  on('fault', ({ fault }) => (lossCause = LOSSES.find(([names]) => names.includes(fault))?.[1] ?? lossCause));
}

/** Why samples were last lost, where the host has said. */
export const lossAdvice = () => lossCause;

/** One electrode's state. Lost samples are no fault of an electrode.
 * @param {string[] | undefined} faults none are known before the first report @returns {Contact} */
export function contact(faults) {
  if (!faults) {
    return { tone: 'idle', word: 'Waiting', advice: '' };
  }

  const known = [...FAULTS].find(([name]) => faults.includes(name))?.[1];
  const other = faults.find((name) => name !== 'gap');
  return known ?? { tone: other ? 'warn' : 'good', word: other ?? 'Good', advice: '' };
}

/** What every electrode has is the fault of a clip that they share. @param {Channels} channels */
export function sharedFault(channels) {
  const all = (/** @type {string} */ fault) => channels.length > 1 && channels.every(({ faults }) => faults.includes(fault));
  if (all('lead-off')) {
    return BIAS;
  }

  return all('railed') || channels.some(({ faults }) => faults.includes('reference-off')) ? REFERENCE : undefined;
}

/** What would spoil a run now, by name of electrode; empty if nothing. @param {Channels} channels */
export function contactProblem(channels) {
  const shared = sharedFault(channels);
  if (shared) {
    return shared === BIAS ? say('contact.bias') : say('contact.reference');
  }

  const sentences = channels.flatMap(({ name, faults }) => {
    const gravest = [...FAULTS].find(([fault, { tone }]) => tone === 'bad' && faults.includes(fault))?.[0];
    return gravest ? say(`contact.${gravest}`, { electrode: name }) : [];
  });
  return sentences.join(' ');
}

/** A refused decision's reason, such as "lead-off O1", and what to do about it. @param {string} reason */
export function explainRefusal(reason) {
  const [fault] = reason.split(' ');
  if (fault === 'gap') {
    return `Samples were lost. ${lossAdvice()}`;
  }

  const shared = sharedFault(latest.quality?.channels ?? []);
  return shared ? `${shared.word}. ${shared.advice}` : `${reason}. ${contact([fault]).advice}`;
}
