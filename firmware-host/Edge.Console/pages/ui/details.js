// @ts-check
// The fields for what a study may record of a participant. All are optional.
import { catalogue } from '../link/catalogue.js';
import { h } from './dom.js';
import { field, numberInput, select } from './parts.js';

const SEXES = [
  ['', 'Not given'],
  ['female', 'Female'],
  ['male', 'Male'],
  ['other', 'Other'],
];

export function detailFields() {
  const { notes } = catalogue();
  const age = numberInput(0, 120, 0.1, '');
  age.step = 'any';
  const inputs = {
    age,
    sex: select(SEXES),
    site: h('input', { maxlength: 80, list: 'sites', autocomplete: 'off' }),
    consent: h('input', { maxlength: 80, list: 'consents', autocomplete: 'off', placeholder: 'How or when' }),
  };

  /** @param {string} id @param {(string | null)[]} values */
  const suggestions = (id, values) =>
    h(
      'datalist',
      { id },
      [...new Set(values)].map((value) => value && h('option', { value })),
    );

  const sites = notes.map(({ site }) => site);
  const element = h(
    'div',
    'fields pairs',
    field('Age', inputs.age),
    field('Sex', inputs.sex),
    field('Site', inputs.site),
    field('Consent', inputs.consent),
    suggestions('sites', sites),
    suggestions('consents', ['written', 'spoken', 'by guardian']),
  );
  return {
    element,
    inputs,

    /** Those that are filled in. */
    read: () => Object.fromEntries(Object.entries(inputs).flatMap(([name, { value }]) => (value ? [[name, value]] : []))),

    /** For the next participant, who is at the same site. */
    clear: () => [inputs.age, inputs.sex, inputs.consent].forEach((input) => (input.value = '')),
  };
}
