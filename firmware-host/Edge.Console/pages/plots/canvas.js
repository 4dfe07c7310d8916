// @ts-check
// A canvas that keeps its pixels sharp and redraws, at most once a frame, when asked or resized.
import { h } from '../ui/dom.js';

/** @typedef {{ pen: CanvasRenderingContext2D, width: number, height: number, colour: (name: string) => string }} Sheet */

/** @param {string} className @param {string} description @param {(sheet: Sheet) => void} draw @param {AbortSignal} signal */
export function plot(className, description, draw, signal) {
  const canvas = h('canvas', { class: className, role: 'img', 'aria-label': description });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  let pending = false;

  function paint() {
    pending = false;
    const { clientWidth: width, clientHeight: height } = canvas;
    const style = getComputedStyle(canvas);
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: `13px ${style.fontFamily}`, textBaseline: 'middle', lineJoin: 'round' });
    if (width > 0) {
      draw({ pen, width, height, colour: (name) => style.getPropertyValue(`--${name}`) });
    }
  }

  function redraw() {
    if (!pending) {
      pending = true;
      requestAnimationFrame(paint);
    }
  }

  const observer = new ResizeObserver(redraw);
  observer.observe(canvas);
  signal.addEventListener('abort', () => observer.disconnect());
  return { canvas, redraw };
}

/** A line through points; one whose y is NaN leaves a gap.
 * @param {Sheet} sheet @param {string} colour @param {number} weight @param {number[][]} points */
export function line({ pen, colour: named }, colour, weight, points) {
  Object.assign(pen, { strokeStyle: named(colour), lineWidth: weight });
  pen.beginPath();
  points.forEach(([x, y], index) => (index > 0 && !Number.isNaN(points[index - 1][1]) ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  pen.stroke();
}

/** @param {Sheet} sheet @param {string} text @param {number} x @param {number} y @param {CanvasTextAlign} align */
export function label({ pen, colour: named }, text, x, y, align = 'left', colour = 'muted') {
  Object.assign(pen, { fillStyle: named(colour), textAlign: align });
  pen.fillText(text, x, y);
}

/** Centres a tick's label, except at the edges, where it would be cut off. @param {number} x @param {number} width */
export function alignWithin(x, width) {
  if (x < 20) {
    return 'left';
  }

  return x > width - 20 ? 'right' : 'center';
}
