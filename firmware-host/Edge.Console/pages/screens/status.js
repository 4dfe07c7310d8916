// @ts-check
// What every screen shows: what the device is doing, and anything that has gone wrong.
import { request } from '../link/api.js';
import { announce, latest, on } from '../link/feed.js';
import { fill, find, h } from '../ui/dom.js';
import { contactProblem } from '../ui/faults.js';
import { button, notice, originTag, state } from '../ui/parts.js';

const ACTIVITIES = { doctor: 'Self-test', impedance: 'Impedance', monitor: 'Ready', record: 'Recording', run: 'Live', parked: 'Parked' };

export function followStatus() {
  on('connection', render);
  on('catalogue', render);
  on('device', render);
  on('quality', render);
  on('error', render);
  addEventListener('hashchange', () => announce('error', { error: '' }));
}

/** Over loopback nothing leaves the machine, and browsers count that as secure. */
export function warnIfUnencrypted() {
  fill(find('#transport'), location.protocol === 'http:' && 'This connection is not encrypted (HTTP).');
  if (!isSecureContext && !sessionStorage.getItem('knowsOfHttp')) {
    const dismiss = button('Dismiss', () => {
      sessionStorage.setItem('knowsOfHttp', 'yes');
      warning.remove();
    });
    const text = [
      h('strong', null, 'Not encrypted. '),
      'Others on this network can read the EEG, and this screen may sleep during a run. Start the console with ',
      h('code', null, '--https self'),
      '.',
    ];
    const warning = h('div', { id: 'unencrypted' }, notice('warn', text, dismiss));
    find('#alerts').before(warning);
  }
}

function render() {
  const { connection, catalogue, error, quality } = latest;

  // What is said of the device needs the language, which comes with the catalogue.
  const device = catalogue && latest.device;
  const offline = !connection?.open;
  const isRecording = !offline && device?.activity === 'record' && device.streaming;
  const contact = isRecording && contactProblem(quality?.channels ?? []);
  fill(find('#status'), originTag(device?.origin), offline ? state('bad', 'Offline') : device && activity(device));
  fill(
    find('#alerts'),
    offline && notice('bad', 'No connection to the console, or it has too many pages open. Trying again; recordings are safe.'),
    !offline && device?.problem && deviceProblem(device),
    contact && notice('bad', `In the run that is being recorded: ${contact}`),
    // Pressing any button clears the last error.
    error?.error &&
      notice(
        'bad',
        error.error,
        button('Dismiss', () => {}),
      ),
  );
}

/** @param {Device} device */
function deviceProblem({ problem, streaming }) {
  const dismiss = button('Dismiss', () => request('DELETE', 'device/problem'));
  return notice('bad', [problem, ' ', streaming ? 'The device is running again.' : 'Trying again…'], dismiss);
}

/** @param {Device} device */
function activity({ activity: name, streaming, problem }) {
  if (name === 'doctor' || name === 'impedance') {
    return state('idle', ACTIVITIES[name]);
  }

  if (streaming) {
    return state('good', ACTIVITIES[name]);
  }

  return problem ? state('bad', 'Stopped') : state('idle', 'Starting');
}
