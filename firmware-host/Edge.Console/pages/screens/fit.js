// @ts-check
// Fit: the self-test, each electrode's contact, traces and spectra.
import { request } from '../link/api.js';
import { device, latest, on, watch } from '../link/feed.js';
import { headMap } from '../plots/head.js';
import { fill, h } from '../ui/dom.js';
import { contact, sharedFault } from '../ui/faults.js';
import { count, dotted } from '../ui/format.js';
import { batteryRule, button, card, heading, hint, link, notice, state } from '../ui/parts.js';
import { firstCommandCard } from './boards.js';
import { electrodesCard } from './settings.js';
import { signalCards } from './signal-cards.js';

/** @type {import('../ui/faults.js').Contact} */
const UNKNOWN = { tone: 'idle', word: 'Unknown', advice: '' };

/** @param {AbortSignal} signal */
export function fit(signal) {
  const failure = h('div', 'stack');
  watch(
    'device',
    ({ selfTest }) => {
      const first = selfTest?.checks.find((check) => !check.passed);
      fill(failure, first && notice('bad', [h('strong', null, 'The self-test failed. '), `${first.name}: ${first.detail}. `, first.fix]));
    },
    signal,
  );

  const { hasBoard, hasChip } = device();
  const aside = h('div', 'stack', contactCard(signal), hasBoard && electrodesCard(), hasChip && selfTestCard(signal));
  return [
    heading(
      'Fit the headset',
      'Adjust each electrode until it shows a tick.',
      link('Next: Calibrate', '#calibrate'),
    ),
    batteryRule(),
    failure,
    firstCommandCard(),
    h('div', 'columns aside-first', aside, h('div', 'stack', signalCards(signal))),
  ];
}

/** @param {AbortSignal} signal */
function contactCard(signal) {
  const body = h('div', 'stack');
  function render() {
    const { streaming, impedance } = device();
    const reported = streaming ? (latest.quality?.channels ?? []) : [];
    const shared = sharedFault(reported);
    const electrodes = (latest.start?.channels ?? []).map((name) => ({
      name,
      ...(shared ? UNKNOWN : contact(reported.find((channel) => channel.name === name)?.faults)),
    }));
    const items = electrodes.map(({ name, tone, word }) => {
      const ohms = tone !== 'bad' && !impedance?.withheld && impedance?.channels.find((channel) => channel.name === name);
      return h('li', null, state(tone, h('strong', null, name), ' ', word), ohms && h('small', null, impedanceText(ohms)));
    });
    fill(
      body,
      shared && notice('bad', [h('strong', null, `${shared.word}. `), shared.advice]),
      headMap(electrodes),
      h('ul', 'electrodes', items),
      impedance?.withheld && hint(`No impedances: ${impedance.withheld}`),
      adviceLines(electrodes),
    );
  }

  on('quality', render, signal);
  watch('device', render, signal);
  return card('Contact', device().hasChip && button('Measure impedance', () => request('POST', 'device/impedance')), body);
}

/** Each piece of advice once, after the electrodes that need it. @param {{ name: string, advice: string }[]} electrodes */
function adviceLines(electrodes) {
  const texts = new Set(electrodes.map(({ advice }) => advice).filter(Boolean));
  return [...texts].map((text) => {
    const names = electrodes.filter(({ advice }) => advice === text).map(({ name }) => name);
    return hint(h('strong', null, `${names.join(', ')}: `), text);
  });
}

/** @param {Impedance['channels'][number]} measured */
function impedanceText({ kiloohms, rating }) {
  return dotted(kiloohms !== null && `${kiloohms.toFixed(0)}\u00a0kΩ`, rating !== 'good' && rating);
}

/** @param {AbortSignal} signal */
function selfTestCard(signal) {
  const body = h('div', { class: 'stack', 'aria-live': 'polite' });
  watch(
    'device',
    ({ activity, selfTest, source }) => {
      if (activity === 'doctor' || !selfTest) {
        fill(body, state('idle', activity === 'doctor' ? `Testing ${source}…` : 'Not run'));
        return;
      }

      const notable = selfTest.checks.filter((check) => !check.passed || check.warning);
      fill(
        body,
        state(selfTest.passed ? 'good' : 'bad', h('strong', null, selfTest.passed ? 'Passed' : 'Failed'), ` · ${source}`),
        notable.length > 0 && h('ul', 'stack', notable.map(checkItem)),
        h('details', null, h('summary', null, count(selfTest.checks.length, 'check')), h('ul', 'stack', selfTest.checks.map(checkItem))),
      );
    },
    signal,
  );
  return card(
    'Self-test',
    button('Run again', () => request('POST', 'device/self-test')),
    body,
  );
}

/** @param {Check} check */
function checkItem({ name, passed, warning, detail, fix }) {
  const toneIfPassed = warning ? 'warn' : 'good';
  return h('li', null, state(passed ? toneIfPassed : 'bad', h('strong', null, name), ': ', detail), (!passed || warning) && hint(fix));
}
