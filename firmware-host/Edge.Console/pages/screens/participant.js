// @ts-check
// One participant: correct their code, group or details, add a note, exclude a run, or erase them.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { watch, when } from '../link/feed.js';
import { detailFields } from '../ui/details.js';
import { confirmed } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { pagedList } from '../ui/pages.js';
import { attempt, button, card, field, heading, hint, link, notice, row, select } from '../ui/parts.js';
import { findPerson, groupInput, learntFrom, participantInput, typed } from '../ui/people.js';
import { recordingItem } from './items.js';

/** The status with which the server refuses a write that did not see the latest one. */
const STALE = 412;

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
  const aside = h('div', 'stack', correctionCard(person, signal), eraseCard(person.code));
  return [top, h('div', 'columns aside-first', aside, card('Recordings', null, list, runs.footer))];
}

/** @param {string} code */
const routeOf = (code) => `participants/${encodeURIComponent(code)}`;

/** What is saved of a person, as the form's fields hold it. @param {string} code @returns {Record<string, string>} */
function savedValues(code) {
  const { group, note, details } = findPerson(code) ?? {};
  const values = { code, group, note, age: details?.age, sex: details?.sex, site: details?.site, consent: details?.consent };
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value ?? '')]));
}

/** Sends only what was changed here, and with the revision that it was changed from.
 * @param {import('../ui/people.js').Person} person @param {AbortSignal} signal */
function correctionCard(person, signal) {
  const code = participantInput();
  const group = groupInput();
  const details = detailFields();
  const note = h('input', { maxlength: 500 });
  const inputs = Object.entries({ code, group: group.input, note, ...details.inputs });
  const studies = catalogue().studies.filter(({ id }) => person.runs.some((run) => run.study === id && (run.group || !run.model)));
  const titles = studies.map(({ id, title }) => [id, title]);
  const study = select(titles, person.runs.find((run) => run.group)?.study);
  const firstStudy = study.value;
  const news = h('div', { role: 'alert' });
  let saved = savedValues(person.code);
  let revision = catalogue().revisions[person.code];
  inputs.forEach(([name, input]) => (input.value = saved[name]));

  /** Shows what was saved elsewhere, and keeps what was typed here. */
  async function catchUp() {
    await when('catalogue', ({ revisions }) => revisions[person.code] !== revision, signal);
    const now = savedValues(person.code);
    const changed = inputs.filter(([name]) => now[name] !== saved[name]);
    changed.filter(([name, input]) => input.value === saved[name]).forEach(([name, input]) => (input.value = now[name]));
    const changes = changed.map(([name]) => ` The ${name} is now ${now[name] ? `“${now[name]}”` : 'empty'}.`);
    fill(news, notice('warn', [`Nothing was saved: ${person.code} was changed elsewhere.`, changes, ' Check this form, and save again.']));
    saved = now;
    revision = catalogue().revisions[person.code];
  }

  async function save() {
    const other = findPerson(typed(code));
    const merge = Boolean(other && other.code !== person.code);
    const consequence = `Their recordings become one person’s, under ${other?.code}. This cannot be undone.`;
    if (merge && !(await confirmed(`${other?.code} is in use. Is this the same person?`, consequence, 'Merge them', 'Cancel'))) {
      return;
    }

    const changes = inputs.filter(([name, input]) => input.value !== saved[name]).map(([name, input]) => [name, typed(input)]);
    const moved = study.value !== firstStudy && { group: typed(group.input) };
    try {
      await request('PATCH', routeOf(person.code), { ...Object.fromEntries(changes), ...moved, study: study.value, merge, revision });
      location.hash = 'study';
    } catch (error) {
      if (!(error instanceof Error) || error.cause !== STALE) {
        throw error;
      }

      await catchUp();
    }
  }

  const fields = [
    field('Participant code', code),
    studies.length > 0 && [field('Group', group.input), group.suggestions],
    studies.length > 1 && field('In the cohort of', study),
    details.element,
    field('Note', note),
  ];
  return h('form', { onsubmit: attempt(save) }, card('Details', null, fields, news, row(h('button', 'primary', 'Save'))));
}

/** @param {string} code */
function eraseCard(code) {
  async function erase() {
    const runs = findPerson(code)?.runs ?? [];
    const models = catalogue().models.filter((model) => learntFrom(model, code));
    const consequence =
      `This deletes ${count(runs.length, 'recording')} with their results, the note, and ` +
      `${count(models.length, 'model')} that learnt from them. It cannot be undone. ` +
      'Another console erases them when it imports this one’s next export. Other copies are not reached.';
    if (await confirmed(`Erase ${code}?`, consequence, 'Erase')) {
      await request('DELETE', routeOf(code));
      location.replace('#study');
    }
  }

  const about = hint('For someone who withdraws. Models that learnt from them go too, and can be trained again without them.');
  return card('Erase', null, about, row(button('Erase this person', erase)));
}
