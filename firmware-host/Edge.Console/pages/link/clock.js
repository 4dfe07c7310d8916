// @ts-check
// Maps the page's clock to the device's, by Cristian's method: the device read its clock at some moment during a round
// trip, so taking the middle is wrong by at most half the trip. The quickest recent trip is used.
import { on, send } from './feed.js';

const KEPT_TRIPS = 16;
const PING_MS = 500;

/** @type {{ offset: number, error: number }[]} in milliseconds */
let trips = [];

export function followClock() {
  const ping = () => send({ type: 'ping', sent: performance.now() });
  on('hello', () => {
    trips = [];
    ping();
  });
  on('pong', ({ sent, clock }) => {
    const now = performance.now();
    trips = [...trips.slice(1 - KEPT_TRIPS), { offset: clock * 1000 - (sent + now) / 2, error: (now - sent) / 2 }];
    if (!isSynchronised()) {
      ping();
    }
  });
  setInterval(ping, PING_MS);

  // A page's clock may stand still while its machine sleeps.
  document.addEventListener('visibilitychange', () => (trips = []));
}

export const isSynchronised = () => trips.length >= KEPT_TRIPS / 2;

/** A time of the page, in the device's seconds, and the most that it can be wrong by. @param {number} milliseconds */
export function onDeviceClock(milliseconds) {
  const best = trips.reduce((a, b) => (b.error < a.error ? b : a));
  return { at: (milliseconds + best.offset) / 1000, errorMs: best.error };
}
