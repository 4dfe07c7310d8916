// @ts-check
// The live traces and spectra.
import { latest, on, watch } from '../link/feed.js';
import { label, plot } from '../plots/canvas.js';
import { SECONDS, Signal } from '../plots/signal.js';
import { drawSpectra } from '../plots/spectra.js';
import { drawTraces } from '../plots/traces.js';
import { fill } from '../ui/dom.js';
import { lossAdvice } from '../ui/faults.js';
import { dotted } from '../ui/format.js';
import { card, checkbox, field, hint, row, select, setChoices } from '../ui/parts.js';

const TICKS = [`−${SECONDS} s`, `−${(2 * SECONDS) / 3} s`, `−${SECONDS / 3} s`, 'now'];

/** The choice of how many microvolts a lane spans. */
export function scaleSelect() {
  const choices = [50, 100, 200, 1000].map((microvolts) => [String(microvolts), `${microvolts} µV`]);
  return select(choices, '100');
}

/** @param {AbortSignal} signal */
export function signalCards(signal) {
  /** @type {Signal | undefined} */
  let recent;
  const scale = scaleSelect();
  const chosen = select([]);
  const paused = checkbox({ checked: matchMedia('(prefers-reduced-motion)').matches });
  const note = hint();
  const traces = plot(
    'traces',
    'Traces of every electrode',
    (sheet) => (recent ? drawTraces(sheet, recent.channels, Number(scale.value), TICKS) : drawNothing(sheet)),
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

  /** @param {Messages['start']} start */
  function restart(start) {
    const names = start.channels.map((name) => [name, name]);
    recent = new Signal(start);
    setChoices(chosen, names, chosen.value || 'O1');
  }

  /** @param {Messages['samples']} samples */
  function addSamples(samples) {
    recent?.add(samples);
    if (!paused.checked) {
      traces.redraw();
    }
  }

  /** @param {Messages['quality']} quality */
  function report({ lostSamples }) {
    const facts = dotted('Shown from 1 to 40 Hz, without hum', `${latest.start?.rate} samples a second`, `${lostSamples} lost`);
    fill(note, facts, lostSamples > 0 && `. ${lossAdvice()}`);
    if (!paused.checked) {
      spectra.redraw();
    }
  }

  watch('start', restart, signal);
  on('samples', addSamples, signal);
  on('quality', report, signal);
  const aboutSpectra = hint('In µV²/Hz. Closed eyes raise alpha at O1 and O2; a spike at 50 or 60 Hz is mains hum.');
  return [
    card('Traces', row(field('Pause', paused), field('Scale', scale)), traces.canvas, note),
    card('Spectra', field('Electrode', chosen), spectra.canvas, aboutSpectra),
  ];
}

/** @param {import('../plots/canvas.js').Sheet} sheet */
function drawNothing(sheet) {
  label(sheet, 'No signal yet', sheet.width / 2, sheet.height / 2, 'center');
}
