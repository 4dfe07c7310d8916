// @ts-check
// Participants: who is in the library, and the fields that name one.
import { catalogue } from '../link/catalogue.js';
import { confirmed } from './dialog.js';
import { h } from './dom.js';
import { count, date, dotted } from './format.js';
import { textInput } from './parts.js';

/** @typedef {{ code: string, group: string | null, note: string, details?: PersonNote, runs: Recording[] }} Person */

/** A word in any script, as the server takes it. */
const WORD = String.raw`\s*[\p{L}\p{Nd}][\p{L}\p{M}\p{Nd}_\-\u200c\u200d]*\s*`;
const ORDER = new Intl.Collator(undefined, { numeric: true });

/** Everyone of whom anything is kept, in the order of their codes. @param {string} [study] only those with a run in this one */
export function people(study) {
  const { recordings, models, notes } = catalogue();
  /** @type {Map<string, Person>} */
  const byCode = new Map();
  const noteOf = new Map(notes.map((note) => [note.participant, note]));
  const add = (/** @type {string} */ code) => {
    const details = noteOf.get(code);
    const person = byCode.get(code) ?? { code, group: null, note: details?.text ?? '', details, runs: [] };
    byCode.set(code, person);
    return person;
  };
  for (const run of recordings.filter((recording) => !study || recording.study === study)) {
    const person = add(run.participant);
    person.runs.push(run);
    person.group ??= run.group;
  }

  if (!study) {
    [...noteOf.keys(), ...models.flatMap(({ source }) => source?.participants ?? [])].forEach(add);
  }

  return [...byCode.values()].sort((a, b) => ORDER.compare(a.code, b.code));
}

export function participantInput() {
  const title = 'Letters, digits and dashes, as in P01';
  return textInput({ required: true, maxlength: 32, pattern: WORD, title, placeholder: 'P01', autocapitalize: 'characters' });
}

/** The field for a group, and the list that suggests those in use. */
export function groupInput() {
  const known = new Set(['control', 'patient', ...catalogue().recordings.flatMap(({ group }) => group ?? [])]);
  const options = [...known].map((value) => h('option', { value }));
  return {
    input: textInput({ list: 'groups', maxlength: 40, pattern: WORD, title: 'One word, as in control', placeholder: 'None' }),
    suggestions: h('datalist', { id: 'groups' }, options),
  };
}

/** Keyboards differ in how they spell an accent, and one person must have one code. @param {{ value: string }} input */
export const typed = (input) => input.value.trim().normalize('NFC');

/** @param {string} code */
export const findPerson = (code) => people().find((person) => person.code.toUpperCase() === code.toUpperCase());

/** True if the code is new, or the operator says that it is the same person again. @param {string} code */
export async function mayUseCode(code) {
  const person = findPerson(code);
  if (!person) {
    return true;
  }

  const [latest] = person.runs;
  const facts = dotted(person.group, count(person.runs.length, 'recording'), latest && `last on ${date(latest.created)}`);
  return confirmed(
    `${person.code} is in use. Is this the same person?`,
    `${facts}. Someone new needs a new code.`,
    'Same person',
    'Change the code',
  );
}

/** The first free code that counts on from this one, as P08 from P07; empty if it ends in no number. @param {string} code */
export function nextCode(code) {
  const [, stem, digits] = /^(.*?)(\d{1,9})$/.exec(code.toUpperCase()) ?? [];
  if (!digits) {
    return '';
  }

  const taken = new Set(people().map((person) => person.code));
  const numbered = (/** @type {number} */ number) => stem + String(number).padStart(digits.length, '0');
  let number = Number(digits) + 1;
  while (taken.has(numbered(number))) {
    number++;
  }

  return numbered(number);
}

/** @param {Model} model @param {string} code */
export const learntFrom = ({ source, recordings }, code) =>
  source?.participants.includes(code) || catalogue().recordings.some((run) => run.participant === code && recordings.includes(run.id));

/** What names a person in the page's address. The browser's history outlives an erasure, so it is a recording's id where there is one.
 * @param {Person} person */
export const addressOf = ({ code, runs }) => runs.at(-1)?.id ?? code;
