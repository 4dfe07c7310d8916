// @ts-check
// Records one run: the device writes the file while this page presents the trials.
import { request } from '../link/api.js';
import { device, latest, send, when } from '../link/feed.js';
import { reason } from '../ui/parts.js';
import { say } from '../ui/words.js';
import { loadPictures, present } from './presenter.js';

/** @param {RecordRequest} wanted @param {boolean} whole all the runs as one @returns {Promise<Plan>} */
export function fetchPlan({ protocol, study }, whole) {
  return request('GET', `${study ? `studies/${study}` : `protocols/${protocol}`}/plan?whole=${whole}`);
}

/**
 * Resolves once the recording is closed, with the reason if it was cut short. Rejects if it could not begin.
 * @param {RecordRequest} wanted @param {HTMLElement} stage @param {AbortSignal} stop
 * @returns {Promise<{ recording: Recording | undefined, trouble: string }>}
 */
export async function recordRun(wanted, stage, stop) {
  const plan = await fetchPlan(wanted, Boolean(wanted.model));
  const pictures = await loadPictures(plan);
  stop.throwIfAborted();

  const client = latest.hello?.client;
  const { id } = await request('POST', 'device/record', { ...wanted, client });
  const entry = () => latest.catalogue?.recordings.find((recording) => recording.id === id);
  const isClosed = () => entry()?.completion !== 'recording';
  let trouble = '';
  try {
    await started(id, client, stop);
    send({ type: 'finish', timing: await present(plan, pictures, stage, stop) });
  } catch (error) {
    trouble = reason(error);
    if (latest.hello?.client === client) {
      await request('POST', `device/stop?recording=${id}`).catch(() => {});
    }
  }

  // Offline, the server closes the recording by itself, and the person should hear of it now.
  const waited = new AbortController();
  await Promise.race([when('catalogue', isClosed, waited.signal), when('connection', ({ open }) => !open, waited.signal)]);
  waited.abort();
  return { recording: entry(), trouble: device().problem ?? (trouble || say('ended.connection')) };
}

/** Waits for the recording's first samples.
 * @param {string} id @param {string | undefined} client @param {AbortSignal} stop */
async function started(id, client, stop) {
  const lost = () => latest.hello?.client !== client;
  await when('device', (state) => state.recording === id || state.problem || lost(), stop);
  const state = await when('device', ({ recording, streaming }) => recording !== id || streaming, stop);
  if (state.recording !== id || lost()) {
    throw new Error(say('ended.not-recording'));
  }
}
