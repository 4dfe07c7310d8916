// @ts-check
// One screening result, in the participant's language, laid out to be printed.
import { request } from '../link/api.js';
import { when } from '../link/feed.js';
import { sayShare, taskFigures, timingNote } from '../session/figures.js';
import { fill, h, svg } from '../ui/dom.js';
import { button, figures, heading, hint, link, notice, originTag, reason, state } from '../ui/parts.js';
import { inLanguage, say, sayDate, translate } from '../ui/words.js';

/** @param {AbortSignal} signal @param {string} id the session's recording */
export function result(signal, id) {
  const body = h('section', { class: 'card result', 'aria-label': say('result.title') }, state('idle', say('result.working')));
  const route = `recordings/${encodeURIComponent(id)}`;
  const report = link(say('result.full-report'), `/api/${route}/report`, { target: '_blank', hidden: true });

  async function show() {
    const recording = await request('POST', `${route}/screening`);

    // The catalogue brings the translation of the result's sentences.
    await when('catalogue', ({ recordings }) => recordings.some((run) => run.id === id && run.sheet), signal);
    report.hidden = recording.sheet.reasons.length > 0;
    fill(body, describe(recording, recording.screening, recording.sheet));
  }

  show().catch((error) => fill(body, notice('bad', reason(error))));
  const printing = button(say('result.print'), () => print(), { class: 'primary' });
  const top = heading(say('result.title'), say('result.lead'), link(say('session.next-participant'), '#screen'), report, printing);
  return [h('div', { class: 'stack', ...inLanguage() }, top, body)];
}

/** Everything comes from the recording's own notes, so the sheet stays as it was when its model is gone.
 * @param {Recording} recording @param {Screening} screening @param {ResultSheet} sheet */
function describe(recording, screening, sheet) {
  const { outcome, positive, score, low, high } = screening;
  const inconclusive = outcome === 'inconclusive';
  return [
    figures([
      [say('result.participant'), [h('bdi', null, recording.participant), ' ', originTag(recording.origin)]],
      [say('result.task'), translate(recording.title)],
      [say('result.recorded'), sayDate(recording.created)],
    ]),
    sheet.warnings.map((text) => notice('warn', translate(text))),
    h('h2', 'verdict', translate(sheet.verdict)),
    h('p', null, [...explanation(screening, sheet), say('result.caveat')].join(' ')),
    !inconclusive && scale(screening, sheet.otherGroup ? translate(sheet.otherGroup) : say('result.other-group')),
    figures([
      [say('result.score'), inconclusive ? '–' : score.toFixed(2)],
      [say('result.interval'), inconclusive ? '–' : say('result.range', { low: low.toFixed(2), high: high.toFixed(2) })],
      [say('result.trials'), say('result.used', { used: screening.trialsUsed, rejected: screening.trialsRejected })],
    ]),
    recording.performance && [h('h3', null, say('task.title')), figures(taskFigures(recording.performance, sheet))],
    h('h3', null, say('result.model')),
    figures([
      [say('result.sensitivity'), sayShare(screening.sensitivity, sheet.sensitivity)],
      [say('result.specificity'), sayShare(screening.specificity, sheet.specificity)],
      [say('result.measured-on'), say('result.people', { people: screening.people })],
    ]),
    hint(sheet.model && [h('bdi', null, sheet.model), '. '], say('result.meaning', { group: translate(positive) })),
    recording.timing && hint(timingNote(recording.timing)),
  ];
}

/** @param {Screening} screening @param {ResultSheet} sheet */
function explanation({ outcome, reason: cause, low, high }, sheet) {
  if (outcome !== 'inconclusive') {
    return [say('result.resembles', { group: translate(outcome) }), ...(low < 0.5 && high > 0.5 ? [say('result.includes-both')] : [])];
  }

  // Version 1.0 gave no reason, and knew only one.
  return sheet.reasons.length > 0 ? sheet.reasons.map(translate) : [say(`result.${cause ?? 'too-few-trials'}`)];
}

/** @param {Screening} screening @param {string} other */
function scale({ positive, score, low, high }, other) {
  const at = (/** @type {number} */ value) => `${2 + 96 * value}%`;
  const like = (/** @type {string} */ group) => h('bdi', null, say('result.like', { group }));
  return h(
    'div',
    'scale',
    svg(
      'svg',
      { height: 36, role: 'img', 'aria-label': say('result.scale', { score: score.toFixed(2) }) },
      svg('line', { class: 'axis', x1: at(0), x2: at(1), y1: 18, y2: 18 }),
      svg('line', { class: 'axis', x1: at(0.5), x2: at(0.5), y1: 2, y2: 34 }),
      svg('line', { class: 'interval', x1: at(low), x2: at(high), y1: 18, y2: 18 }),
      svg('circle', { cx: at(score), cy: 18, r: 8 }),
    ),
    h('span', null, '0 · ', like(other)),
    h('span', null, like(translate(positive)), ' · 1'),
  );
}
