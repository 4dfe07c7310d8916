// @ts-check
// Filters for display only: what is recorded and classified is never filtered here.

const BUTTERWORTH = Math.SQRT1_2;
const NOTCH_QUALITY = 4;

/** A second-order section, by the bilinear transform of 1, s² or s² + 1 over s² + s/Q + 1. */
class Biquad {
  /** @param {'low' | 'high' | 'notch'} kind @param {number} hertz @param {number} rate */
  constructor(kind, hertz, rate) {
    const k = Math.tan((Math.PI * hertz) / rate);
    const damping = k / (kind === 'notch' ? NOTCH_QUALITY : BUTTERWORTH);
    const numerators = { low: [k * k, 2 * k * k, k * k], high: [1, -2, 1], notch: [1 + k * k, 2 * (k * k - 1), 1 + k * k] };
    const scale = 1 / (1 + damping + k * k);
    this.b = numerators[kind].map((value) => value * scale);
    this.a = [2 * (k * k - 1) * scale, (1 - damping + k * k) * scale];
    this.state = [0, 0];
  }

  /** @param {number} x */
  next(x) {
    const { a, b, state } = this;
    const y = b[0] * x + state[0];
    state[0] = b[1] * x - a[0] * y + state[1];
    state[1] = b[2] * x - a[1] * y;
    return y;
  }
}

/** Takes one channel's samples to 1–40 Hz. */
export class DisplayFilter {
  /** @param {number} rate */
  constructor(rate) {
    /** @param {'low' | 'notch'} kind @param {number} hertz */
    const twice = (kind, hertz) => (hertz < 0.49 * rate ? [new Biquad(kind, hertz, rate), new Biquad(kind, hertz, rate)] : []);
    this.offset = NaN;
    this.highPass = new Biquad('high', Math.min(1, rate / 4), rate);

    // Hum can be a hundred times the EEG, and lies too near 40 Hz for a low-pass alone.
    this.sections = [...twice('low', 40), ...twice('notch', 50), ...twice('notch', 60)];
  }

  /** The sample above 1 Hz, in which hum still shows, and the same from 1 to 40 Hz. @param {number} sample */
  next(sample) {
    if (Number.isNaN(this.offset)) {
      this.offset = sample;
    }

    const wide = this.highPass.next(sample - this.offset);
    return { wide, smooth: this.sections.reduce((value, section) => section.next(value), wide) };
  }
}
