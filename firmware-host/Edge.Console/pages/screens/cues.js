// @ts-check
// Ways to put a running model to the test: cue a class, or present the stimuli that it was trained on.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { device, on, send } from '../link/feed.js';
import { loadPictures, present } from '../session/presenter.js';
import { fill, h } from '../ui/dom.js';
import { percent } from '../ui/format.js';
import { button, card, field, hint, row, select } from '../ui/parts.js';

const CUE_SECONDS = 20;

/** @param {Model} model @param {AbortSignal} signal */
export function cueCard(model, signal) {
  return device().origin !== 'replay' && (model.eventLocked ? stimuli(model, signal) : cues(model));
}

/** @param {Model} model */
function cues({ classes }) {
  const purpose =
    device().origin === 'synthetic'
      ? `The synthetic wearer holds a cued state for ${CUE_SECONDS} seconds.`
      : 'Mark the moment that you begin a task, to see how soon the model follows.';
  const buttons = classes.map((label) => button(label, () => send({ type: 'marker', label, duration: CUE_SECONDS })));
  return h('section', 'card', h('div', 'card-top', h('div', null, h('h2', null, 'Cue'), hint(purpose)), row(buttons)));
}

/** @param {Model} model @param {AbortSignal} signal */
function stimuli({ source, classes, triggers }, signal) {
  const protocols = catalogue().protocols.flatMap(({ id, protocol }) =>
    protocol && !['tasks', 'rest', 'flicker', 'board'].includes(protocol.kind) ? [[id, protocol.title]] : [],
  );
  const chosen = select(protocols, source?.protocol);
  const stage = h('div', { class: 'stage inline', hidden: true });
  const score = hint(`This model decides after the markers ${triggers.join(', ')}. Nothing is recorded while stimuli are presented here.`);
  const stop = button('Stop presenting', () => running.abort(), { hidden: true });
  const start = button('Present stimuli', run, { class: 'primary' });
  let running = new AbortController();

  /** @param {boolean} shown */
  function showStage(shown) {
    stage.hidden = !shown;
    stop.hidden = !shown;
    start.hidden = shown;
  }

  async function run() {
    running = new AbortController();
    const ended = AbortSignal.any([signal, running.signal]);
    const plan = await request('GET', `protocols/${chosen.value}/plan`);
    const pictures = await loadPictures(plan);
    const tally = { decided: 0, answered: 0, right: 0 };
    on(
      'decision',
      ({ label, event }) => {
        if (classes.includes(event ?? '')) {
          tally.decided++;
          tally.answered += Number(label !== null);
          tally.right += Number(label === event);
          fill(
            score,
            `${tally.right} of ${tally.answered} answers match their stimulus. It answered ${percent(tally.answered / tally.decided)}.`,
          );
        }
      },
      ended,
    );
    showStage(true);
    stage.scrollIntoView({ block: 'center' });
    try {
      await present(plan, pictures, stage, ended);
    } catch (error) {
      if (!ended.aborted) {
        throw error;
      }
    } finally {
      running.abort();
      showStage(false);
    }
  }

  return card('Stimuli', row(field('Protocol', chosen), start, stop), stage, score);
}
