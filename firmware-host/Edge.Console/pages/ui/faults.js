// @ts-check
// What each signal fault means to the person who is fitting the headset, gravest first.

/** @typedef {{ tone: import('./parts.js').Tone, word: string, advice: string }} Contact */

/** @type {Map<string, Contact>} */
const FAULTS = new Map([
  ['gap', { tone: 'bad', word: 'Samples lost', advice: 'Check the battery and the board’s connector.' }],
  ['lead-off', { tone: 'bad', word: 'Detached', advice: 'Part the hair, and press the electrode onto the skin.' }],
  ['railed', { tone: 'bad', word: 'Out of range', advice: 'Reseat the electrode, and check the reference and bias leads.' }],
  ['flat', { tone: 'bad', word: 'Flat', advice: 'Check its lead for a break or a short.' }],
  ['mains', { tone: 'warn', word: 'Mains hum', advice: 'Improve the contact, and move away from cables and chargers.' }],
  ['blink', { tone: 'warn', word: 'Movement', advice: 'Keep still, and blink less.' }],
  ['muscle', { tone: 'warn', word: 'Muscle', advice: 'Relax the jaw, neck and forehead.' }],
  ['late-marker', { tone: 'warn', word: 'Late marker', advice: 'The marker came too late. Move closer to the Wi-Fi.' }],
]);

/** @param {string[] | undefined} faults none are known before the first report @returns {Contact} */
export function contact(faults) {
  if (!faults) {
    return { tone: 'idle', word: 'Waiting', advice: '' };
  }

  const known = [...FAULTS].find(([name]) => faults.includes(name))?.[1];
  return known ?? { tone: faults.length ? 'warn' : 'good', word: faults[0] ?? 'Good', advice: '' };
}
