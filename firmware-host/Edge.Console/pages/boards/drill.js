// @ts-check
// Practice on a board: each target is cued in turn, and the selections are scored. The decoder is never told the cue.
import { fill, h } from '../ui/dom.js';
import { percent } from '../ui/format.js';
import { figures } from '../ui/parts.js';
import { say, translate } from '../ui/words.js';

const MAX_SECONDS = 10;

export class Drill {
  element = h('p', 'task');
  isMuted = false;
  #score = { right: 0, wrong: 0, missed: 0 };

  /** Of each selection that was made. @type {number[]} */
  #seconds = [];

  /** What is left of this round. Each target comes once a round, so that always choosing one scores no better than chance.
   * @type {PlacedTarget[]} */
  #round = [];

  /** @param {import('./models.js').OpenBoard} board */
  constructor(board) {
    this.board = board;
  }

  /** @returns {import('./use.js').Turn} */
  turn() {
    const { targets } = this.board.layout;
    if (this.#round.length === 0) {
      targets.forEach((target, index) => this.#round.splice(Math.floor(Math.random() * (index + 1)), 0, target));
    }

    const [{ label, text, hertz }] = this.#round;
    const target = translate(text);
    fill(this.element, hertz > 0 ? say('board.look-at', { target }) : say('board.now', { target }));
    return { labels: targets.map((each) => each.label), goal: label, seconds: MAX_SECONDS, note: say('board.score', this.#score) };
  }

  /** @param {string | undefined} label @param {number} seconds how long it took */
  take(label, seconds) {
    const goal = this.#round.shift()?.label;
    if (label) {
      this.#score[label === goal ? 'right' : 'wrong']++;
      this.#seconds.push(seconds);
    } else {
      this.#score.missed++;
    }
  }

  figures() {
    const median = this.#seconds.toSorted((a, b) => a - b).at(Math.floor(this.#seconds.length / 2));
    return figures([
      [say('board.right'), this.#score.right],
      [say('board.wrong'), this.#score.wrong],
      [say('board.missed'), this.#score.missed],
      [say('board.median'), median === undefined ? '–' : say('unit.seconds', { number: median.toFixed(1) })],
      [say('board.chance'), percent(1 / this.board.layout.targets.length)],
    ]);
  }
}
