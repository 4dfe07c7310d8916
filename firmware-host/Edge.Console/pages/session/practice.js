// @ts-check
// A few trials to learn the task on. Nothing is recorded.
import { when } from '../link/feed.js';
import { say } from '../ui/words.js';
import { hasTones, loadPictures, present } from './presenter.js';
import { fetchPlan } from './run.js';

const BRIEF_TRIALS = 8;
const HELD_TRIALS = 2;

/** Of a resting condition: enough to hear both tones. */
const REST_SECONDS = 5;

/** Resolves with how it went, in words. @param {RecordRequest} wanted @param {HTMLElement} stage @param {AbortSignal} stop */
export async function practise(wanted, stage, stop) {
  const { protocol, trials, layout } = await fetchPlan(wanted, false);
  const isHeld = hasTones(protocol) || protocol.kind === 'flicker';
  const seconds = protocol.kind === 'rest' ? Math.min(protocol.seconds, REST_SECONDS) : protocol.seconds;
  const plan = { protocol: { ...protocol, seconds }, layout, trials: trials.slice(0, isHeld ? HELD_TRIALS : BRIEF_TRIALS) };
  let awaited = '';
  let right = 0;

  /** Only the first answer to a stimulus counts. @param {string} label */
  function score(label) {
    right += Number(label === awaited);
    awaited = { target: 'response-yes', nontarget: 'response-no' }[label] ?? '';
  }

  await when('device', ({ streaming }) => streaming, stop);
  await present(plan, await loadPictures(plan), stage, stop, score);
  const answers = protocol.kind === 'n-back' ? `${say('session.practice-score', { right, all: plan.trials.length })} ` : '';
  return answers + say('session.practice-over');
}
