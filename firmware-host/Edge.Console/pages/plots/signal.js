// @ts-check
// The last seconds of every channel, filtered for display.
import { DisplayFilter } from './filters.js';

export const SECONDS = 6;
const MAX_RATE = 500;

export class Signal {
  /** @param {Messages['start']} start */
  constructor({ rate, channels }) {
    this.step = Math.ceil(rate / MAX_RATE);
    this.rate = rate / this.step;
    this.length = Math.round(SECONDS * this.rate);
    this.nextIndex = NaN;
    this.channels = channels.map((name) => ({
      name,
      sum: 0,
      filter: new DisplayFilter(this.rate),
      /** Above 1 Hz, so that mains hum shows in the spectrum. NaN marks a gap. */
      wide: new Array(this.length).fill(NaN),
      /** From 1 to 40 Hz, for the traces. */
      smooth: new Array(this.length).fill(NaN),
    }));
  }

  /** @param {Messages['samples']} samples */
  add({ index, data }) {
    const missing = Math.min(this.length, Math.ceil((index - this.nextIndex) / this.step));
    this.nextIndex = index + data.length;
    this.channels.forEach((channel, c) => {
      const { wide, smooth, filter } = channel;
      for (let n = 0; n < missing; n++) {
        wide.push(NaN);
        smooth.push(NaN);
      }

      data.forEach((frame, n) => {
        channel.sum += frame[c] ?? 0;
        if ((index + n + 1) % this.step === 0) {
          const filtered = filter.next(channel.sum / this.step);
          channel.sum = 0;
          wide.push(filtered.wide);
          smooth.push(filtered.smooth);
        }
      });
      wide.splice(0, wide.length - this.length);
      smooth.splice(0, smooth.length - this.length);
    });
  }
}
