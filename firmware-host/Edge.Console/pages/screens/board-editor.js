// @ts-check
// The form in which a board is edited. The server checks it before it is saved.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { Targets } from '../session/targets.js';
import { confirmed, openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { button, field, hint, notice, numberInput, numberOf, reason, row, select, textInput } from '../ui/parts.js';

/** Each action's name, and what its value is called if it has one. @type {Record<BoardTarget['does'], [string, string?]>} */
const ACTIONS = {
  say: ['Say', 'Words, if not its text'],
  type: ['Type', 'Letters, if not its text'],
  command: ['Send a command', 'Name, as in turn-left'],
  open: ['Open a board', 'Board'],
  undo: ['Undo'],
  speak: ['Speak the line'],
  copy: ['Copy the text'],
  clear: ['Clear the text'],
  pause: ['Pause and resume'],
  gap: ['Leave a gap'],
};

/** @type {{ key: 'runs' | 'rounds' | 'seconds' | 'restSeconds', label: string }[]} */
const CALIBRATION = [
  { key: 'runs', label: 'Runs' },
  { key: 'rounds', label: 'Trials of each target in a run' },
  { key: 'seconds', label: 'Flicker, in s' },
  { key: 'restSeconds', label: 'Time to find the target, in s' },
];

/** @param {BoardTarget['does']} does @param {string} text @returns {BoardTarget} */
const newTarget = (does, text = '') => ({ text, does, value: null });

/** A small picture of a board, which never flickers. @param {Pick<Board, 'targets' | 'columns'>} board @param {AbortSignal} signal */
export function boardPreview({ targets, columns }, signal) {
  const places = targets.map(({ text }, index) => ({ label: String(index), text, hertz: 0, degrees: 0, gaps: 0 }));
  const preview = new Targets({ targets: places, columns }, signal);
  preview.lamps.forEach(({ element }, index) => element.classList.toggle('gap', targets[index].does === 'gap'));
  return h('div', { class: 'preview', 'aria-hidden': 'true' }, preview.element);
}

/** @param {BoardListing} [listing] none for a new board */
export function editBoard(listing) {
  const { id = '', builtIn = false, board = null, error = null } = listing ?? {};
  const closed = new AbortController();
  const targets = structuredClone(board?.targets) ?? [newTarget('say'), newTarget('say'), newTarget('pause', 'Pause')];
  const title = h('input', { value: board?.title, dir: 'auto', oninput: () => (name.placeholder = freeName(title.value)) });
  const name = textInput({ value: id, maxlength: 40 });
  const summary = h('input', { value: board?.summary, dir: 'auto' });
  const columns = numberInput(1, 12, 1, 'To suit the screen');
  const numbers = CALIBRATION.map((option) => ({ ...option, input: numberInput(0, 60, 0.1, 'Default') }));
  const list = h('ol', 'board-rows');
  const preview = h('div', 'stack');
  const trouble = h('div', { role: 'alert' }, error && notice('bad', error));
  const inPlace = (/** @type {() => Promise<void>} */ action) => () =>
    action().catch((failure) => fill(trouble, notice('bad', reason(failure))));

  function showPreview() {
    const warning = !targets.some(({ does }) => does === 'pause') && hint('With no target that pauses, the wearer cannot rest by gaze.');
    preview.replaceChildren(h('div', 'stack', boardPreview({ targets, columns: numberOf(columns) }, closed.signal), warning));
  }

  /** @param {string} [focus] the id of the control to give it to */
  function showRows(focus = '') {
    list.replaceChildren(...targets.map((_, index) => targetRow(targets, index, showRows)));
    document.getElementById(focus)?.focus();
    showPreview();
  }

  async function save() {
    const file = name.value.trim() || freeName(title.value);
    const isTaken = file !== id && catalogue().boards.some((other) => other.id === file);
    if (!isTaken || (await confirmed(`Replace ${file}?`, 'A board of that name exists.', 'Replace'))) {
      const lengths = Object.fromEntries(numbers.map(({ key, input }) => [key, numberOf(input)]));
      const edited = { title: title.value.trim(), summary: summary.value.trim(), columns: numberOf(columns), ...lengths, targets };
      const withoutEmpty = (/** @type {string} */ _, /** @type {unknown} */ value) => value ?? undefined;
      await request('PUT', `boards/${encodeURIComponent(file)}`, JSON.stringify(edited, withoutEmpty, 2));
      dialog.close();
    }
  }

  async function remove() {
    const verb = builtIn ? 'Reset' : 'Delete';
    if (await confirmed(`${verb} ${id}?`, 'Your edits will be lost. Recordings and models are kept.', verb)) {
      await request('DELETE', `boards/${id}`);
      dialog.close();
    }
  }

  function add() {
    targets.push(newTarget('say'));
    showRows(`text-${targets.length - 1}`);
  }

  columns.value = String(board?.columns ?? '');
  numbers.forEach(({ key, input }) => (input.value = String(board?.[key] ?? '')));
  const lengthFields = numbers.map(({ label, input }) => field(label, input));
  const dialog = openDialog(
    'Edit board',
    'card wide',
    h('h2', null, listing ? 'Edit board' : 'New board'),
    h('div', 'fields pairs', field('Title', title), field('File name', name), field('Summary', summary), field('Columns', columns)),
    preview,
    hint('Up to 8 targets work with no recording. Edge chooses their flicker. A new file name makes a copy.'),
    list,
    row(button('Add a target', add)),
    h('details', null, h('summary', null, 'Calibration'), h('div', 'fields pairs', lengthFields)),
    h(
      'div',
      'stack dialog-foot',
      trouble,
      row(
        button('Save', inPlace(save), { class: 'primary' }),
        button('Cancel', () => dialog.close()),
        listing && button(builtIn ? 'Reset' : 'Delete', inPlace(remove)),
      ),
    ),
  );
  dialog.addEventListener('input', showPreview);
  dialog.addEventListener('close', () => closed.abort());
  showRows();
}

/** A file name from a title, which no board has yet. @param {string} title */
function freeName(title) {
  const stem = (title.toLowerCase().match(/[a-z0-9]+/g) ?? ['board']).join('-').slice(0, 34);
  let name = stem;
  for (let number = 2; catalogue().boards.some(({ id }) => id === name); number++) {
    name = `${stem}-${number}`;
  }

  return name;
}

/** The controls of one target, which change it in place.
 * @param {BoardTarget[]} targets @param {number} index @param {(focus: string) => void} redraw */
function targetRow(targets, index, redraw) {
  const target = targets[index];
  const [, valueName] = ACTIONS[target.does];
  const text = h('input', { value: target.text, placeholder: 'Text', dir: 'auto', disabled: target.does === 'gap' });
  const does = select(
    Object.entries(ACTIONS).map(([key, [name]]) => [key, name]),
    target.does,
  );
  const others = catalogue().boards.map(({ id, board }) => [id, board?.title ?? id]);
  const value =
    target.does === 'open'
      ? select([['', 'Choose a board'], ...others], target.value ?? '')
      : textInput({ value: target.value, placeholder: valueName, dir: 'auto', disabled: !valueName });
  text.oninput = () => (target.text = text.value);
  value.oninput = () => (target.value = value.value || null);
  does.onchange = () => {
    targets[index] = newTarget(/** @type {BoardTarget['does']} */ (does.value), target.text);
    redraw(does.id);
  };

  /** @param {string} key @param {number} by */
  function move(key, by) {
    const to = Math.max(0, Math.min(targets.length - 1, index + by));
    targets.splice(to, 0, ...targets.splice(index, 1));
    redraw(`${key}-${to}`);
  }

  function remove() {
    targets.splice(index, 1);
    redraw(`remove-${Math.min(index, targets.length - 1)}`);
  }

  const controls = {
    text,
    action: does,
    value,
    earlier: button('↑', () => move('earlier', -1)),
    later: button('↓', () => move('later', 1)),
    remove: button('✕', remove),
  };
  for (const [key, control] of Object.entries(controls)) {
    control.id = `${key}-${index}`;
    control.ariaLabel = `Target ${index + 1}: ${key}`;
  }

  return h('li', null, Object.values(controls));
}
