// @ts-check
// The last seconds of every channel, for display only: what is recorded and classified is never filtered here.

export const SECONDS = 6;
const HIGHEST_RATE = 500;

/** A second-order Butterworth section, by the bilinear transform. It starts in the steady state of its first sample. */
class Biquad {
  /** @param {'low' | 'high'} pass @param {number} hertz @param {number} rate */
  constructor(pass, hertz, rate) {
    const k = Math.tan(Math.PI * Math.min(hertz / rate, 0.45));
    const scale = 1 / (1 + Math.SQRT2 * k + k * k);
    const gain = pass === 'low' ? k * k * scale : scale;
    this.b = [gain, pass === 'low' ? 2 * gain : -2 * gain, gain];
    this.a = [2 * (k * k - 1) * scale, (1 - Math.SQRT2 * k + k * k) * scale];
    this.offset = pass === 'low' ? 0 : NaN;
    this.z = [0, 0];
  }

  /** @param {number} sample */
  next(sample) {
    if (Number.isNaN(this.offset)) {
      this.offset = sample;
    }

    const { a, b, z } = this;
    const x = sample - this.offset;
    const y = b[0] * x + z[0];
    z[0] = b[1] * x - a[0] * y + z[1];
    z[1] = b[2] * x - a[1] * y;
    return y;
  }
}

export class Signal {
  /** @param {Messages['start']} start */
  constructor({ rate, channels }) {
    this.step = Math.ceil(rate / HIGHEST_RATE);
    this.rate = rate / this.step;
    this.length = Math.round(SECONDS * this.rate);
    this.next = NaN;
    this.channels = channels.map((name) => ({
      name,
      sum: 0,
      filters: [new Biquad('high', 1, this.rate), new Biquad('low', 40, this.rate), new Biquad('low', 40, this.rate)],
      /** Above 1 Hz, so that mains hum shows in the spectrum. NaN marks a gap. */
      wide: new Array(this.length).fill(NaN),
      /** From 1 to 40 Hz, for the traces. */
      smooth: new Array(this.length).fill(NaN),
    }));
  }

  /** @param {Messages['samples']} samples */
  add({ index, data }) {
    const missing = Math.min(this.length, Math.ceil((index - this.next) / this.step));
    this.next = index + data.length;
    this.channels.forEach((channel, c) => {
      const {
        wide,
        smooth,
        filters: [high, low, lower],
      } = channel;
      for (let n = 0; n < missing; n++) {
        wide.push(NaN);
        smooth.push(NaN);
      }

      data.forEach((frame, n) => {
        channel.sum += frame[c] ?? 0;
        if ((index + n + 1) % this.step === 0) {
          const value = high.next(channel.sum / this.step);
          channel.sum = 0;
          wide.push(value);
          smooth.push(lower.next(low.next(value)));
        }
      });
      wide.splice(0, wide.length - this.length);
      smooth.splice(0, smooth.length - this.length);
    });
  }
}
