// @ts-check
// A model's held-out verdict, and what to try next.
import { h } from '../ui/dom.js';
import { percent, percentWithin } from '../ui/format.js';
import { button, figures, hint, link, notice, row, state } from '../ui/parts.js';
import { modelFacts, modelTag, reportLink } from './models.js';

/** @typedef {(advice: string) => (() => void) | undefined} Follower */

/** @param {Model} model @param {Follower} follower */
export function verdict(model, follower) {
  const { heldOut, source, hasReport } = model;
  const next = { class: 'button primary' };
  const untested = source && hasReport ? 'There was too little data to hold any out, so this model is untested.' : 'Not tested here.';
  return [
    h('div', null, h('strong', null, model.title), ' ', modelTag(model), hint(modelFacts(model))),
    model.positive && hint(`It screens for “${model.positive}”${model.condition ? `, in the condition ${model.condition}` : ''}.`),
    model.warnings.map((text) => notice('warn', text)),
    heldOut ? score(heldOut) : notice('warn', untested),
    heldOut?.advice?.length
      ? [
          h('h3', null, 'What to try'),
          h(
            'ul',
            'list',
            heldOut.advice.map((text) => adviceItem(text, follower)),
          ),
        ]
      : null,
    row(model.cohort ? link('Next: Screen', '#screen', next) : link('Next: Live', `#live/${model.id}`, next), reportLink(model)),
  ];
}

/** Why a model's answers should not be trusted, if there is a reason. @param {HeldOut | null} heldOut */
export function doubt(heldOut) {
  if (heldOut?.verdictKind === 'confounded') {
    return 'This model has no verdict: it may have learnt which recording was which, and not the classes.';
  }

  if (heldOut?.rarelyAnswers) {
    return `This model hardly ever answers: ${percent(1 - heldOut.rejectRate)} of the time when it was tested.`;
  }

  return heldOut?.betterThanChance === false ? 'This model was not shown to beat chance. Do not trust its answers.' : '';
}

/** @param {HeldOut} heldOut */
function score(heldOut) {
  const { betterThanChance, rarelyAnswers, acceptedAccuracy, perClass = [] } = heldOut;
  const headline = heldOut.headline ?? (betterThanChance ? 'Better than chance' : 'Not shown to beat chance');
  const words = h('p', null, heldOut.detail ?? heldOut.verdict);
  if (heldOut.verdictKind === 'confounded') {
    return [h('p', 'verdict', state('warn', headline)), words];
  }

  const tone = betterThanChance ? 'good' : 'bad';
  return [
    h('p', 'verdict', state(rarelyAnswers ? 'warn' : tone, headline)),
    figures([
      ...peopleFigures(heldOut),
      ['Held-out accuracy', percentWithin(heldOut.balancedAccuracy, heldOut.interval)],
      ['Answered', percent(1 - heldOut.rejectRate)],
      ['Answers right', acceptedAccuracy == null ? '–' : percent(acceptedAccuracy)],
      ['Chance', percent(heldOut.chance)],
      ['Held out by', { session: 'day', subject: 'person' }[heldOut.split] ?? heldOut.split],
    ]),
    words,
    heldOut.commands && [h('h3', null, 'Commands'), commandFigures(heldOut.commands)],
    perClass.length > 2 && hint(`Recognised: ${perClass.map(({ name, recall }) => `${name} ${percent(recall)}`).join(', ')}.`),
  ];
}

/** A cohort is judged by its people, each held out from training. @param {HeldOut} heldOut @returns {[string, Child][]} */
function peopleFigures({ subjectAuc, subjectAucInterval: interval }) {
  const range = interval && h('small', null, `(${interval.low.toFixed(2)}–${interval.high.toFixed(2)})`);
  return subjectAuc == null ? [] : [['AUC by person', [subjectAuc.toFixed(2), range]]];
}

/** @param {CommandScore} commands */
function commandFigures({ right, wrong, missed, medianSeconds, falsePerMinute }) {
  return figures([
    ['Right', right],
    ['Wrong', wrong],
    ['Missed', missed],
    ['Median time', medianSeconds == null ? '–' : `${medianSeconds.toFixed(1)}\u00a0s`],
    ['False a minute', falsePerMinute?.toFixed(1) ?? '–'],
  ]);
}

/** @param {string} advice @param {Follower} follower */
function adviceItem(advice, follower) {
  const follow = follower(advice);
  const text = advice.includes('--class-subsets') ? 'Use fewer classes: leave out those that are recognised least.' : advice;
  return h('li', null, h('p', null, text), follow && button('Set this', follow));
}
