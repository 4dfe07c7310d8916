// @ts-check
// Study: the roster, the results, and the study's export and import.
import { request, withQuery } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { watch } from '../link/feed.js';
import { openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { count, date, dotted } from '../ui/format.js';
import { matches, pagedList, searchInput } from '../ui/pages.js';
import {
  attempt,
  button,
  card,
  field,
  filePicker,
  heading,
  hint,
  link,
  notice,
  row,
  select,
  setChoices,
  state,
  textInput,
} from '../ui/parts.js';
import { addressOf, people } from '../ui/people.js';
import { resultsTable } from './results-table.js';

/** The status with which the server asks about codes that both the library and an archive use. */
const CODES_CLASH = 428;

/** @param {AbortSignal} signal */
export function study(signal) {
  const chosen = select([]);
  const search = searchInput('Code, group or note', () => render(true));
  const about = h('div', 'stack');
  const news = h('div', { role: 'status' });
  const list = h('ul', 'list');
  const roster = pagedList(list, personItem, 'Nobody.');
  const results = resultsTable();
  const exportLink = link('Export as BIDS', '#', { download: true });
  const csvLink = link('Download CSV', '#', { download: true });

  function render(fromStart = false, wanted = chosen.options.length > 1 ? chosen.value : sessionStorage.getItem('study')) {
    const { studies, recordings } = catalogue();
    const inUse = studies.filter(({ id }) => recordings.some((run) => run.study === id));
    const choices = inUse.map(({ id, title, created }) => [id, dotted(title, `since ${date(created)}`)]);
    setChoices(chosen, [...choices, ['', 'All studies']], wanted ?? inUse[0]?.id);

    const id = chosen.value;
    const everyone = people(id);
    const found = everyone.filter(({ code, group, note }) => matches(search, code, group, note));
    const codes = new Set(found.map(({ code }) => code));
    const sessions = recordings.filter((run) => (!id || run.study === id) && codes.has(run.participant));
    roster.show(found, fromStart);
    results.show(sessions, fromStart);
    fill(about, summary(everyone, id));
    exportLink.hidden = !id;
    exportLink.href = `/api/studies/${id}`;
    csvLink.href = `/api/${withQuery('results', { study: id })}`;
  }

  /** @param {File[]} files */
  async function importArchive([file]) {
    fill(news, notice('idle', 'Importing…'));
    const outcome = await upload(file).finally(() => fill(news));
    if (outcome) {
      const added = `Added ${count(outcome.recordings, 'recording')} and ${count(outcome.models, 'model')}.`;
      fill(news, notice('good', [added, outcome.known > 0 && ` ${outcome.known} were here already.`]));
      render(true, outcome.study);
    }
  }

  chosen.onchange = () => {
    sessionStorage.setItem('study', chosen.value);
    render(true);
  };
  watch('catalogue', () => render(), signal);
  const importer = filePicker('Import a study', { accept: '.zip' }, importArchive);
  return [
    heading('Study', 'One protocol as it was, its participants, and their sessions.', exportLink, importer),
    news,
    h('div', 'card', h('div', 'fields', field('Study', chosen), field('Search', search)), about),
    h('div', 'columns aside-first', card('Participants', null, list, roster.footer), card('Results', csvLink, results.element)),
  ];
}

/** @param {import('../ui/people.js').Person[]} everyone @param {string} id of the study; empty for all */
function summary(everyone, id) {
  const groups = [...new Set(everyone.flatMap(({ group }) => group ?? []))];
  const sizes = groups.map((name) => `${name}: ${everyone.filter(({ group }) => group === name).length}`);
  const mistyped = id && groups.length > 2;
  return [
    hint(dotted(count(everyone.length, 'participant'), ...sizes)),
    mistyped && notice('warn', 'A cohort has two groups. Open the participant whose group is mistyped, and correct it.'),
  ];
}

/** @param {import('../ui/people.js').Person} person */
function personItem(person) {
  const { code, group, note, runs } = person;
  const leftOut = runs.filter(({ excluded }) => excluded).length;
  const facts = dotted(group, count(runs.length, 'recording'));
  const details = [hint(facts), note && hint(note), leftOut > 0 && h('p', null, state('warn', `${count(leftOut, 'run')} left out`))];
  return h(
    'li',
    null,
    h('div', null, h('strong', null, code), details),
    link('Open', `#study/${encodeURIComponent(addressOf(person))}`, { 'aria-label': `Open ${code}` }),
  );
}

/** @param {File} file @returns {Promise<{ study: string, recordings: number, models: number, known: number } | undefined>} */
async function upload(file) {
  try {
    return await request('POST', 'studies', file);
  } catch (error) {
    if (!(error instanceof Error) || error.cause !== CODES_CLASH) {
      throw error;
    }

    const rule = await askAboutCodes(error.message);
    return rule && request('POST', withQuery('studies', rule), file);
  }
}

/** Two devices each start at P01, so a shared code is not proof of a shared person.
 * @param {string} message @returns {Promise<Record<string, string> | undefined>} */
function askAboutCodes(message) {
  return new Promise((resolve) => {
    const suffix = textInput({ value: 'B', required: true, maxlength: 8 });
    const answer = (/** @type {Record<string, string>} */ rule) => {
      resolve(rule);
      dialog.close();
    };
    const actions = row(
      h('button', 'primary', 'Keep them apart'),
      button('They are the same people', () => answer({ same: 'true' })),
      button('Cancel', () => dialog.close()),
    );
    const onsubmit = attempt(() => answer({ suffix: suffix.value }));
    const form = h('form', { class: 'stack', onsubmit }, field('Suffix for the archive’s codes', suffix), actions);
    const dialog = openDialog('Shared codes', 'card', h('h2', null, 'Are these the same people?'), h('p', null, message), form);
    dialog.addEventListener('close', () => resolve(undefined));
  });
}
