// @ts-check
// The full-screen guide through a protocol: instructions, practice, each run, and how it went.
import { request } from '../link/api.js';
import { protocolOf } from '../link/catalogue.js';
import { latest, on, watch } from '../link/feed.js';
import { openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { contactProblem } from '../ui/faults.js';
import { dotted } from '../ui/format.js';
import { batteryRule, button, figures, hint, notice, reason, row, sayOrigin, state } from '../ui/parts.js';
import { inLanguage, say, sayDuration, translate } from '../ui/words.js';
import { taskFigures, timingNote } from './figures.js';
import { acceptsFlicker, flickers } from './flicker.js';
import { practise } from './practice.js';
import { hasTones } from './presenter.js';
import { recordRun } from './run.js';
import { enableTones, testTones } from './tones.js';

/** @typedef {{ title: string, content: Child, flawed?: Recording }} Panel */

/**
 * A screening is one recording of all the runs; a calibration records each on its own, so that one can be held out.
 * @param {Protocol} protocol @param {RecordRequest} wanted
 * @param {{ runs?: number, endings?: string[] }} [options] `endings` are the buttons after the last run; with none, the guide just closes
 * @returns {Promise<{ recording: Recording, ending: string } | undefined>} the last recording, if the session went to its end
 */
export async function guide(protocol, wanted, { runs = protocol.runs, endings = [] } = {}) {
  if (flickers(protocol) && !(await acceptsFlicker())) {
    return undefined;
  }

  const session = new Session(protocol, wanted, runs);
  try {
    return await session.conduct(endings);
  } finally {
    session.dialog.close();
  }
}

class Session {
  #closed = new AbortController();
  #running = new AbortController();
  #stage = h('div', 'stage');
  #stopButton = button(say('stop'), () => this.#stop(), { class: 'stop', hidden: true });
  #alarm = h('div', { class: 'alarm', role: 'alert' });
  #whole = h('div', { class: 'whole', ...inLanguage() }, this.#stage, this.#alarm, this.#stopButton);
  #done = 0;

  /** The last run that was completed. @type {Recording | undefined} */
  #last;

  /** @param {Protocol} protocol @param {RecordRequest} wanted @param {number} runs */
  constructor(protocol, wanted, runs) {
    this.protocol = protocol;
    this.wanted = wanted;
    this.runs = runs;
    this.dialog = openDialog(translate(protocol.title), 'session', this.#whole);
    this.dialog.addEventListener('close', () => {
      this.#stop();
      this.#closed.abort();
    });
  }

  /** @param {string[]} endings */
  async conduct(endings) {
    let panel = this.#welcome();
    while (!this.#closed.signal.aborted) {
      if (panel.flawed) {
        panel = await this.#settle(panel, panel.flawed);
      } else if (this.#last && this.#done === this.runs) {
        const ending = endings.length > 0 ? await this.#ask(panel, endings) : 'done';
        return ending ? { recording: this.#last, ending } : undefined;
      } else {
        const start = this.runs > 1 ? say('session.start-run', { run: this.#done + 1, runs: this.runs }) : say('session.start');
        const content = [panel.content, contactCheck(this.#closed.signal)];
        const choice = await this.#ask({ ...panel, content }, this.#done === 0 ? [start, say('session.practise')] : [start]);
        if (choice) {
          panel = await this.#onStage((stop) => (choice === start ? this.#record(stop) : this.#practise(stop)));
        }
      }
    }

    return undefined;
  }

  #stop() {
    this.#running.abort(new Error(say('ended.stopped')));
  }

  /** @param {Child} [news] @returns {Panel} */
  #welcome(news) {
    const { instructions, kind } = this.protocol;
    const content = [
      news,
      h('p', 'instructions', translate(instructions)),
      kind === 'n-back' && h('p', null, say('session.answer-keys')),
      flickers(this.protocol) && h('p', null, say('session.stop-flicker')),
      hasTones(this.protocol) && row(button(say('session.test-tone'), testTones)),
      batteryRule(),
    ];
    return { title: say('session.welcome'), content };
  }

  /** Resolves with the button that was pressed, or with nothing for any way of leaving.
   * @param {Panel} panel @param {string[]} actions @returns {Promise<string | undefined>} */
  #ask({ title, content }, actions) {
    return new Promise((resolve) => {
      const buttons = actions.map((action, index) => button(action, () => resolve(action), index === 0 ? { class: 'primary' } : {}));
      const who = dotted(translate(this.protocol.title), this.wanted.participant.toUpperCase());
      const about = hint(who, ' ', sayOrigin(latest.device?.origin));
      const close = button(say('close'), () => this.dialog.close());
      this.#stage.replaceChildren(h('div', 'panel', about, h('h2', null, title), content, row(buttons, close)));
      buttons[0].focus();
      this.#closed.signal.addEventListener('abort', () => resolve(undefined));
    });
  }

  /** @param {(stop: AbortSignal) => Promise<Panel>} show */
  async #onStage(show) {
    this.#running = new AbortController();
    this.#stopButton.hidden = false;
    this.#stage.replaceChildren(h('div', 'view', h('p', 'above', say('session.starting'))));
    const release = takeScreen(this.#whole);
    watchContact(this.#alarm, this.#running.signal);
    try {
      return await show(this.#running.signal);
    } finally {
      this.#running.abort();
      this.#stopButton.hidden = true;
      release();
    }
  }

  /** @param {AbortSignal} stop */
  async #practise(stop) {
    const news = await practise(this.wanted, this.#stage, stop).catch(reason);
    return this.#welcome(notice('idle', news));
  }

  /** @param {AbortSignal} stop @returns {Promise<Panel>} */
  async #record(stop) {
    const outcome = await recordRun(this.wanted, this.#stage, stop).catch((error) => ({ recording: undefined, trouble: reason(error) }));
    const { recording, trouble } = outcome;
    if (!recording) {
      return { title: say('session.not-started'), content: notice('bad', trouble) };
    }

    if (recording.completion !== 'complete') {
      const content = [notice('bad', `${trouble} ${say('session.kept')}`), problemNotices(recording)];
      return { title: say('session.cut-short'), content };
    }

    if (recording.problems.length > 0 && !this.wanted.model) {
      const title = say(recording.excluded ? 'session.left-out' : 'session.had-problem', { run: this.#done + 1 });
      return { title, content: [problemNotices(recording), summary(recording)], flawed: recording };
    }

    return this.#count(recording);
  }

  /** @param {Recording} recording @returns {Panel} */
  #count(recording) {
    this.#last = recording;
    this.#done++;
    return { title: say('session.saved', { run: this.#done, runs: this.runs }), content: summary(recording) };
  }

  /** Lets the operator redo a flawed run or keep it. @param {Panel} panel @param {Recording} recording @returns {Promise<Panel>} */
  async #settle(panel, recording) {
    const redo = say('session.redo');
    const choice = await this.#ask(panel, recording.excluded ? [redo, say('session.use-anyway')] : [say('session.keep'), redo]);
    try {
      if (choice) {
        await request('PATCH', `recordings/${recording.id}`, { excluded: choice === redo });
      }
    } catch (error) {
      return { ...panel, content: [notice('bad', reason(error)), problemNotices(recording)] };
    }

    return choice === redo ? { title: say('session.mend-and-redo'), content: problemNotices(recording) } : this.#count(recording);
  }
}

/** Sound, the whole screen, and no dimming, where the browser allows them. Returns what lets the screen dim again.
 * @param {HTMLElement} element */
export function takeScreen(element) {
  enableTones();
  element.requestFullscreen?.().catch(() => {});
  const lock = navigator.wakeLock?.request('screen').catch(() => null);
  return () => lock?.then((held) => held?.release());
}

/** Names an electrode that comes off during a run. One report alone is not worth distracting the participant for.
 * @param {HTMLElement} alarm @param {AbortSignal} signal */
function watchContact(alarm, signal) {
  let previous = '';
  signal.addEventListener('abort', () => fill(alarm));
  on(
    'quality',
    ({ channels }) => {
      const problem = contactProblem(channels);
      fill(alarm, problem && previous && notice('bad', `${problem} ${say('contact.mend-now')}`));
      previous = problem;
    },
    signal,
  );
}

/** @param {AbortSignal} signal */
function contactCheck(signal) {
  const line = h('p');
  watch(
    'quality',
    ({ channels }) => {
      const problem = contactProblem(channels);
      fill(line, problem ? state('bad', `${problem} ${say('contact.mend-first')}`) : state('good', say('contact.good')));
    },
    signal,
  );
  return line;
}

/** @param {Recording} recording */
const problemNotices = ({ problems, excluded }) =>
  problems.length > 0 && notice(excluded ? 'bad' : 'warn', problems.map(translate).join('\n'));

/** @param {Recording} recording */
function summary({ study, trials, seconds, lostSamples, performance, timing }) {
  const isRest = protocolOf(study)?.kind === 'rest';
  const length = sayDuration(seconds);
  return [
    figures([
      [say('session.length'), isRest ? length : say('session.trials-and-length', { trials, length })],
      [say('session.lost-samples'), lostSamples],
      ...(performance ? taskFigures(performance) : []),
    ]),
    timing && !isRest && hint(timingNote(timing)),
  ];
}
