// @ts-check
// A board on the whole screen: selection after selection, until a key or a touch stops it.
import { request } from '../link/api.js';
import { isSynchronised } from '../link/clock.js';
import { device, latest, next, on, watch, when } from '../link/feed.js';
import { acceptsFlicker, directGaze, stopOnAnyInput } from '../session/flicker.js';
import { Frames } from '../session/frames.js';
import { boardFrame } from '../session/scenes.js';
import { takeScreen } from '../session/session.js';
import { Targets } from '../session/targets.js';
import { openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { button, checkbox, checkField, field, hint, notice, reason, row, sayOrigin, select as choice } from '../ui/parts.js';
import { inLanguage, say, translate } from '../ui/words.js';
import { Conversation } from './conversation.js';
import { Drill } from './drill.js';
import { select } from './selector.js';

const PACES = [0.5, 1, 1.5, 2, 3, 5];

/** The seconds between two selections, in which the wearer finds the next target. It belongs to them, so their browser keeps it. */
export const pace = {
  get: () => Number(localStorage.getItem('paceSeconds')) || 1,
  set: (/** @type {string} */ seconds) => localStorage.setItem('paceSeconds', seconds),
};

/**
 * What the next selection offers.
 * @typedef {object} Turn
 * @property {string[]} labels those that can be selected
 * @property {string} note
 * @property {string} [goal] the one that is cued
 * @property {Record<string, string>} [captions] texts in place of the targets' own
 * @property {number} [seconds] when to give up
 */

/** @typedef {import('./models.js').OpenBoard} OpenBoard */

/** Resolves when the board is closed. The device is left as it was found: live, or not.
 * @param {OpenBoard} board @param {(id: string) => Promise<OpenBoard>} [open] opens another; without it, this is practice */
export async function useBoard(board, open) {
  const flickers = device().origin !== 'replay' && board.layout.targets.some(({ hertz }) => hertz > 0);
  if (flickers && !(await acceptsFlicker())) {
    return;
  }

  const wasLive = device().model;
  const sitting = new Sitting(board, open);
  await sitting.conduct();
  if (device().model === sitting.activity.board.model.id && (device().model !== wasLive || device().muted)) {
    await (wasLive ? request('POST', 'device/run', { model: wasLive }) : request('POST', 'device/stop'));
  }
}

class Sitting {
  #stage = h('div', 'stage');
  #whole = h('div', { class: 'whole', ...inLanguage() }, this.#stage);
  #note = h('p', { role: 'status' });
  #closed = new AbortController();

  /** The model and the muting that the device was last asked for. */
  #asked = '';

  /** Why the last selection failed, and why the signal is bad. */
  #trouble = '';
  #badSignal = '';

  /** The target under the mouse, which the synthetic wearer looks at. @type {string | undefined} */
  #pointed;

  /** @param {OpenBoard} board @param {(id: string) => Promise<OpenBoard>} [open] */
  constructor(board, open) {
    this.activity = open ? new Conversation(board, open, (trouble) => fill(this.#note, trouble)) : new Drill(board);
    this.dialog = openDialog(translate(board.title), 'session', this.#whole);
    this.dialog.addEventListener('close', () => this.#closed.abort());
  }

  async conduct() {
    while (!this.#closed.signal.aborted) {
      const release = takeScreen(this.#whole);
      const why = await this.#run().catch(reason);
      release();
      await this.#askToGoOn(why);
    }
  }

  /** Rejects with the reason why it stopped. @returns {Promise<never>} */
  async #run() {
    const stopped = new AbortController();
    const signal = AbortSignal.any([this.#closed.signal, stopped.signal]);
    const stop = (/** @type {string} */ why) => stopped.abort(new Error(why));
    const frames = new Frames(signal);
    stopOnAnyInput(stop, signal);
    document.addEventListener('visibilitychange', () => stop(say('ended.hidden')), { signal });
    this.#asked = '';
    try {
      for (;;) {
        const { board } = this.activity;
        const targets = this.#draw(board, signal);
        await frames.measure();
        while (this.activity.board === board) {
          await this.#takeTurn(targets, frames, signal);
        }
      }
    } finally {
      stopped.abort();
    }
  }

  /** @param {OpenBoard} board @param {AbortSignal} signal */
  #draw({ layout }, signal) {
    const targets = new Targets(layout, signal);
    for (const { element, target } of targets.lamps) {
      element.onpointermove = () => (this.#pointed = target.label);
      element.onpointerleave = () => (this.#pointed = undefined);
    }

    const frame = boardFrame(this.activity.element, targets, [sayOrigin(device().origin), this.#note]);
    this.#stage.replaceChildren(h('div', 'view board', frame));
    return targets;
  }

  /** A lost link or a restart of the device costs one turn, and not the sitting.
   * @param {Targets} targets @param {Frames} frames @param {AbortSignal} stop */
  async #takeTurn(targets, frames, stop) {
    const { labels, goal, captions = {}, seconds, note } = this.activity.turn();
    const isPointed = device().origin === 'synthetic' && !goal;
    const tell = () => fill(this.#note, this.#badSignal || this.#trouble || note || (isPointed ? say('board.point') : say('board.look')));
    const lamps = targets.lamps.filter(({ target }) => labels.includes(target.label));
    targets.caption(captions);
    targets.mark('goal', goal);
    targets.mark('asleep', ...targets.lamps.filter((lamp) => !lamps.includes(lamp)).map(({ target }) => target.label));
    await this.#connect(stop);
    tell();

    const lost = new AbortController();
    const signal = AbortSignal.any([stop, lost.signal]);
    on('connection', () => lost.abort(), signal);
    on('device', ({ streaming }) => streaming || lost.abort(), signal);
    try {
      if (device().origin !== 'replay') {
        await frames.show(performance.now() + 1000 * pace.get(), () => targets.mark('chosen'));
      }

      const began = performance.now();
      const onSignal = (/** @type {string} */ trouble) => {
        this.#badSignal = trouble;
        tell();
      };
      const offer = { lamps, seconds, gaze: () => goal ?? this.#pointed, onSignal };
      const { label, trouble = '' } = await select(this.activity.board.model, offer, frames, signal);
      this.#trouble = trouble;
      this.#badSignal = trouble ? '' : this.#badSignal;
      this.#pointed = label ? undefined : this.#pointed;
      targets.mark('chosen', label);
      if (!trouble) {
        await this.activity.take(label, (performance.now() - began) / 1000);
      }
    } catch (error) {
      if (stop.aborted || !lost.signal.aborted) {
        throw error;
      }
    } finally {
      lost.abort();
    }
  }

  /** Waits until the device streams with the board's model. Rejects if it has been put to another use. @param {AbortSignal} stop */
  async #connect(stop) {
    const wanted = { model: this.activity.board.model.id, muted: this.activity.isMuted };
    const isOurs = (/** @type {Device} */ { model, muted }) => model === wanted.model && muted === wanted.muted;
    const waited = new AbortController();
    const signal = AbortSignal.any([stop, waited.signal]);
    const isNew = this.#asked !== JSON.stringify(wanted);
    this.#asked = JSON.stringify(wanted);
    try {
      if (!isOurs(device()) || !device().streaming || !latest.connection?.open) {
        watch('device', ({ problem }) => fill(this.#note, problem ?? say('board.waiting')), signal);
      }

      if (isNew && !isOurs(device())) {
        await Promise.all([next('device', (state) => isOurs(state) || state.problem, signal), request('POST', 'device/run', wanted)]);
      }

      await when('connection', ({ open }) => open, signal);
      await when('pong', isSynchronised, signal);
      const state = await when('device', (now) => now.streaming || !isOurs(now), signal);
      if (!isOurs(state)) {
        throw new Error(state.problem ?? say('ended.device'));
      }

      // Left to itself, the synthetic wearer looks at each target in turn.
      directGaze('rest', pace.get());
    } finally {
      waited.abort();
    }
  }

  /** For whoever stopped it, and so has hands. @param {string} why @returns {Promise<void>} */
  #askToGoOn(why) {
    const { activity } = this;
    const paces = choice(
      PACES.map((number) => [String(number), say('unit.seconds', { number })]),
      String(pace.get()),
    );
    paces.onchange = () => pace.set(paces.value);
    fill(this.#note);
    return new Promise((resolve) => {
      const goOn = button(say('board.go-on'), resolve, { class: 'primary' });
      const close = button(say('close'), () => this.dialog.close());
      const content = activity instanceof Conversation ? this.#textControls(activity) : activity.figures();
      const title = h('h2', null, translate(activity.board.title), ' ', sayOrigin(device().origin));
      this.#stage.replaceChildren(
        h('div', 'panel', title, notice('idle', why), content, field(say('board.pace'), paces), row(goOn, close)),
      );
      goOn.focus();
      this.#closed.signal.addEventListener('abort', () => resolve());
      if (this.#closed.signal.aborted) {
        resolve();
      }
    });
  }

  /** @param {Conversation} conversation */
  #textControls(conversation) {
    /** @param {string} name @param {BoardTarget['does']} does */
    const control = (name, does) =>
      button(name, async () => {
        conversation.news = '';
        await conversation.perform({ does, text: '', value: null });
        fill(this.#note, conversation.news);
      });
    const keep = checkbox({ checked: conversation.transcript.isKept });
    keep.onchange = () => (conversation.transcript.isKept = keep.checked);
    return [
      conversation.element,
      row(
        control(say('board.speak'), 'speak'),
        control(say('board.copy'), 'copy'),
        control(say('board.undo'), 'undo'),
        control(say('board.clear'), 'clear'),
        this.#note,
      ),
      h('div', null, checkField(say('board.keep'), keep), hint(say('board.private'))),
    ];
  }
}
