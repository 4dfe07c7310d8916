// @ts-check
// The card in which the wearer steers with a running model, and the card that makes a flicker model.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { latest, on, when } from '../link/feed.js';
import { acceptsFlicker, hertzOf } from '../session/flicker.js';
import { idleClass, steer } from '../session/steering.js';
import { fill, h } from '../ui/dom.js';
import { percent } from '../ui/format.js';
import { button, card, field, figures, hint, listOf, notice, reason, row, select, textInput } from '../ui/parts.js';

/** Above this share of late frames, the flicker is no longer at its frequencies. */
const MAX_LATE_SHARE = 0.1;

/** @param {Model} model @param {AbortSignal} signal */
export function steerCard(model, signal) {
  const flickers = model.classes.some(hertzOf);
  const targets = model.classes.filter((name) => name !== idleClass(model)).length;
  const stage = h('div', { class: 'stage inline tall', hidden: true });
  const score = h('div', 'stack');
  const warning = h('div', 'stack');
  const status = hint(
    flickers ? 'Look at the marked target to select it. Any key or touch stops the flicker.' : 'Roll the ball to the marked target.',
  );
  const start = button('Start steering', play, { class: 'primary' });
  const stop = button('Stop steering', () => playing.abort(new Error('Stopped.')), { hidden: true });
  let playing = new AbortController();

  /** @param {boolean} shown */
  function showStage(shown) {
    stage.hidden = !shown;
    start.hidden = shown;

    // A touch stops flicker before it could become a click.
    stop.hidden = !shown || flickers;
  }

  /** @param {import('../session/steering.js').Score} tally */
  function showScore({ right, wrong, missed, seconds, lateFrames, frames }) {
    const median = seconds.toSorted((a, b) => a - b)[Math.floor(seconds.length / 2)];
    /** @type {[string, Child][]} */
    const pairs = [
      ['Right', right],
      ['Wrong', wrong],
      ['Missed', missed],
      ['Median time', median === undefined ? '–' : `${median.toFixed(1)}\u00a0s`],
      ['Chance', percent(1 / targets)],
    ];
    const isBlurred = lateFrames > MAX_LATE_SHARE * frames;
    fill(score, figures(flickers ? [...pairs, ['Late frames', `${lateFrames} of ${frames}`]] : pairs));
    fill(warning, isBlurred && notice('warn', 'Many frames were late, which blurs the flicker. Close other tabs and programs.'));
  }

  async function play() {
    if (flickers && !(await acceptsFlicker())) {
      return;
    }

    playing = new AbortController();
    const ended = AbortSignal.any([signal, playing.signal]);
    const lock = navigator.wakeLock?.request('screen').catch(() => null);
    showStage(true);
    showScore({ right: 0, wrong: 0, missed: 0, seconds: [], lateFrames: 0, frames: 0 });
    stage.scrollIntoView({ block: 'center' });
    try {
      await when('device', ({ streaming }) => streaming, ended);
      await steer(model, stage, ended, showScore);
    } catch (error) {
      fill(status, reason(error));
    } finally {
      fill(stage);
      showStage(false);
      lock?.then((held) => held?.release());
    }
  }

  return card('Steer', row(start, stop), score, stage, warning, status);
}

/** @param {AbortSignal} signal @param {(model: string) => void} onMade */
export function flickerModelCard(signal, onMade) {
  const files = catalogue().protocols.flatMap(({ id, protocol }) => (protocol?.kind === 'flicker' ? [[id, protocol.title]] : []));
  const protocol = select(files);
  const electrodes = textInput();
  const progress = h('p', { class: 'hint', role: 'status' });

  /** The visual cortex lies under the occipital and parietal electrodes. */
  function suggest() {
    const all = latest.start?.channels ?? [];
    const back = all.filter((name) => /^(EEG\W*)?(O|PO|P)(\d|z)/i.test(name));
    electrodes.placeholder = (back.length > 0 ? back : all).join(', ');
  }

  async function make() {
    const channels = listOf(electrodes.value || electrodes.placeholder);
    const before = latest.job;
    await request('POST', 'job/flicker-model', { protocol: protocol.value, channels });
    fill(progress, 'Making it…');
    const { model, error } = await when('job', (job) => job !== before && job.state !== 'running');
    fill(progress, error);
    if (model) {
      await when('catalogue', ({ models }) => models.some(({ id }) => id === model));
      await request('POST', 'device/run', { model });
      onMade(model);
    }
  }

  suggest();
  on('start', suggest, signal);
  return card(
    'Flicker, with no calibration',
    null,
    hint('Select one of several flickering targets by looking at it. This needs no recording, only electrodes at the back of the head.'),
    h('div', 'fields', field('Targets', protocol), field('Electrodes', electrodes)),
    row(button('Make a flicker model', make), progress),
  );
}
