// @ts-check
// The full-screen guide through a protocol: instructions, each run, and how it went.
import { latest, watch } from '../link/feed.js';
import { openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { contact } from '../ui/faults.js';
import { answerFigures, count, dotted, duration, timingNote } from '../ui/format.js';
import { batteryRule, button, figures, hint, notice, originTag, reason, row, state } from '../ui/parts.js';
import { recordRun } from './run.js';
import { enableTones } from './tones.js';

/**
 * A screening is one recording of all the runs; a calibration records each on its own, so that one can be held out.
 * @param {Protocol} protocol @param {RecordRequest} wanted
 * @returns {Promise<Recording | undefined>} the last recording, if the session went to its end
 */
export async function guide(protocol, wanted) {
  const runs = wanted.model ? 1 : protocol.runs;
  const closed = new AbortController();
  const stage = h('div', 'stage');
  let running = new AbortController();
  const stop = () => running.abort(new Error('You stopped the run.'));
  const stopButton = button('Stop', stop, { class: 'stop', hidden: true });
  const whole = h('div', 'whole', stage, stopButton);
  const dialog = openDialog(protocol.title, 'session', whole);
  dialog.addEventListener('close', () => {
    stop();
    closed.abort();
  });

  /** Resolves true for the main button, false for any way of leaving.
   * @param {string} title @param {Child} content @param {string} action @returns {Promise<boolean>} */
  const ask = (title, content, action) =>
    new Promise((resolve) => {
      const go = button(action, () => resolve(true), { class: 'primary' });
      const about = hint(dotted(protocol.title, wanted.participant.toUpperCase()), ' ', originTag(latest.device?.origin));
      stage.replaceChildren(
        h(
          'div',
          'panel',
          about,
          h('h2', null, title),
          content,
          row(
            go,
            button('Close', () => dialog.close()),
          ),
        ),
      );
      go.focus();
      closed.signal.addEventListener('abort', () => resolve(false));
    });

  let [done, title] = [0, 'Before you start'];
  /** @type {Child} */
  let content = [h('p', 'instructions', protocol.instructions), answerKeys(protocol), contactCheck(closed.signal), batteryRule()];
  /** @type {Recording | undefined} */
  let recording;
  while (done < runs && !closed.signal.aborted && (await ask(title, content, runs > 1 ? `Start run ${done + 1} of ${runs}` : 'Start'))) {
    running = new AbortController();
    stopButton.hidden = false;
    stage.replaceChildren(h('div', 'view', h('p', 'above', 'Starting…')));
    const release = takeScreen(whole);
    const outcome = await recordRun(wanted, stage, running.signal).catch((error) => ({ recording: undefined, trouble: reason(error) }));
    release();
    stopButton.hidden = true;
    recording = outcome.recording;
    const complete = recording?.completion === 'complete';
    done += Number(complete);
    title = complete ? `Run ${done} of ${runs} is saved` : recording ? 'The run was cut short' : 'The run did not start';
    content = [
      !complete && notice('bad', [outcome.trouble, recording && ' What was recorded is in the library.']),
      recording && complete && summary(recording),
      done < runs && contactCheck(closed.signal),
    ];
  }

  const finished = done === runs && !closed.signal.aborted && (Boolean(wanted.model) || (await ask(title, content, 'Go to Train')));
  dialog.close();
  return finished ? recording : undefined;
}

/** Sound, the whole screen, and no dimming, where the browser allows them. Returns what lets the screen dim again.
 * @param {HTMLElement} element */
function takeScreen(element) {
  enableTones();
  element.requestFullscreen?.().catch(() => {});
  const lock = navigator.wakeLock?.request('screen').catch(() => null);
  return () => lock?.then((held) => held?.release());
}

/** @param {Protocol} protocol */
function answerKeys({ kind }) {
  return kind === 'n-back' && h('p', null, 'Press J or → for yes, and F or ← for no; or touch the buttons.');
}

/** @param {AbortSignal} signal */
function contactCheck(signal) {
  const line = h('p');
  watch(
    'quality',
    ({ channels }) => {
      const poor = channels.filter(({ faults }) => contact(faults).tone === 'bad' || faults.includes('mains')).map(({ name }) => name);
      fill(
        line,
        poor.length ? state('bad', `Poor contact at ${poor.join(', ')}. Fix it first.`) : state('good', 'Every electrode has contact.'),
      );
    },
    signal,
  );
  return line;
}

/** @param {Recording} recording */
function summary({ trials, seconds, lostSamples, performance, timing }) {
  return [
    figures([
      ['Recorded', dotted(count(trials, 'trial'), duration(seconds))],
      ['Lost samples', lostSamples],
      ...(performance ? answerFigures(performance) : []),
    ]),
    timing && hint(timingNote(timing)),
  ];
}
