// @ts-check
// One participant: correct their code or group, add a note, exclude a run, or erase them.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { watch } from '../link/feed.js';
import { confirmed } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { pagedList } from '../ui/pages.js';
import { attempt, button, card, field, heading, hint, link, notice, row, select } from '../ui/parts.js';
import { findPerson, groupInput, participantInput, typed } from '../ui/people.js';
import { recordingItem } from './items.js';

/** @param {AbortSignal} signal @param {string} address one of their recordings, or their code */
export function participant(signal, address) {
  const code = catalogue().recordings.find(({ id }) => id === address)?.participant ?? address;
  const person = findPerson(code);
  const top = heading('Participant', person ? `${person.code}, and everything that is kept of them.` : '', link('Back', '#study'));
  if (!person) {
    return [top, notice('warn', 'There is no such participant. The code may have been corrected or erased.')];
  }

  const list = h('ul', 'list');
  const runs = pagedList(list, recordingItem, 'None.');
  watch('catalogue', () => runs.show(findPerson(code)?.runs ?? []), signal);
  const aside = h('div', 'stack', correctionCard(person), eraseCard(person.code));
  return [top, h('div', 'columns aside-first', aside, card('Recordings', null, list, runs.footer))];
}

/** @param {string} code */
const routeOf = (code) => `participants/${encodeURIComponent(code)}`;

/** @param {import('../ui/people.js').Person} person */
function correctionCard(person) {
  const code = participantInput();
  const group = groupInput();
  const note = h('input', { maxlength: 500, value: person.note });
  const studies = catalogue().studies.filter(({ id }) => person.runs.some((run) => run.study === id && !run.model));
  const titles = studies.map(({ id, title }) => [id, title]);
  const study = select(titles, person.runs.find((run) => run.group)?.study);
  code.value = person.code;
  group.input.value = person.group ?? '';
  const firstStudy = study.value;

  async function save() {
    const other = findPerson(typed(code));
    const merge = Boolean(other && other.code !== person.code);
    const consequence = `Their recordings become one person’s, under ${other?.code}. This cannot be undone.`;
    if (merge && !(await confirmed(`${other?.code} is in use. Is this the same person?`, consequence, 'Merge them', 'Cancel'))) {
      return;
    }

    const isRegrouped = typed(group.input) !== (person.group ?? '') || study.value !== firstStudy;
    await request('PATCH', routeOf(person.code), {
      note: note.value,
      ...(typed(code) !== person.code && { code: typed(code), merge }),
      ...(isRegrouped && { group: typed(group.input), study: study.value }),
    });
    location.hash = 'study';
  }

  const fields = [
    field('Participant code', code),
    studies.length > 0 && [field('Group', group.input), group.suggestions],
    studies.length > 1 && field('In the cohort of', study),
    field('Note', note),
  ];
  return h('form', { onsubmit: attempt(save) }, card('Details', null, fields, row(h('button', 'primary', 'Save'))));
}

/** @param {string} code */
function eraseCard(code) {
  async function erase() {
    const runs = findPerson(code)?.runs ?? [];
    const learntFromThem = (/** @type {Model} */ { source, recordings }) =>
      source?.participants.includes(code) || runs.some(({ id }) => recordings.includes(id));
    const models = catalogue().models.filter(learntFromThem);
    const consequence =
      `This deletes ${count(runs.length, 'recording')} with their results, the note, and ` +
      `${count(models.length, 'model')} that learnt from them. It cannot be undone, and does not reach copies that were downloaded.`;
    if (await confirmed(`Erase ${code}?`, consequence, 'Erase')) {
      await request('DELETE', routeOf(code));
      location.replace('#study');
    }
  }

  const about = hint('For someone who withdraws. Models that learnt from them go too, and can be trained again without them.');
  return card('Erase', null, about, row(button('Erase this person', erase)));
}
