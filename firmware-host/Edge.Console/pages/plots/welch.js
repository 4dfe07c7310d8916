// @ts-check
// Welch's power spectral density: the mean periodogram of half-overlapping Hann windows of one second.

/** Power in µV²/Hz at 1, 2, … `highest` Hz; null until there is one whole second without a gap.
 * @param {number[]} samples @param {number} rate @param {number} highest */
export function welch(samples, rate, highest) {
  const length = Math.round(rate);
  const hann = Array.from({ length }, (_, n) => Math.sin((Math.PI * n) / length) ** 2);
  const windows = /** @type {number[][]} */ ([]);
  for (let end = samples.length; end >= length; end -= length >> 1) {
    const piece = samples.slice(end - length, end);
    if (!piece.some(Number.isNaN)) {
      windows.push(piece.map((x, n) => x * hann[n]));
    }
  }

  // One-sided, and divided by the window's energy, which is 3/8 of its length.
  const scale = 2 / (rate * 0.375 * length * windows.length);
  return windows.length === 0
    ? null
    : Array.from({ length: highest }, (_, k) => scale * windows.reduce((sum, piece) => sum + goertzel(piece, (k + 1) / rate), 0));
}

/** The squared magnitude of one Fourier coefficient. @param {number[]} samples @param {number} cyclesPerSample */
function goertzel(samples, cyclesPerSample) {
  const c = 2 * Math.cos(2 * Math.PI * cyclesPerSample);
  let last = 0;
  let before = 0;
  for (const x of samples) {
    const next = x + c * last - before;
    before = last;
    last = next;
  }

  return last * last + before * before - c * last * before;
}
