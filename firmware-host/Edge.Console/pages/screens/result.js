// @ts-check
// One screening result, in the participant's language, laid out to be printed.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { when } from '../link/feed.js';
import { sayShare, taskFigures, timingNote } from '../session/figures.js';
import { fill, h, svg } from '../ui/dom.js';
import { button, field, figures, heading, hint, link, notice, reason, row, sayOrigin, select, state } from '../ui/parts.js';
import { learntFrom } from '../ui/people.js';
import { inLanguage, say, sayDate, translate } from '../ui/words.js';
import { modelChoice } from './models.js';

/** @param {AbortSignal} signal @param {string} id the session's recording */
export function result(signal, id) {
  const body = h('section', { class: 'card result', 'aria-label': say('result.title') }, state('idle', say('result.working')));
  const route = `recordings/${encodeURIComponent(id)}`;
  const report = link(say('result.full-report'), `/api/${route}/report`, { target: '_blank', hidden: true });

  const again = h('div', 'screen-only');

  /** @param {string} query names a model to score it again with */
  async function show(query) {
    const recording = await request('POST', `${route}/screening${query}`);

    // The catalogue brings the translation of the result's sentences.
    const sheet = JSON.stringify(recording.sheet);
    await when('catalogue', ({ recordings }) => recordings.some((run) => run.id === id && JSON.stringify(run.sheet) === sheet), signal);
    report.hidden = recording.sheet.reasons.length > 0;
    fill(body, describe(recording, recording.screening, recording.sheet));
    again.replaceChildren(scoreAgain(recording, (model) => show(`?model=${model}`)));
  }

  show('').catch((error) => fill(body, notice('bad', reason(error))));
  const printing = button(say('result.print'), () => print(), { class: 'primary' });
  const top = heading(say('result.title'), say('result.lead'), link(say('session.next-participant'), '#screen'), report, printing);
  return [h('div', { class: 'stack', ...inLanguage() }, top, body), again];
}

/** For the researcher. The best model is the newest that is up to date, and has not learnt from this person.
 * @param {Recording} recording @param {(model: string) => Promise<void>} score */
function scoreAgain(recording, score) {
  const models = catalogue().models.filter(({ cohort }) => cohort);
  const isSound = (/** @type {Model} */ model) =>
    !learntFrom(model, recording.participant) && !model.warnings.some((text) => recording.sheet?.outdated.includes(text));
  const isOutdated = Boolean(recording.sheet?.outdated.length);
  const sound = models.filter(isSound);
  const best = sound.find(({ study }) => study === recording.study) ?? sound[0];
  const model = select(models.map(modelChoice), best?.id);
  const advice = 'First train a new model. If this person is in the cohort, exclude their runs under Study before you do.';
  return h(
    'details',
    { class: 'card', open: isOutdated },
    h('summary', null, 'Score it again'),
    h(
      'div',
      'stack',
      hint(best ? 'The new result takes the place of this one, and says so.' : advice),
      models.length > 0 && field('With the model', model),
      row(
        models.length > 0 && button('Score again', () => score(model.value), best && { class: 'primary' }),
        link('Go to Train', '#train'),
      ),
    ),
  );
}

/** Everything comes from the recording's own notes, so the sheet stays as it was when its model is gone.
 * @param {Recording} recording @param {Screening} screening @param {ResultSheet} sheet */
function describe(recording, screening, sheet) {
  const { outcome, positive, score, low, high } = screening;
  const inconclusive = outcome === 'inconclusive';
  return [
    figures([
      [say('result.participant'), [h('bdi', null, recording.participant), ' ', sayOrigin(recording.origin)]],
      [say('result.task'), translate(recording.title)],
      recording.dateIsUnknown
        ? [say('result.file'), h('bdi', null, recording.fileName)]
        : [say('result.recorded'), sayDate(recording.created)],
    ]),
    sheet.outdated.length > 0 && notice('bad', [h('strong', null, say('record.outdated')), ' ', sheet.outdated.map(translate).join(' ')]),
    sheet.warnings.map((text) => notice('warn', translate(text))),
    h('h2', 'verdict', translate(sheet.verdict)),
    h('p', null, [...explanation(screening, sheet), say('result.caveat')].join(' ')),
    !inconclusive && scale(screening, sheet.otherGroup ? translate(sheet.otherGroup) : say('result.other-group')),
    figures([
      [say('result.score'), inconclusive ? '–' : score.toFixed(2)],
      [say('result.interval'), inconclusive ? '–' : say('result.range', { low: low.toFixed(2), high: high.toFixed(2) })],
      amountUsed(screening),
    ]),
    recording.performance && [h('h3', null, say('task.title')), figures(taskFigures(recording.performance, sheet))],
    h('h3', null, say('result.model')),
    figures([
      [say('result.sensitivity'), sayShare(screening.sensitivity, sheet.sensitivity)],
      [say('result.specificity'), sayShare(screening.specificity, sheet.specificity)],
      [say('result.measured-on'), say('result.people', { people: screening.people })],
    ]),
    hint(sheet.model && [h('bdi', null, sheet.model), '. '], say('result.meaning', { group: translate(positive) })),
    sheet.replaces && hint(say('result.replaces', { verdict: translate(sheet.replaces) })),
    recording.timing && screening.secondsUsed === undefined && hint(timingNote(recording.timing)),
  ];
}

/** Trials, or seconds where the model decides on sliding windows. @param {Screening} screening @returns {[string, string]} */
function amountUsed({ trialsUsed, trialsRejected, secondsUsed, secondsRejected = 0 }) {
  const seconds = (/** @type {number} */ amount) => say('unit.seconds', { number: Math.round(amount) });
  return secondsUsed === undefined
    ? [say('result.trials'), say('result.used', { used: trialsUsed, rejected: trialsRejected })]
    : [say('result.signal'), say('result.used', { used: seconds(secondsUsed), rejected: seconds(secondsRejected) })];
}

/** @param {Screening} screening @param {ResultSheet} sheet */
function explanation({ outcome, reason: cause, low, high }, sheet) {
  if (outcome !== 'inconclusive') {
    return [say(low < 0.5 && high > 0.5 ? 'result.includes-both' : 'result.resembles', { group: translate(outcome) })];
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
