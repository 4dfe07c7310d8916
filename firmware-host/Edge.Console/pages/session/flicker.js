// @ts-check
// Draws flicker at known frequencies and phases, watches its frames, and takes the precautions that go with it.
import { device, send } from '../link/feed.js';
import { confirmed } from '../ui/dialog.js';
import { inLanguage, say } from '../ui/words.js';
import { LATE_INTERVALS } from './frames.js';

/** A screen's light goes as about this power of the value that is drawn. */
const GAMMA = 2.2;

/** A trial may show a stale frame for this share of its time: 60 ms in 1.2 s, which is under a cycle. */
export const MAX_STALE_SHARE = 0.05;

/** At 15 Hz this is 43°, nearly half the way from one phase of a keyboard to the next. */
export const MAX_CLOCK_ERROR_MS = 8;

/** A target's light, from 0 to 1. Sampling a sine at each frame's time gives any frequency, not only divisors of the refresh rate.
 * @param {PlacedTarget} target @param {number} milliseconds since the first frame */
const luminance = ({ hertz, degrees }, milliseconds) => (1 + Math.sin(2 * Math.PI * ((hertz * milliseconds) / 1000 + degrees / 360))) / 2;

/** @param {Protocol} protocol */
export const flickers = ({ kind }) => kind === 'flicker' || kind === 'board';

/** Asked before every session, since the next wearer may be someone else. */
export const acceptsFlicker = () =>
  confirmed(say('flicker.warning-title'), say('flicker.warning'), say('flicker.accept'), say('flicker.refuse'), inLanguage());

/** @param {(why: string) => void} stop @param {AbortSignal} signal */
export function stopOnAnyInput(stop, signal) {
  /** The press must not also work the button that then gets the focus. @param {Event} event */
  function listener(event) {
    event.preventDefault();
    stop(say('ended.key'));
  }

  for (const type of ['keydown', 'pointerdown']) {
    addEventListener(type, listener, { capture: true, signal });
  }

  // On the whole screen, the browser keeps Escape to itself.
  document.addEventListener('fullscreenchange', () => document.fullscreenElement || stop(say('ended.key')), { signal });
}

/** The synthetic wearer cannot see the screen, so it is told where it looks. The decoder and the recording never hear of that.
 * @param {string} label @param {number} duration @param {number} [at] on the device's clock */
export function directGaze(label, duration, at) {
  if (device().origin === 'synthetic') {
    send({ type: 'marker', label: `gaze:${label}`, at, duration });
  }
}

/** One stretch of flicker. The light is a function of the time, so a late frame does not shift the phase of those after it. */
export class Flicker {
  /** Each frame that came late, and by how much. @type {{ time: number, milliseconds: number }[]} */
  lapses = [];
  #request = 0;
  #last = NaN;
  #stop = () => this.stop();

  /** @param {import('./targets.js').Lamp[]} lamps @param {number} interval the screen's, in milliseconds @param {AbortSignal} signal */
  constructor(lamps, interval, signal) {
    this.lamps = lamps.filter(({ target }) => target.hertz > 0);
    this.interval = interval;
    this.signal = signal;
    const hertz = Math.max(...this.lamps.map(({ target }) => target.hertz));
    if (hertz >= 500 / interval) {
      throw new Error(say('ended.slow-screen', { frames: Math.round(1000 / interval), hertz }));
    }
  }

  /** Call during a frame, which becomes the first. @param {number} first that frame's time @param {() => void} [onLapse] */
  start(first, onLapse) {
    const draw = (/** @type {number} */ time) => {
      const elapsed = time - this.#last;
      this.#last = time;
      for (const { target, light } of this.lamps) {
        light.style.opacity = (luminance(target, time - first) ** (1 / GAMMA)).toFixed(3);
      }

      this.#request = requestAnimationFrame(draw);
      if (elapsed > LATE_INTERVALS * this.interval) {
        this.lapses.push({ time, milliseconds: elapsed - this.interval });
        onLapse?.();
      }
    };
    if (this.lamps.length > 0 && !this.signal.aborted) {
      this.signal.addEventListener('abort', this.#stop);
      this.lamps.forEach(({ element }) => element.classList.add('lit'));
      draw(first);
    }
  }

  stop() {
    cancelAnimationFrame(this.#request);
    this.signal.removeEventListener('abort', this.#stop);
    for (const { element, light } of this.lamps) {
      light.style.opacity = '0';
      element.classList.remove('lit');
    }
  }

  /** For how much of its last seconds the screen showed a stale frame. @param {number} seconds */
  staleShare(seconds) {
    const recent = this.lapses.filter(({ time }) => time >= this.#last - 1000 * seconds);
    return recent.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / (1000 * seconds);
  }
}
