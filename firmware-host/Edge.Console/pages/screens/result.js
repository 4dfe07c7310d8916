// @ts-check
// One screening result, laid out to be printed.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { fill, h, svg } from '../ui/dom.js';
import { answerFigures, count, date, percent, timingNote } from '../ui/format.js';
import { button, figures, heading, hint, link, notice, originTag, state } from '../ui/parts.js';

/** @param {AbortSignal} _ @param {string} id the session's recording */
export function result(_, id) {
  const body = h('section', { class: 'card result', 'aria-label': 'Result' }, state('idle', 'Working out the result…'));
  const route = `recordings/${encodeURIComponent(id)}`;
  request('POST', `${route}/screening`).then(
    (recording) => fill(body, describe(recording, recording.screening)),
    (error) => fill(body, notice('bad', error.message)),
  );

  return [
    heading(
      'Research screening result',
      'Not a diagnosis. Edge is a research tool, not a medical device.',
      link('Back', '#screen'),
      link('Full report', `/api/${route}/report`, { target: '_blank' }),
      button('Print', () => print(), { class: 'primary' }),
    ),
    body,
  ];
}

/** @param {Recording} recording @param {Screening} screening */
function describe(recording, screening) {
  const { outcome, positive, score, low, high } = screening;
  const model = catalogue().models.find(({ id }) => id === recording.model);
  const other = model?.classes.find((name) => name !== positive) ?? 'the other group';
  const inconclusive = outcome === 'inconclusive';
  const unclear = low < 0.5 && high > 0.5;
  return [
    figures([
      ['Participant', [recording.participant, ' ', originTag(recording.origin)]],
      ['Task', recording.title],
      ['Recorded', date(recording.created)],
    ]),
    cautions(recording, model).map((text) => notice('warn', text)),
    h('h2', 'verdict', inconclusive ? 'Inconclusive' : unclear ? 'No clear resemblance' : `Resembles the ${outcome} group`),
    h('p', null, screening.summary),
    !inconclusive && scale(screening, other),
    figures([
      ['Score', inconclusive ? '–' : score.toFixed(2)],
      ['95 % interval', inconclusive ? '–' : `${low.toFixed(2)} to ${high.toFixed(2)}`],
      ['Trials', `${screening.trialsUsed} used, ${screening.trialsRejected} rejected`],
    ]),
    recording.performance && [h('h3', null, 'The task'), figures(answerFigures(recording.performance))],
    h('h3', null, 'The model'),
    figures([
      ['Sensitivity', percent(screening.sensitivity)],
      ['Specificity', percent(screening.specificity)],
      ['Measured on', count(screening.people, 'held-out person', 'held-out people')],
    ]),
    hint(
      model && `${model.title} (${model.recipe}). `,
      `The score is the resemblance to the ${positive} group, as if both groups were equally common. `,
      'It is not the chance of having a condition.',
    ),
    recording.timing && hint(timingNote(recording.timing)),
  ];
}

/** Reasons to trust this result less. @param {Recording} recording @param {Model | undefined} model */
function cautions({ origin, participant, completion }, model) {
  return [
    origin === 'synthetic' && 'This session is synthetic. It describes no real person.',
    origin !== 'synthetic' &&
      model?.source?.origin === 'synthetic' &&
      'The model was trained on synthetic people, so this result means nothing.',
    model?.source?.participants.includes(participant) &&
      'This participant is one of those that the model learnt from, so the result is no test.',
    model?.heldOut?.betterThanChance === false && 'The model was not shown to beat chance on held-out people.',
    completion === 'interrupted' && 'The session was cut short.',
  ].filter(Boolean);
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
