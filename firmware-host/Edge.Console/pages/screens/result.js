// @ts-check
// One screening result, laid out to be printed.
import { request } from '../link/api.js';
import { fill, h, svg } from '../ui/dom.js';
import { count, date, percentWithin, timingNote } from '../ui/format.js';
import { button, figures, heading, hint, link, notice, originTag, state } from '../ui/parts.js';

/** @param {AbortSignal} _ @param {string} id the session's recording */
export function result(_, id) {
  const body = h('section', { class: 'card result', 'aria-label': 'Result' }, state('idle', 'Working out the result…'));
  const route = `recordings/${encodeURIComponent(id)}`;
  const report = link('Full report', `/api/${route}/report`, { target: '_blank', hidden: true });
  request('POST', `${route}/screening`).then(
    (recording) => {
      report.hidden = recording.sheet.reasons.length > 0;
      fill(body, describe(recording, recording.screening, recording.sheet));
    },
    (error) => fill(body, notice('bad', error.message)),
  );

  return [
    heading(
      'Research screening result',
      'Not a diagnosis. Edge is a research tool, not a medical device.',
      link('Next participant', '#screen'),
      report,
      button('Print', () => print(), { class: 'primary' }),
    ),
    body,
  ];
}

/** Everything comes from the recording's own notes, so the sheet stays as it was when its model is gone.
 * @param {Recording} recording @param {Screening} screening @param {ResultSheet} sheet */
function describe(recording, screening, sheet) {
  const { outcome, positive, score, low, high } = screening;
  const inconclusive = outcome === 'inconclusive';
  return [
    figures([
      ['Participant', [recording.participant, ' ', originTag(recording.origin)]],
      ['Task', recording.title],
      ['Recorded', date(recording.created)],
    ]),
    sheet.warnings.map((text) => notice('warn', text)),
    h('h2', 'verdict', sheet.verdict),
    h('p', null, screening.summary),
    !inconclusive && scale(screening, sheet.otherGroup ?? 'the other group'),
    figures([
      ['Score', inconclusive ? '–' : score.toFixed(2)],
      ['95 % interval', inconclusive ? '–' : `${low.toFixed(2)} to ${high.toFixed(2)}`],
      ['Trials', `${screening.trialsUsed} used, ${screening.trialsRejected} rejected`],
    ]),
    recording.performance && [h('h3', null, 'The task'), taskFigures(recording.performance, sheet)],
    h('h3', null, 'The model'),
    figures([
      ['Sensitivity', percentWithin(screening.sensitivity, sheet.sensitivity)],
      ['Specificity', percentWithin(screening.specificity, sheet.specificity)],
      ['Measured on', count(screening.people, 'held-out person', 'held-out people')],
    ]),
    hint(
      sheet.model && `${sheet.model}. `,
      'Brackets hold 95 % intervals. ',
      `The score is the resemblance to the ${positive} group, as if both groups were equally common. `,
      'It is not the chance of having a condition.',
    ),
    recording.timing && hint(timingNote(recording.timing)),
  ];
}

/** @param {Answers} answers @param {ResultSheet} sheet */
function taskFigures({ targets, hits, nonTargets, falseAlarms, reactionMs }, sheet) {
  /** @param {number} some @param {number} all @param {Interval | null} interval */
  const rate = (some, all, interval) => (all ? [percentWithin(some / all, interval), h('small', null, `${some} of ${all}`)] : '–');
  return figures([
    ['Hit rate', rate(hits, targets, sheet.hitRate)],
    ['False alarms', rate(falseAlarms, nonTargets, sheet.falseAlarmRate)],
    ['Median reaction', reactionMs === null ? '–' : `${reactionMs}\u00a0ms`],
  ]);
}

/** @param {Screening} screening @param {string} other */
function scale({ positive, score, low, high }, other) {
  const at = (/** @type {number} */ value) => `${2 + 96 * value}%`;
  return h(
    'div',
    'scale',
    svg(
      'svg',
      { height: 36, role: 'img', 'aria-label': `The score, ${score.toFixed(2)}, and its interval` },
      svg('line', { class: 'axis', x1: at(0), x2: at(1), y1: 18, y2: 18 }),
      svg('line', { class: 'axis', x1: at(0.5), x2: at(0.5), y1: 2, y2: 34 }),
      svg('line', { class: 'interval', x1: at(low), x2: at(high), y1: 18, y2: 18 }),
      svg('circle', { cx: at(score), cy: 18, r: 8 }),
    ),
    h('span', null, `0 · like ${other}`),
    h('span', null, `like ${positive} · 1`),
  );
}
