// @ts-check
// Targets in a row, which flicker if their labels state a frequency, and the precautions that go with flicker.
import { confirmed } from '../ui/dialog.js';
import { h } from '../ui/dom.js';

/** A screen's light goes as about this power of the value that is drawn. */
const GAMMA = 2.2;

/** The frequency that a label such as 13Hz states, or 0. @param {string} label */
export const hertzOf = (label) => Number(/^(\d+(?:\.\d+)?)\s?Hz$/i.exec(label)?.[1] ?? 0);

/** A target's light, from 0 to 1. Sampling a sine at each frame's time gives any frequency, not only divisors of the refresh rate.
 * @param {number} hertz @param {number} milliseconds since the flicker began */
export const luminance = (hertz, milliseconds) => (1 - Math.cos((2 * Math.PI * hertz * milliseconds) / 1000)) / 2;

/** Asked before every session, since the next wearer may be someone else. */
export const acceptsFlicker = () =>
  confirmed(
    'Flickering light can cause seizures',
    'Do not go on if the wearer, or anyone who can see this screen, has epilepsy or has ever had a seizure or felt unwell from ' +
      'flashing light, or has a close relative who has. Stop at once if anyone feels odd. Any key or touch stops the flicker.',
    'I accept, go on',
    'Cancel',
  );

export class Targets {
  /** Frames that came late while flickering, and all of them. */
  lateFrames = 0;
  frames = 0;
  #request = 0;

  /** @param {string[]} labels @param {number} interval the screen's measured frame interval, in milliseconds @param {AbortSignal} signal */
  constructor(labels, interval, signal) {
    const fastest = Math.max(...labels.map(hertzOf));
    if (fastest >= 500 / interval) {
      throw new Error(
        `This screen shows ${Math.round(1000 / interval)} frames a second, too few for ${fastest} Hz. Turn power saving off.`,
      );
    }

    this.interval = interval;
    this.targets = labels.map((label) => {
      const light = h('div', 'light');
      return { label, hertz: hertzOf(label), light, element: h('div', 'target', h('div', 'lamp', light), h('span', null, label)) };
    });
    this.element = h(
      'div',
      'targets',
      this.targets.map(({ element }) => element),
    );
    signal.addEventListener('abort', () => this.stop());
  }

  /** @param {string} label none of them, for a rest @param {string} [as] */
  mark(label, as = 'goal') {
    this.targets.forEach((target) => target.element.classList.toggle(as, target.label === label));
  }

  start() {
    let first = NaN;
    let last = NaN;
    const draw = (/** @type {number} */ time) => {
      first ||= time;
      this.frames++;
      this.lateFrames += Number(time - last > 1.5 * this.interval);
      last = time;
      for (const { hertz, light } of this.targets) {
        light.style.opacity = (luminance(hertz, time - first) ** (1 / GAMMA)).toFixed(3);
      }

      this.#request = requestAnimationFrame(draw);
    };
    if (this.targets.some(({ hertz }) => hertz > 0)) {
      this.#request = requestAnimationFrame(draw);
    }
  }

  stop() {
    cancelAnimationFrame(this.#request);
    this.targets.forEach(({ light }) => (light.style.opacity = '0'));
  }
}

/** @param {(why: string) => void} stop @param {AbortSignal} signal */
export function stopOnAnyInput(stop, signal) {
  for (const type of ['keydown', 'pointerdown']) {
    addEventListener(type, () => stop('A key or touch stopped the flicker.'), { capture: true, signal });
  }
}
