// @ts-check
// The WebSocket feed, which reconnects by itself, and the latest message of each type.
import { signIn } from './api.js';

const RETRY_MS = 1000;
const bus = new EventTarget();

/** @type {Partial<Messages>} */
export const latest = {};

/** @type {WebSocket | undefined} */
let socket;

export function connect() {
  socket = new WebSocket(`${location.origin.replace('http', 'ws')}/api/feed`);
  socket.onopen = () => announce('connection', { open: true });
  socket.onmessage = (event) => {
    const message = JSON.parse(event.data);
    announce(message.type, message);
  };
  socket.onclose = async () => {
    announce('connection', { open: false });
    if (await signIn(null)) {
      setTimeout(connect, RETRY_MS);
    } else {
      location.reload();
    }
  };
}

/** @param {object} message */
export function send(message) {
  if (socket?.readyState === WebSocket.OPEN) {
    socket.send(JSON.stringify(message));
  }
}

/** @template {keyof Messages} T @param {T} type @param {Messages[T]} message */
export function announce(type, message) {
  latest[type] = message;
  bus.dispatchEvent(new CustomEvent(type, { detail: message }));
}

/** Calls back with each new message of a type.
 * @template {keyof Messages} T @param {T} type @param {(message: Messages[T]) => void} handler @param {AbortSignal} [signal] */
export function on(type, handler, signal) {
  bus.addEventListener(type, (event) => handler(/** @type {CustomEvent} */ (event).detail), { signal });
}

/** The same, beginning with the latest one.
 * @template {keyof Messages} T @param {T} type @param {(message: Messages[T]) => void} handler @param {AbortSignal} [signal] */
export function watch(type, handler, signal) {
  on(type, handler, signal);
  const message = latest[type];
  if (message) {
    handler(message);
  }
}

/** The latest or next message that passes a test. Rejects if the signal is aborted first.
 * @template {keyof Messages} T @param {T} type @param {(message: Messages[T]) => unknown} [test] @param {AbortSignal} [signal]
 * @returns {Promise<Messages[T]>} */
export function when(type, test = () => true, signal) {
  const done = new AbortController();
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => reject(signal.reason), { signal: done.signal });
    watch(type, (message) => test(message) && resolve(message), done.signal);
  }).finally(() => done.abort());
}

/** The same, but never the latest one.
 * @template {keyof Messages} T @param {T} type @param {(message: Messages[T]) => unknown} test @param {AbortSignal} [signal] */
export function next(type, test, signal) {
  const before = latest[type];
  return when(type, (message) => message !== before && test(message), signal);
}

/** The device's state. Screens are built only once it is known. */
export const device = () => /** @type {Device} */ (latest.device);
