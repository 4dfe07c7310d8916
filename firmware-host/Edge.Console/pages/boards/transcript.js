// @ts-check
// What the wearer has typed and said. It is private: it lives in this page's memory, unless they ask this browser to keep it.

const KEPT = 'keptText';
const MAX_LENGTH = 20_000;
const MAX_STEPS = 200;

export class Transcript {
  text = localStorage.getItem(KEPT) ?? '';

  /** The text before each change. @type {string[]} */
  #steps = [];

  get isKept() {
    return localStorage.getItem(KEPT) !== null;
  }

  set isKept(wanted) {
    if (wanted) {
      localStorage.setItem(KEPT, this.text);
    } else {
      localStorage.removeItem(KEPT);
    }
  }

  /** The line that is being typed, or else the one before it. */
  get lastLine() {
    return this.text.trimEnd().split('\n').at(-1) ?? '';
  }

  /** @param {string} letters */
  type(letters) {
    this.#change(this.text + letters);
  }

  /** Ends the line that is being typed, and puts any phrase on a line of its own. */
  endLine(phrase = '') {
    const ended = this.text === '' || this.text.endsWith('\n') ? this.text : `${this.text}\n`;
    this.#change(phrase ? `${ended}${phrase}\n` : ended);
  }

  clear() {
    this.#change('');
  }

  /** Takes back the last change; of a text that was kept from another time, the last letter. */
  undo() {
    this.#set(this.#steps.pop() ?? [...this.text].slice(0, -1).join(''));
  }

  /** @param {string} text */
  #change(text) {
    if (text !== this.text) {
      this.#steps = [...this.#steps.slice(1 - MAX_STEPS), this.text];
      this.#set(text.slice(-MAX_LENGTH));
    }
  }

  /** @param {string} text */
  #set(text) {
    this.text = text;
    if (this.isKept) {
      localStorage.setItem(KEPT, text);
    }
  }
}
