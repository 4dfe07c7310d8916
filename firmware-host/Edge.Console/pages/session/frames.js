// @ts-check
// Changes the page on a chosen frame, and says when that frame went to the screen.

/** A frame is late if it comes more than so many intervals after the one before. */
export const LATE_INTERVALS = 1.5;

export class Frames {
  interval = 1000 / 60;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.signal = signal;
  }

  /** Finds the display's frame interval. A busy page skips frames, and some browsers round their times, so it averages the short ones. */
  async measure() {
    const times = /** @type {number[]} */ ([]);
    while (times.length < 25) {
      times.push(await this.#next());
    }

    const intervals = times.slice(1).map((time, n) => time - times[n]);
    const lowerQuartile = intervals.toSorted((a, b) => a - b)[intervals.length / 4];
    const single = intervals.filter((interval) => interval <= LATE_INTERVALS * lowerQuartile);
    this.interval = single.reduce((sum, interval) => sum + interval) / single.length;
  }

  /**
   * What is drawn during one frame is handed to the screen when the next begins, so the next frame's time is the onset.
   * @param {number} wanted the time to aim for, in the page's milliseconds
   * @param {(time: number) => void} draw is told the time of its frame
   */
  async show(wanted, draw) {
    let drawn;
    do {
      drawn = await this.#next();
    } while (drawn + 1.5 * this.interval < wanted);

    draw(drawn);
    const onset = await this.#next();
    return { onset, late: onset - drawn > LATE_INTERVALS * this.interval };
  }

  /** A hidden page gets no frames, so an abort must not wait for one. @returns {Promise<number>} */
  #next() {
    return new Promise((resolve, reject) => {
      this.signal.throwIfAborted();
      const abort = () => reject(this.signal.reason);
      this.signal.addEventListener('abort', abort);
      requestAnimationFrame((time) => {
        this.signal.removeEventListener('abort', abort);
        resolve(time);
      });
    });
  }
}
