// @ts-check
// Imports another console's study, and asks whatever the server cannot decide.
import { questionOf, request, withQuery } from '../link/api.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { count, date, dotted } from '../ui/format.js';
import { attempt, button, checkField, field, notice, row, textInput } from '../ui/parts.js';

/** @typedef {Record<string, string>} PoolingAnswers */

/** Resolves with nothing if a question was cancelled.
 * @param {File} file @param {PoolingAnswers} [answers] @returns {Promise<PoolingOutcome | undefined>} */
export async function pool(file, answers = {}) {
  try {
    return await request('POST', withQuery('studies', answers), file);
  } catch (error) {
    /** @type {PoolingQuestion | undefined} */
    const question = questionOf(error);
    if (!question) {
      throw error;
    }

    const more = await (question.codes.length > 0 ? askAboutCodes(question.codes) : askAboutRecords(question));
    return more && pool(file, { ...answers, ...more });
  }
}

/** @param {PoolingOutcome} outcome */
export function describePooling({ recordings, models, known, withheld, erased, corrected }) {
  const sentences = [
    `Added ${count(recordings, 'recording')} and ${count(models, 'model')}.`,
    known > 0 && `${known} were here already.`,
    corrected > 0 && `Took ${count(corrected, 'correction')}.`,
    withheld > 0 && `Left out ${count(withheld, 'person', 'people')} who had been erased.`,
    erased > 0 && `Erased ${count(erased, 'person', 'people')}, as the other console had.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

/** @param {string} title @param {string} className @param {() => PoolingAnswers} read gives the answers when the form is sent
 * @param {(answer: (answers?: PoolingAnswers) => void) => Child} content @returns {Promise<PoolingAnswers | undefined>} */
function ask(title, className, read, content) {
  return new Promise((resolve) => {
    const answer = (/** @type {PoolingAnswers | undefined} */ answers) => {
      resolve(answers);
      dialog.close();
    };
    const form = h('form', { class: 'stack', onsubmit: attempt(() => answer(read())) }, content(answer));
    const dialog = openDialog(title, className, h('h2', null, title), form);
    dialog.addEventListener('close', () => resolve(undefined));
  });
}

/** Two devices each start at P01, so a shared code is not proof of a shared person. @param {string[]} codes */
function askAboutCodes(codes) {
  const suffix = textInput({ value: 'B', required: true, maxlength: 8 });
  const read = () => ({ suffix: suffix.value });
  return ask('Are these the same people?', 'card', read, (answer) => [
    h('p', null, `This library also uses the codes ${codes.join(', ')}.`),
    field('Suffix for the archive’s codes', suffix),
    row(
      h('button', 'primary', 'Keep them apart'),
      button('They are the same people', () => answer({ same: 'true' })),
      button('Cancel', () => answer()),
    ),
  ]);
}

/** @param {PoolingQuestion} question */
function askAboutRecords({ erasures, conflicts }) {
  const choices = conflicts.map(conflictChoice);
  const chooseAll = (/** @type {'here' | 'there'} */ side) => () => choices.forEach((choice) => (choice[side].checked = true));
  function read() {
    const taken = choices.filter(({ there }) => there.checked).map(({ there }) => there.name);
    return { ...(erasures.length > 0 && { erase: 'true' }), ...(conflicts.length > 0 && { take: taken.join(',') || 'none' }) };
  }

  const erasing =
    `The other console has erased ${erasures.join(', ')}. Importing erases them here too, ` +
    'with the models that learnt from them. It cannot be undone.';
  return ask('The two consoles differ', 'card wide', read, (answer) => [
    erasures.length > 0 && notice('warn', erasing),
    conflicts.length > 0 && h('p', null, 'Choose what is right. Nothing has been changed yet.'),
    conflicts.length > 1 && row(button('All as they are here', chooseAll('here')), button('All as in the archive', chooseAll('there'))),
    choices.map(({ element }) => element),
    row(
      h('button', erasures.length > 0 ? 'danger' : 'primary', erasures.length > 0 ? 'Erase and import' : 'Import'),
      button('Cancel', () => answer()),
    ),
  ]);
}

/** @param {Conflict} conflict */
function conflictChoice(conflict) {
  const radio = () => h('input', { type: 'radio', name: conflict.id, required: true });
  const [here, there] = [radio(), radio()];
  const element = h(
    'fieldset',
    'stack',
    h('legend', null, dotted(conflict.participant, conflict.field, conflict.recorded && `run of ${date(conflict.recorded)}`)),
    checkField(`Here: ${conflict.here || '(none)'}`, here),
    checkField(`In the archive: ${conflict.there || '(none)'}`, there),
  );
  return { element, here, there };
}
