// @ts-check
// Targets in a grid, as large as their space allows. Calibration, use and the previews all draw them here.
import { fill, h } from '../ui/dom.js';
import { translate } from '../ui/words.js';

/** @typedef {{ target: PlacedTarget, element: HTMLElement, light: HTMLElement, caption: HTMLElement }} Lamp */

/** Words want a target that is a little wider than it is tall. */
const WIDTH_PER_HEIGHT = 1.15;

/** The number of columns that gives the largest targets. Places that are left over count against it.
 * @param {number} places @param {number} width @param {number} height */
function bestColumns(places, width, height) {
  const merits = Array.from({ length: places }, (_, index) => {
    const columns = index + 1;
    const rows = Math.ceil(places / columns);
    return (Math.min(width / columns / WIDTH_PER_HEIGHT, height / rows) * places) / (columns * rows);
  });
  return merits.indexOf(Math.max(...merits)) + 1;
}

export class Targets {
  /** @param {Layout} layout @param {AbortSignal} signal */
  constructor({ targets, columns }, signal) {
    /** @type {Lamp[]} */
    this.lamps = targets.map((target) => {
      const light = h('div', 'light');
      const caption = h('span', { dir: 'auto' });
      return { target, light, caption, element: h('div', 'target', light, caption) };
    });
    const places = this.lamps.flatMap(({ target, element }) => [...Array.from({ length: target.gaps }, () => h('div')), element]);
    this.element = h('div', 'targets', h('div', null, places));
    this.caption({});

    const observer = new ResizeObserver(([{ contentRect }]) => {
      const across = columns ?? bestColumns(places.length, contentRect.width, contentRect.height);
      this.element.style.setProperty('--columns', String(across));
      this.element.style.setProperty('--rows', String(Math.ceil(places.length / across)));
    });
    observer.observe(this.element);
    signal.addEventListener('abort', () => observer.disconnect());
  }

  /** Gives these targets a style, and takes it from the others.
   * @param {'goal' | 'chosen' | 'asleep'} style @param {(string | undefined)[]} labels */
  mark(style, ...labels) {
    this.lamps.forEach(({ target, element }) => element.classList.toggle(style, labels.includes(target.label)));
  }

  /** Shows each target's own text, or the one that is given for its label. @param {Record<string, string>} texts */
  caption(texts) {
    for (const { target, caption } of this.lamps) {
      const text = Object.hasOwn(texts, target.label) ? texts[target.label] : translate(target.text);

      // The letters that a line must hold: the longest word, or more if the text would otherwise be taller than it is wide.
      const letters = Math.max(...text.split(' ').map((word) => word.length), Math.sqrt(3 * text.length));
      caption.style.setProperty('--letters', letters.toFixed(1));
      fill(caption, text);
    }
  }
}
