// @ts-check
// The rows of an import: whose each file is, and what it does not state.
import { fill, h } from '../ui/dom.js';
import { count, dotted } from '../ui/format.js';
import { pagedList } from '../ui/pages.js';
import { button, checkbox, checkField, field, hint, notice, row, select, state, textInput } from '../ui/parts.js';

/** @type {[ImportField, string][]} */
const FIELDS = [
  ['participant', 'Person'],
  ['group', 'Group'],
  ['label', 'Label'],
  ['task', 'Task'],
];

/** What can be set for every file at once. @type {[ImportField, string][]} */
const SHARED = [...FIELDS, ['site', 'Site'], ['consent', 'Consent']];

/** The trainer's options, in words. One that is not here is asked for by its own name. @type {Record<string, string>} */
const OPTIONS = {
  rate: 'Sample rate, in Hz',
  'channel-names': 'Channel names, with commas',
  unit: 'Unit, such as uV',
  'adc-gain': 'ADS1299 gain',
  'marker-column': 'Column with the markers',
  'channels-in': 'Channels lie in',
  axes: 'Order of the array’s dimensions',
  variable: 'Array or sheet to read',
  'xdf-stream': 'Stream to read',
  'brainflow-board': 'BrainFlow board',
};

/** Those that a file can be read without, and may be read wrongly without. */
const OPTIONAL = ['rate', 'channel-names', 'unit', 'adc-gain', 'marker-column'];

/** The trainer's message, with the fields of this form for its flags. @param {string} text */
export const inFormsWords = (text) =>
  text.replace(/--([a-z-]+)/g, (flag, name) => (OPTIONS[name] ? `“${OPTIONS[name].split(',')[0]}”` : flag));

export function importRows() {
  /** @type {ImportRow[]} */
  let rows = [];
  let logs = /** @type {string[]} */ ([]);

  /** What was typed, by row, so that it outlasts the sending of more files. @type {Map<string, Partial<ImportRow>>} */
  const edits = new Map();
  const list = h('ul', 'list import-rows');
  const pages = pagedList(list, rowItem, '');
  const totals = h('div', { class: 'stack', role: 'status' });
  const needs = h('div', 'fields');
  const defaults = OPTIONAL.map((option) => ({ option, input: textInput({ placeholder: 'As in the file' }) }));
  const chosen = () => rows.filter(({ skipped }) => !skipped);

  /** @param {ImportRow} file @param {Partial<ImportRow>} change */
  function edit(file, change) {
    Object.assign(file, change);
    edits.set(file.key, { ...edits.get(file.key), ...change });
  }

  /** @param {ImportRow} file @param {string} option @param {string} value */
  const setOption = (file, option, value) => edit(file, { options: { ...file.options, [option]: value } });

  function render(fromStart = false) {
    // Emptied first, since a row that looks the same may stand for another.
    list.replaceChildren();
    needs.replaceChildren(...needFields(rows, setOption));
    pages.show(rows, fromStart);
    fill(totals, tally(chosen()));
  }

  /** @param {ImportRow} file */
  function rowItem(file) {
    const use = checkbox({ checked: !file.skipped });
    const readmit = checkbox({ checked: file.readmit });
    const log = select([['', file.hasEvents ? 'Its own' : 'None'], ...logs.map((name) => [name, name])], file.options['events-file']);
    use.onchange = () => edit(file, { skipped: !use.checked });
    readmit.onchange = () => edit(file, { readmit: readmit.checked });
    log.onchange = () => setOption(file, 'events-file', log.value);
    const inputs = FIELDS.map(([name, label]) => {
      const input = textInput({ value: file[name], 'aria-label': `${label} of ${file.file}` });
      input.oninput = () => edit(file, { [name]: input.value });
      return field(label, input);
    });
    return h(
      'li',
      null,
      h('div', null, checkField(file.file, use), hint(dotted(file.options.variable, file.age, file.sex, file.site, file.consent))),
      h('div', 'fields', inputs, logs.length > 0 && field('Events', log)),
      file.problem && h('p', null, state('bad', inFormsWords(file.problem))),
      file.wasErased && checkField('They have consented again, so import it', readmit),
    );
  }

  const column = select(SHARED);
  const value = textInput({});
  const editAll = (/** @type {(file: ImportRow) => Partial<ImportRow>} */ change) => () => {
    rows.forEach((file) => edit(file, change(file)));
    render();
  };
  const setAll = editAll(() => ({ [column.value]: value.value }));
  const namePeople = editAll(({ file, group, label }) => ({ participant: stemOf(file), group: group || label, label: '', task: '' }));
  const tools = h(
    'details',
    null,
    h('summary', null, 'Fill in every file at once'),
    h(
      'div',
      'stack',
      h('div', 'fields', field('Column', column), field('Value', value), row(button('Set for every file', setAll))),
      row(button('Take each file for one person', namePeople), hint('Its name becomes their code, and its label their group.')),
      h(
        'div',
        'fields',
        defaults.map(({ option, input }) => field(OPTIONS[option], input)),
      ),
    ),
  );
  const help = hint(
    'A group makes a cohort. A label says what the whole file is, such as relax or eyes-closed. Without one, its markers do.',
  );
  list.addEventListener('change', () => fill(totals, tally(chosen())));

  return {
    element: h('div', 'stack', totals, needs, tools, help, list, pages.footer),

    /** @param {ImportRow[]} found @param {string[]} others text files that may hold events */
    show(found, others) {
      logs = others;
      rows = found.map((file) => ({ ...file, ...edits.get(file.key), options: { ...file.options, ...edits.get(file.key)?.options } }));
      render(true);
    },

    /** The rows to send. */
    chosen() {
      const shared = Object.fromEntries(defaults.flatMap(({ option, input }) => (input.value ? [[option, input.value]] : [])));
      const nameless = chosen().find(({ participant }) => !participant.trim());
      if (nameless) {
        throw new Error(`Say whose recording ${nameless.file} is, or untick it.`);
      }

      return chosen().map((file) => ({ ...file, options: { ...shared, ...file.options } }));
    },

    /** Drops those that are in the library, and gives the number that are left. @param {ImportRow[]} tried */
    settle(tried) {
      const outcomes = new Map(tried.map((file) => [file.key, file]));
      rows = rows.filter(({ key }) => !outcomes.get(key)?.recording);
      for (const file of rows) {
        const { problem, wasErased, needs: more } = outcomes.get(file.key) ?? file;
        const known = file.needs.filter(({ option }) => !more.some((need) => need.option === option));
        Object.assign(file, { problem, wasErased, needs: [...known, ...more] });
      }

      render(true);
      return rows.length;
    },
  };
}

/** @param {string} path */
const stemOf = (path) => (path.split('/').at(-1) ?? '').split('.')[0].replace(/\s+/g, '-');

/** One field for all the files that lack the same thing.
 * @param {ImportRow[]} rows @param {(file: ImportRow, option: string, value: string) => void} setOption */
function needFields(rows, setOption) {
  const keyOf = (/** @type {ImportNeed} */ { option, choices }) => [option, ...choices].join('\n');
  const distinct = new Map(rows.flatMap(({ needs }) => needs.map((need) => [keyOf(need), need])));
  return [...distinct].map(([key, { option, choices }]) => {
    const files = rows.filter(({ needs }) => needs.some((need) => keyOf(need) === key));
    const input = choices.length > 0 ? select([['', 'Choose'], ...choices.map((choice) => [choice, choice])]) : textInput({});
    input.value = files[0].options[option] ?? '';
    input.oninput = () => files.forEach((file) => setOption(file, option, input.value));
    return field(`${OPTIONS[option] ?? option}, for ${files.length === 1 ? files[0].file : count(files.length, 'file')}`, input);
  });
}

/** @param {ImportRow[]} rows */
function tally(rows) {
  const peopleIn = (/** @type {ImportRow[]} */ files) => new Set(files.flatMap(({ participant }) => participant.toUpperCase() || [])).size;
  const groups = [...new Set(rows.flatMap(({ group }) => group || []))];
  const sizes = groups.map((name) => `${name}: ${peopleIn(rows.filter(({ group }) => group === name))}`);
  const bare = rows.filter((file) => !file.group && !file.label && !file.hasEvents && !file.options['events-file'] && !file.needs.length);
  const advice = 'Give a group or a label, or add a table of events and choose it. Otherwise it can only be viewed and screened.';
  const lacking = rows.filter(({ needs }) => needs.length > 0).length;
  return [
    h('strong', null, dotted(count(rows.length, 'file'), count(peopleIn(rows), 'person', 'people'), ...sizes)),
    bare.length > 0 && notice('warn', `No markers in ${bare.length === 1 ? bare[0].file : count(bare.length, 'file')}. ${advice}`),
    lacking > 0 && notice('warn', `${count(lacking, 'file')} cannot be read without what is asked here.`),
  ];
}
