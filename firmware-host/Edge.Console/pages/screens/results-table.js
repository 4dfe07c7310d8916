// @ts-check
// Screening results, one session a row.
import { h } from '../ui/dom.js';
import { count, date, percent } from '../ui/format.js';
import { pagedList } from '../ui/pages.js';
import { originTag, state } from '../ui/parts.js';

/** The columns, and whether a phone has room for each. @type {[string, boolean][]} */
const COLUMNS = [
  ['Participant', true],
  ['Recorded', false],
  ['Result', true],
  ['Score, interval', true],
  ['Hit rate', false],
  ['Reaction', false],
];

export function resultsTable() {
  const body = h('tbody');
  const pages = pagedList(body, resultRow, 'No results.');
  const titles = COLUMNS.map(([title, onPhone]) => h('th', { scope: 'col', class: !onPhone && 'wide-only' }, title));
  const table = h('table', 'results', h('thead', null, h('tr', null, titles)), body);
  return {
    element: h('div', 'stack', table, pages.footer),

    /** @param {Recording[]} recordings of which it shows the screening sessions */
    show(recordings, fromStart = false) {
      const sessions = recordings.filter(({ model, completion }) => model && completion !== 'recording');
      table.hidden = sessions.length === 0;
      pages.show(sessions, fromStart);
    },
  };
}

/** @param {Recording} session */
function resultRow({ id, participant, origin, created, dateIsUnknown, screening, sheet, performance }) {
  const warnings = sheet?.warnings.length ?? 0;
  const scored = screening && screening.outcome !== 'inconclusive';
  const cells = [
    [h('a', { href: `#screen/${id}`, 'aria-label': `Result of ${participant}` }, participant), ' ', originTag(origin)],
    dateIsUnknown ? '–' : date(created),
    [
      sheet?.verdict ?? 'Open it to work it out',
      sheet && sheet.outdated.length > 0 && h('small', null, state('warn', 'Outdated')),
      warnings > 0 && h('small', null, count(warnings, 'warning')),
    ],
    scored ? [screening.score.toFixed(2), h('small', null, `${screening.low.toFixed(2)}–${screening.high.toFixed(2)}`)] : '–',
    performance?.targets ? percent(performance.hits / performance.targets) : '–',
    performance?.reactionMs ? `${performance.reactionMs}\u00a0ms` : '–',
  ];
  return h(
    'tr',
    null,
    cells.map((cell, column) => h('td', { class: !COLUMNS[column][1] && 'wide-only' }, cell)),
  );
}
