// @ts-check
// A running model's decisions: the current one, large, and the last half minute.
import { on } from '../link/feed.js';
import { plot } from '../plots/canvas.js';
import { drawTimeline, SPAN_SECONDS } from '../plots/timeline.js';
import { fill, h } from '../ui/dom.js';
import { explainRefusal } from '../ui/faults.js';
import { percent } from '../ui/format.js';
import { card, figures, hint, notice, state } from '../ui/parts.js';

const FAULT_SHOWN_SECONDS = 10;

/** Of more classes, as on a keyboard, only so many of the likeliest get a bar, and none a lane. */
const MAX_SHOWN_CLASSES = 9;

/** @param {Model} model @param {AbortSignal} signal */
export function decisionCards({ classes, eventLocked, issuesCommands }, signal) {
  const history = { classes, decisions: /** @type {Decision[]} */ ([]), cues: /** @type {Messages['marker'][]} */ ([]), now: 0 };
  const answer = h('p', { class: 'answer', role: 'status' });
  const detail = h('p', 'detail');
  const bars = h('div', 'bars');
  const health = h('div', 'stack');
  const timeline = plot('timeline', 'Each class’s probability over the last 30 seconds', (sheet) => drawTimeline(sheet, history), signal);
  timeline.canvas.style.setProperty('--lanes', String(classes.length));
  const isCrowded = classes.length > MAX_SHOWN_CLASSES;
  let lostSamples = 0;
  let command = '–';
  /** @type {Messages['fault'] | undefined} */
  let fault;

  /** @param {Decision} [decision] none while the device is not deciding: an old answer must not pass for a current one */
  function show(decision) {
    const [headline, words] = describe(decision, eventLocked);
    fill(answer, headline);
    fill(detail, words, decision?.without?.length ? ` Deciding without ${decision.without.join(', ')}.` : '');
    const likelihood = (/** @type {string} */ name) => decision?.probabilities?.[name] ?? 0;
    const shown = isCrowded ? classes.toSorted((a, b) => likelihood(b) - likelihood(a)).slice(0, MAX_SHOWN_CLASSES) : classes;
    fill(
      bars,
      shown.map((name) => {
        const probability = decision?.probabilities?.[name];
        return h(
          'div',
          name === decision?.label ? 'chosen' : null,
          h('span', null, name),
          h('progress', { value: probability ?? 0, 'aria-label': name }),
          h('span', null, probability === undefined ? '–' : percent(probability)),
        );
      }),
    );
  }

  /** @param {number} time */
  function advance(time) {
    history.now = Math.max(history.now, time);
    history.decisions = history.decisions.filter((decision) => decision.time > time - SPAN_SECONDS - 5);
    history.cues = history.cues.filter((cue) => cue.time > time - SPAN_SECONDS);
    const latencies = history.decisions.flatMap((decision) => decision.latencyMs ?? []);
    const milliseconds = (/** @type {number} */ value) => (latencies.length ? `${value.toFixed(value < 10 ? 1 : 0)}\u00a0ms` : '–');
    fill(
      health,
      figures([
        issuesCommands ? ['Last command', command] : ['Latency', milliseconds(latencies.at(-1) ?? 0)],
        ['Worst latency', milliseconds(Math.max(...latencies))],
        ['Lost samples', lostSamples],
      ]),
      fault && time - fault.time < FAULT_SHOWN_SECONDS && notice('warn', [fault.channel && `${fault.channel}: `, fault.message]),
    );
    timeline.redraw();
  }

  on(
    'decision',
    (decision) => {
      command = decision.command ?? command;
      history.decisions.push(decision);
      show(decision);
      advance(decision.time);
    },
    signal,
  );
  on(
    'quality',
    (quality) => {
      lostSamples = quality.lostSamples;
      advance(quality.time);
    },
    signal,
  );
  on(
    'start',
    () => {
      Object.assign(history, { decisions: [], cues: [], now: 0 });
      fault = undefined;
    },
    signal,
  );
  on('marker', (marker) => history.cues.push(marker), signal);
  on('fault', (message) => (fault = message), signal);
  on('device', ({ streaming }) => streaming || show(), signal);
  on('connection', () => show(), signal);
  show();
  advance(0);

  return {
    now: h('section', { class: 'card now', 'aria-label': 'Current decision' }, h('div', null, answer, detail), bars, health),
    history:
      !isCrowded &&
      card('Probability over time', null, timeline.canvas, hint('Each lane runs from 0 to 100 %. ▼ marks a cue, and hatching bad signal.')),
  };
}

/** @param {Decision | undefined} decision @param {boolean} eventLocked @returns {[Child, string]} */
function describe(decision, eventLocked) {
  if (!decision) {
    return [state('idle', 'Waiting'), eventLocked ? 'This model decides once after each stimulus.' : 'For the first window of signal.'];
  }

  if (decision.status === 'bad-signal') {
    return [state('bad', 'Bad signal'), explainRefusal(decision.reason ?? '')];
  }

  return decision.status === 'uncertain'
    ? [state('warn', 'Uncertain'), 'No class is likely enough.']
    : [decision.label, decision.event ? `The stimulus was ${decision.event}.` : ''];
}
