// @ts-check
// A few trials to learn the task on. Nothing is recorded.
import { when } from '../link/feed.js';
import { say } from '../ui/words.js';
import { loadPictures, present } from './presenter.js';
import { fetchPlan } from './run.js';

const BRIEF_TRIALS = 8;
const HELD_TRIALS = 2;

/** Resolves with how it went, in words. @param {RecordRequest} wanted @param {HTMLElement} stage @param {AbortSignal} stop */
export async function practise(wanted, stage, stop) {
  const { protocol, trials, layout } = await fetchPlan(wanted, false);
  const isHeld = protocol.kind === 'tasks' || protocol.kind === 'flicker';
  const plan = { protocol, layout, trials: trials.slice(0, isHeld ? HELD_TRIALS : BRIEF_TRIALS) };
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
