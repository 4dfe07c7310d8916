// @ts-check
// What every screen shows: what the device is doing, and anything that has gone wrong.
import { request } from '../link/api.js';
import { announce, latest, on } from '../link/feed.js';
import { fill, find } from '../ui/dom.js';
import { button, notice, originTag, state } from '../ui/parts.js';

const ACTIVITIES = { doctor: 'Self-test', impedance: 'Impedance', monitor: 'Ready', record: 'Recording', run: 'Live' };

export function followStatus() {
  on('connection', render);
  on('device', render);
  on('error', render);
  addEventListener('hashchange', () => announce('error', { error: '' }));
}

function render() {
  const { connection, device, error } = latest;
  const offline = !connection?.open;
  fill(find('#status'), originTag(device?.origin), offline || !device ? state('bad', 'Offline') : activity(device));
  fill(
    find('#alerts'),
    offline && notice('bad', 'No connection to the console, or it has too many pages open. Trying again; recordings are safe.'),
    !offline &&
      device?.problem &&
      notice(
        'bad',
        [device.problem, ' ', device.streaming ? 'The device is running again.' : 'Trying again…'],
        button('Dismiss', () => request('DELETE', 'device/problem')),
      ),
    error?.error &&
      notice(
        'bad',
        error.error,
        button('Dismiss', () => {}),
      ),
  );
}

/** @param {Device} device */
function activity({ activity: name, streaming, problem }) {
  const checking = name === 'doctor' || name === 'impedance';
  return streaming || checking
    ? state(checking ? 'idle' : 'good', ACTIVITIES[name])
    : problem
      ? state('bad', 'Stopped')
      : state('idle', 'Starting');
}
