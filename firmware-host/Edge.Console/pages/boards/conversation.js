// @ts-check
// Free use of a board: what each selection does, and pausing and resuming by gaze.
import { fill, h } from '../ui/dom.js';
import { reason } from '../ui/parts.js';
import { say, translate } from '../ui/words.js';
import { speak } from './speech.js';
import { Transcript } from './transcript.js';

/** Resuming takes a second target within this time, so that one false selection cannot wake the board. */
const CONFIRM_SECONDS = 8;

/** @typedef {import('./models.js').OpenBoard} OpenBoard */

export class Conversation {
  transcript = new Transcript();
  element = h('p', { class: 'transcript', role: 'log', dir: 'auto' });

  /** What the last selection did, if that does not show in the text. */
  news = '';
  #isPaused = false;
  #confirmBy = 0;

  /** @param {OpenBoard} board @param {(id: string) => Promise<OpenBoard>} open @param {(trouble: string) => void} onTrouble */
  constructor(board, open, onTrouble) {
    this.board = board;
    this.open = open;
    this.onTrouble = onTrouble;
  }

  /** The device sends commands by itself, so it must be told when the wearer rests. */
  get isMuted() {
    return this.#isPaused && [...this.board.actions.values()].some(({ does }) => does === 'command');
  }

  /** @returns {import('./use.js').Turn} */
  turn() {
    const labels = [...this.board.actions.keys()];
    const pause = labels.find((label) => this.board.actions.get(label)?.does === 'pause');
    const second = labels.find((label) => label !== pause);
    const secondsLeft = (this.#confirmBy - performance.now()) / 1000;
    this.show();
    if (!this.#isPaused || !pause || !second) {
      return { labels, note: this.news };
    }

    const [label, target] = secondsLeft > 0 ? [second, say('board.confirm')] : [pause, say('board.resume')];
    const seconds = secondsLeft > 0 ? secondsLeft : undefined;
    return { labels: [label], captions: { [label]: target }, seconds, note: say('board.paused', { target }) };
  }

  /** @param {string | undefined} label */
  async take(label) {
    const target = this.board.actions.get(label ?? '');
    if (!target) {
      return;
    }

    this.news = '';
    if (this.#isPaused) {
      this.#isPaused = target.does === 'pause';
      this.#confirmBy = this.#isPaused ? performance.now() + 1000 * CONFIRM_SECONDS : 0;
    } else {
      await this.perform(target);
    }
  }

  /** A failure is told, and ends nothing: the wearer has no hands to start again with. @param {BoardTarget} target */
  async perform({ does, text, value }) {
    const { transcript } = this;
    const words = translate(value || text);
    const aloud = (/** @type {string} */ line) => speak(line).catch((error) => this.#fail(error));
    const actions = {
      type: () => transcript.type(words),
      undo: () => transcript.undo(),
      clear: () => transcript.clear(),
      say: () => {
        transcript.endLine(words);
        aloud(words);
      },
      speak: () => {
        transcript.endLine();
        aloud(transcript.lastLine);
      },
      copy: async () => {
        await copy(transcript.text.trim(), this.element);
        this.news = say('board.copied');
      },
      command: () => (this.news = say('board.sent', { command: value ?? text })),
      open: async () => (this.board = await this.open(value ?? '')),
      pause: () => (this.#isPaused = true),
      gap: () => {},
    };
    try {
      await actions[does]();
    } catch (error) {
      this.#fail(error);
    }

    this.show();
  }

  show() {
    fill(this.element, h('span', null, this.transcript.text.replace(/\n$/, '')));
    this.element.classList.toggle('ended', this.transcript.text.endsWith('\n'));
    this.element.scrollTop = this.element.scrollHeight;
  }

  /** @param {unknown} error */
  #fail(error) {
    this.news = reason(error);
    this.onTrouble(this.news);
  }
}

/** A page that is not encrypted has no clipboard to write to, but may still copy what is selected.
 * @param {string} text @param {HTMLElement} element shows that text */
async function copy(text, element) {
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(text);
    return;
  }

  getSelection()?.selectAllChildren(element);
  if (!document.execCommand('copy')) {
    throw new Error(say('board.not-copied'));
  }
}
