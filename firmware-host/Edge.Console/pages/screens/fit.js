// @ts-check
// Fit: the self-test, each electrode's contact, traces and spectra.
import { request } from '../link/api.js';
import { device, latest, on, watch } from '../link/feed.js';
import { label, plot } from '../plots/canvas.js';
import { headMap } from '../plots/head.js';
import { Signal } from '../plots/signal.js';
import { drawSpectra } from '../plots/spectra.js';
import { drawTraces } from '../plots/traces.js';
import { fill, h } from '../ui/dom.js';
import { contact } from '../ui/faults.js';
import { count, dotted } from '../ui/format.js';
import { batteryRule, button, card, field, heading, hint, link, notice, row, select, setChoices, state } from '../ui/parts.js';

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

  return [
    heading(
      'Fit the headset',
      'Adjust each electrode until it shows a tick.',
      link('Next: Calibrate', '#calibrate', { class: 'button primary' }),
    ),
    batteryRule(),
    failure,
    h('div', 'columns aside-first', h('div', 'stack', contactCard(signal), selfTestCard(signal)), h('div', 'stack', signalCards(signal))),
  ];
}

/** @param {AbortSignal} signal */
function contactCard(signal) {
  const body = h('div', 'stack');
  function render() {
    const { streaming, impedance } = device();
    const electrodes = (latest.start?.channels ?? []).map((name) => ({
      name,
      ...contact(streaming ? latest.quality?.channels.find((channel) => channel.name === name)?.faults : undefined),
      ohms: impedance?.channels.find((channel) => channel.name === name),
    }));
    const poor = electrodes.filter(({ advice }) => advice);
    fill(
      body,
      headMap(electrodes),
      h(
        'ul',
        'electrodes',
        electrodes.map(({ name, tone, word, ohms }) =>
          h(
            'li',
            null,
            state(tone, h('strong', null, name), ' ', word),
            ohms && tone !== 'bad' && !impedance?.withheld && h('small', null, impedanceText(ohms)),
          ),
        ),
      ),
      impedance?.withheld && hint(`No impedances: ${impedance.withheld}`),
      [...new Set(poor.map(({ advice }) => advice))].map((text) =>
        hint(
          h(
            'strong',
            null,
            poor
              .filter(({ advice }) => advice === text)
              .map(({ name }) => name)
              .join(', '),
            ': ',
          ),
          text,
        ),
      ),
    );
  }

  on('quality', render, signal);
  watch('device', render, signal);
  return card(
    'Contact',
    button('Measure impedance', () => request('POST', 'device/impedance')),
    body,
  );
}

/** @param {Impedance['channels'][number]} measured */
function impedanceText({ kiloohms, rating }) {
  return dotted(kiloohms !== null && `${kiloohms.toFixed(0)}\u00a0kΩ`, rating !== 'good' && rating);
}

/** @param {AbortSignal} signal */
function selfTestCard(signal) {
  const body = h('div', { class: 'stack', 'aria-live': 'polite' });
  /** @param {Check} check */
  const item = ({ name, passed, detail, fix }) =>
    h('li', null, state(passed ? 'good' : 'bad', h('strong', null, name), ': ', detail), !passed && hint(fix));
  watch(
    'device',
    ({ activity, selfTest, source }) => {
      if (activity === 'doctor' || !selfTest) {
        fill(body, state('idle', activity === 'doctor' ? `Testing ${source}…` : 'Not run'));
        return;
      }

      const failed = selfTest.checks.filter((check) => !check.passed);
      fill(
        body,
        state(selfTest.passed ? 'good' : 'bad', h('strong', null, selfTest.passed ? 'Passed' : 'Failed'), ` · ${source}`),
        failed.length > 0 && h('ul', 'stack', failed.map(item)),
        h('details', null, h('summary', null, count(selfTest.checks.length, 'check')), h('ul', 'stack', selfTest.checks.map(item))),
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

/** @param {AbortSignal} signal */
function signalCards(signal) {
  /** @type {Signal | undefined} */
  let recent;
  const scale = select(
    [50, 100, 200, 1000].map((microvolts) => [String(microvolts), `${microvolts} µV`]),
    '100',
  );
  const chosen = select([]);
  const paused = h('input', { type: 'checkbox' });
  const note = hint();
  const traces = plot(
    'traces',
    'Traces of every electrode',
    (sheet) => (recent ? drawTraces(sheet, recent, Number(scale.value)) : drawNothing(sheet)),
    signal,
  );
  const spectra = plot(
    'spectra',
    'Spectra of every electrode',
    (sheet) => (recent ? drawSpectra(sheet, recent, chosen.value) : drawNothing(sheet)),
    signal,
  );
  scale.onchange = traces.redraw;
  chosen.onchange = spectra.redraw;
  paused.checked = matchMedia('(prefers-reduced-motion)').matches;

  watch(
    'start',
    (start) => {
      recent = new Signal(start);
      setChoices(
        chosen,
        start.channels.map((name) => [name, name]),
        chosen.value || 'O1',
      );
    },
    signal,
  );
  on(
    'samples',
    (samples) => {
      recent?.add(samples);
      if (!paused.checked) {
        traces.redraw();
      }
    },
    signal,
  );
  on(
    'quality',
    ({ lostSamples }) => {
      fill(note, dotted('Shown from 1 to 40 Hz', `${latest.start?.rate} samples a second`, `${lostSamples} lost`));
      if (!paused.checked) {
        spectra.redraw();
      }
    },
    signal,
  );

  return [
    card('Traces', row(field('Pause', paused), field('Scale', scale)), traces.canvas, note),
    card(
      'Spectra',
      field('Electrode', chosen),
      spectra.canvas,
      hint('In µV²/Hz. Closed eyes raise alpha at O1 and O2; a spike at 50 or 60 Hz is mains hum.'),
    ),
  ];
}

/** @param {import('../plots/canvas.js').Sheet} sheet */
function drawNothing(sheet) {
  label(sheet, 'No signal yet', sheet.width / 2, sheet.height / 2, 'center');
}
