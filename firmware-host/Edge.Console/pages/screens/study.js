// @ts-check
// Study: the roster, the results, and the study's export and import.
import { withQuery } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { count, date, dotted } from '../ui/format.js';
import { matches, pagedList, searchInput } from '../ui/pages.js';
import { card, field, filePicker, heading, hint, link, notice, select, setChoices, state } from '../ui/parts.js';
import { addressOf, people } from '../ui/people.js';
import { describePooling, pool } from './pooling.js';
import { resultsTable } from './results-table.js';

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
    const outcome = await pool(file).finally(() => fill(news));
    if (outcome) {
      fill(news, notice('good', describePooling(outcome)));
      render(true, outcome.study);
    }
  }

  chosen.onchange = () => {
    sessionStorage.setItem('study', chosen.value);
    render(true);
  };
  watch('catalogue', () => render(), signal);
  const importers = [filePicker('Import a study', { accept: '.zip' }, importArchive), link('Import recordings', '#import')];
  return [
    heading('Study', 'One protocol as it was, its participants, and their sessions.', exportLink, importers),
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
    balanceTable(catalogue().balances[id] ?? []),
  ];
}

/** What else differs between the groups, while more people can still be enrolled. @param {Balance[]} balances */
function balanceTable(balances) {
  const groups = Object.keys(balances[0]?.groups ?? {}).sort();
  const titles = groups.map((group) => h('th', { scope: 'col' }, group));
  const known = balances.filter(({ groups: words }) => Object.values(words).some(Boolean));
  const rows = known.map(({ factor, groups: words }) => {
    const cells = groups.map((group) => h('td', null, words[group] || '–'));
    return h('tr', null, h('th', { scope: 'row' }, factor[0].toUpperCase() + factor.slice(1)), cells);
  });
  const head = h('thead', null, h('tr', null, h('th', { scope: 'col' }, 'By group'), titles));
  return [
    rows.length > 0 && h('table', 'balance', head, h('tbody', null, rows)),
    balances.map(({ warning }) => warning && notice('warn', warning)),
    groups.length > 0 &&
      !known.some(({ factor }) => factor === 'age') &&
      hint('Give each person’s age and sex to see whether the groups match.'),
  ];
}

/** @param {import('../ui/people.js').Person} person */
function personItem(person) {
  const { code, group, note, details: known, runs } = person;
  const leftOut = runs.filter(({ id }) => catalogue().leftOut[id]).length;
  const facts = dotted(group, known?.age, known?.sex, known?.site, count(runs.length, 'recording'));
  const details = [hint(facts), note && hint(note), leftOut > 0 && h('p', null, state('warn', `${count(leftOut, 'run')} left out`))];
  return h(
    'li',
    null,
    h('div', null, h('strong', null, code), details),
    link('Open', `#study/${encodeURIComponent(addressOf(person))}`, { 'aria-label': `Open ${code}` }),
  );
}
