// @ts-check
// The choices that a model is trained with: its runs, its recipe, and how it decides.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { fill, h } from '../ui/dom.js';
import { date, dotted } from '../ui/format.js';
import { checkbox, checkField, field, hint, listOf, numberInput, numberOf, select, setChoices, textInput } from '../ui/parts.js';

const AUTOMATIC = ['', 'Automatic (recommended)'];

/** The trainer's numeric options, which its advice names by their flags. */
const NUMBERS = [
  { key: 'smooth', flag: '--smooth', label: 'Smooth over, in s', range: [0, 60, 0.5] },
  { key: 'average', flag: '--average', label: 'Trials to average', range: [1, 64, 1] },
  { key: 'threshold', flag: '--threshold', label: 'Answer only above this probability', range: [0, 1, 0.01] },
  { key: 'maxError', flag: '--max-error', label: 'Share of answers that may be wrong', range: [0.01, 0.99, 0.01] },
  { key: 'bestChannels', flag: '--best-channels', label: 'Use only the best N electrodes', range: [1, 64, 1] },
  { key: 'falsePerMinute', flag: '--false-per-minute', label: 'Issue commands, with this many false ones a minute', range: [0.1, 60, 0.1] },
];

/** @param {string} name */
const named = (name) => [name, name];

export function trainChoices() {
  const recipe = select([AUTOMATIC]);
  const aboutRecipe = hint();
  const runs = h('fieldset', 'stack runs');
  const classes = h('fieldset', 'stack');
  const split = select([
    ['', 'By day, if there are several'],
    ['run', 'By run'],
  ]);
  const spare = checkbox();
  const channels = textInput({ placeholder: 'All' });
  const idle = select([]);
  const positive = select([]);
  const condition = select([]);
  const conditionField = field('Condition', condition);
  const cohortChoices = h(
    'div',
    'stack',
    field('The group to screen for', positive),
    hint('Scores and sensitivity refer to this group. It is usually the patients.'),
    conditionField,
  );
  const numbers = NUMBERS.map((option) => {
    const [min, max, step] = option.range;
    return { ...option, input: numberInput(min, max, step, 'Default') };
  });
  const personal = h('div', 'stack', field('Hold out', split), classes, field('The class that is no command', idle));
  const more = h(
    'details',
    null,
    h('summary', null, 'More choices'),
    h(
      'div',
      'stack',
      checkField('Keep deciding if one electrode comes off', spare),
      field('Electrodes to use', channels),
      numbers.map(({ label, input }) => field(label, input)),
      personal,
    ),
  );

  /** @param {HTMLElement} parent */
  const ticked = (parent) => [...parent.querySelectorAll('input')].filter((box) => box.checked).map((box) => box.value);

  request('GET', 'recipes').then(
    (/** @type {{ name: string, description: string }[]} */ recipes) => {
      setChoices(recipe, [AUTOMATIC, ...recipes.filter(({ name }) => name !== 'auto').map(({ name }) => [name, name])]);
      recipe.onchange = () => fill(aboutRecipe, recipes.find(({ name }) => name === recipe.value)?.description);
    },
    (error) => fill(aboutRecipe, error.message),
  );

  return {
    element: h('div', 'stack', runs, cohortChoices, field('Recipe', recipe), aboutRecipe, more),

    /** A cohort's runs are too many to tick here, and are excluded under Study. @param {Dataset} dataset */
    show({ cohort, study, groups, conditions, included, excluded, classes: names }) {
      const own = cohort ? [] : catalogue().recordings.filter(({ id }) => included.includes(id) || excluded.includes(id));
      const runBox = (/** @type {Recording} */ run, /** @type {number} */ newer) =>
        checkField(
          dotted(run.fileName ?? `Run ${own.length - newer}`, run.label, !run.dateIsUnknown && date(run.created), ...run.problems),
          checkbox({ value: run.id, checked: !run.excluded }),
        );
      const classBox = (/** @type {string} */ name) => checkField(name, checkbox({ value: name, checked: true }));
      runs.hidden = cohort;
      personal.hidden = cohort;
      cohortChoices.hidden = !cohort;
      conditionField.hidden = conditions.length === 0;

      // No name says which group is the ill one, so the researcher does; and need not again for the same study.
      const earlier = catalogue().models.find((model) => model.study === study)?.choices;
      positive.required = cohort;
      setChoices(positive, [['', 'Choose'], ...Object.keys(groups).sort().map(named)], positive.value || (earlier?.positive ?? ''));
      setChoices(condition, [['', names.includes('target') ? 'The targets' : 'All together'], ...conditions.map(named)]);
      fill(runs, h('legend', null, 'Runs to train on'), own.map(runBox));
      fill(classes, h('legend', null, 'Classes'), names.map(classBox));
      setChoices(idle, [['', 'Automatic'], ...names.map(named)]);
    },

    /** The fields of a request to train. @param {Dataset} dataset */
    read: ({ cohort }) => ({
      recipe: recipe.value,
      channels: listOf(channels.value),
      spareElectrodes: spare.checked ? 1 : null,
      ...Object.fromEntries(numbers.map(({ key, input }) => [key, numberOf(input)])),
      ...(cohort && { positive: positive.value, condition: condition.value || null }),
      ...(!cohort && { recordings: ticked(runs), classes: ticked(classes), split: split.value || null, idle: idle.value || null }),
    }),

    /** What following a piece of the trainer's advice would do here, if it is about one of these choices. @param {string} advice */
    follower(advice) {
      const [, flag, value] = /(--[a-z-]+)(?: (\d+(?:\.\d+)?))?/.exec(advice) ?? [];
      const number = numbers.find((option) => option.flag === flag);
      /** @param {HTMLElement | null} control @param {() => void} [change] */
      const reveal = (control, change) => () => {
        more.open = true;
        change?.();
        control?.focus();
      };
      if (number) {
        return reveal(number.input, () => (number.input.value = value ?? number.input.value));
      }

      if (flag === '--spare-electrodes') {
        return reveal(spare, () => (spare.checked = true));
      }

      return flag === '--class-subsets' ? reveal(classes.querySelector('input')) : undefined;
    },
  };
}
