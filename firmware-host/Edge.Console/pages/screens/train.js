// @ts-check
// Train: one button, progress, and then the held-out verdict.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { latest, on, watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { dotted, duration, percent } from '../ui/format.js';
import { button, card, field, figures, heading, hint, link, notice, originTag, row, select, setChoices, state } from '../ui/parts.js';
import { cancelJob, datasetFacts, jobProgress, modelFacts, modelUpload, reportLink } from './models.js';

/** @param {AbortSignal} signal @param {string} asked the dataset to offer first */
export function train(signal, asked) {
  const dataset = select([]);
  const about = h('div', 'stack');
  const recipe = select([['', 'Automatic (recommended)']]);
  const aboutRecipe = hint();
  const start = button('Train', () => request('POST', 'job/train', { dataset: dataset.value, recipe: recipe.value }), { class: 'primary' });
  const form = h('div', 'stack', field('Recordings', dataset), about, field('Recipe', recipe), aboutRecipe, row(start));
  const nothing = h(
    'div',
    'stack',
    hint('There are no labelled runs yet.'),
    row(link('Go to Calibrate', '#calibrate', { class: 'button primary' })),
  );
  const outcome = h('div', 'stack');
  const cancel = cancelJob();

  function render() {
    const { datasets, models } = catalogue();
    const job = latest.job;
    const running = job?.state === 'running';
    const choices = datasets.map(({ id, title, source }) => [id, dotted(title, source.origin !== 'headset' && source.origin)]);
    setChoices(dataset, choices, dataset.value || asked);
    const chosen = datasets.find(({ id }) => id === dataset.value);
    [form.hidden, nothing.hidden, cancel.hidden] = [!chosen, Boolean(chosen), !running];
    start.disabled = running || Boolean(chosen?.lack);
    fill(about, chosen && describe(chosen));
    fill(
      outcome,
      running
        ? jobProgress(job)
        : [
            job?.state === 'failed' && notice('bad', `${job.title} failed. ${job.error}`),
            job?.state === 'cancelled' && notice('idle', `${job.title} was cancelled.`),
            models[0] ? verdict(models[0]) : hint('The verdict appears here. It is measured on runs that the model did not learn from.'),
          ],
    );
  }

  request('GET', 'recipes').then(
    (/** @type {{ name: string, description: string }[]} */ recipes) => {
      setChoices(recipe, [
        ['', 'Automatic (recommended)'],
        ...recipes.filter(({ name }) => name !== 'auto').map(({ name }) => [name, name]),
      ]);
      recipe.onchange = () => fill(aboutRecipe, recipes.find(({ name }) => name === recipe.value)?.description);
    },
    (error) => fill(aboutRecipe, error.message),
  );
  dataset.onchange = render;
  on('job', render, signal);
  watch('catalogue', render, signal);

  return [
    heading('Train', 'Fit a model to your runs, and see whether it works on a run that it has not seen.', modelUpload()),
    h('div', 'columns aside-first', card('New model', null, nothing, form), card('Latest model', null, outcome, cancel)),
  ];
}

/** @param {Dataset} dataset */
function describe(dataset) {
  return [
    hint(dotted(datasetFacts(dataset), duration(dataset.seconds)), ' ', originTag(dataset.source.origin)),
    dataset.lack && notice('warn', dataset.lack),
    !dataset.cohort && dataset.runs < 3 && notice('warn', 'With fewer than three runs the verdict is weak. Record more if you can.'),
  ];
}

/** @param {Model} model */
function verdict(model) {
  const { heldOut } = model;
  const next = { class: 'button primary' };
  return [
    h('div', null, h('strong', null, model.title), ' ', originTag(model.source?.origin), hint(modelFacts(model))),
    heldOut
      ? [
          h('p', 'verdict', heldOut.betterThanChance ? state('good', 'Better than chance') : state('bad', 'Not shown to beat chance')),
          figures([
            ['Held-out accuracy', percent(heldOut.balancedAccuracy)],
            ['Chance', percent(heldOut.chance)],
            ['Held out by', heldOut.split],
          ]),
          h('p', null, heldOut.verdict),
        ]
      : notice(
          'warn',
          model.source ? 'There was too little data to hold any out, so this model is untested.' : 'Uploaded, and not tested here.',
        ),
    row(model.cohort ? link('Next: Screen', '#screen', next) : link('Next: Live', `#live/${model.id}`, next), reportLink(model)),
  ];
}
