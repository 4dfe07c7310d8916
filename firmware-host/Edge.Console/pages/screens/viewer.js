// @ts-check
// Look through a stored recording, with its events and gaps.
import { request } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { watch } from '../link/feed.js';
import { plot } from '../plots/canvas.js';
import { drawEvents, drawOverview } from '../plots/events.js';
import { DisplayFilter } from '../plots/filters.js';
import { drawTraces } from '../plots/traces.js';
import { fill, h } from '../ui/dom.js';
import { count, date, dotted, duration, minutesAndSeconds } from '../ui/format.js';
import { pagedList } from '../ui/pages.js';
import { button, card, field, heading, hint, link, notice, originTag, reason, row, state } from '../ui/parts.js';
import { scaleSelect } from './signal-cards.js';

const SECONDS = 10;
const TICKS = 5;

/** Read before the stretch that is shown, so that the filters have settled. */
const LEAD_IN_SECONDS = 3;

/** @param {AbortSignal} signal @param {string} id */
export function viewer(signal, id) {
  const about = h('div', 'stack');
  const body = h('div', 'stack', state('idle', 'Reading…'));
  const route = `recordings/${encodeURIComponent(id)}`;
  request('GET', `${route}/overview`).then(
    (overview) => fill(body, tracesAndEvents(overview, route, signal)),
    (error) => fill(body, notice('bad', error.message)),
  );

  function describe() {
    const run = catalogue().recordings.find((recording) => recording.id === id);
    const facts = run && h('p', null, dotted(run.title, run.participant, date(run.created)), ' ', originTag(run.origin));
    fill(
      about,
      facts,
      run?.problems.map((text) => notice('warn', text)),
    );
  }

  watch('catalogue', describe, signal);
  return [heading('Recording', 'Shown from 1 to 40 Hz. The file is not filtered.', link('Back', '#library')), about, body];
}

/** @param {Overview} overview @param {string} route @param {AbortSignal} signal */
function tracesAndEvents(overview, route, signal) {
  const latestStart = Math.max(0, Math.ceil(overview.seconds - SECONDS));
  const position = h('input', { type: 'range', min: 0, max: latestStart, value: 0, 'aria-label': 'Start, in seconds' });
  const scale = scaleSelect();
  const trouble = h('div', { role: 'alert' });
  let shown = { from: 0, seconds: SECONDS, channels: overview.channels.map((name) => ({ name, smooth: /** @type {number[]} */ ([]) })) };
  let loading = false;

  /** @param {import('../plots/canvas.js').Sheet} sheet */
  function draw(sheet) {
    const ticks = Array.from({ length: TICKS + 1 }, (_, tick) => minutesAndSeconds(shown.from + (tick * SECONDS) / TICKS));
    drawEvents(sheet, overview, shown);
    drawTraces(sheet, shown.channels, Number(scale.value), ticks);
  }

  const traces = plot('stored-traces', 'Traces of every channel, with events and gaps', draw, signal);
  const whole = plot('overview', 'Events and gaps of the whole recording', (sheet) => drawOverview(sheet, overview, shown), signal);
  traces.canvas.style.setProperty('--lanes', String(overview.channels.length));

  /** One request at a time, and another if the slider has moved meanwhile. */
  async function load() {
    if (loading) {
      return;
    }

    loading = true;
    try {
      do {
        shown = await readStretch(overview, route, Number(position.value));
        traces.redraw();
        whole.redraw();
      } while (shown.from !== Number(position.value));
    } catch (error) {
      fill(trouble, notice('bad', reason(error)));
    } finally {
      loading = false;
    }
  }

  /** @param {number} seconds */
  function goTo(seconds) {
    position.value = String(Math.floor(seconds));
    return load();
  }

  position.oninput = load;
  scale.onchange = traces.redraw;
  load();

  const steps = row(
    button('Earlier', () => goTo(shown.from - SECONDS)),
    button('Later', () => goTo(shown.from + SECONDS)),
    hint(dotted(duration(overview.seconds), `${overview.rate} samples a second`, count(overview.gaps.length, 'gap'))),
  );
  const jump = (/** @type {number} */ onset) => goTo(onset - 1).then(() => traces.canvas.scrollIntoView({ block: 'center' }));
  return [card('Traces', field('Scale', scale), trouble, traces.canvas, whole.canvas, position, steps), eventsCard(overview, jump)];
}

/** @param {Overview} overview @param {string} route @param {number} from */
async function readStretch({ channels }, route, from) {
  const leadIn = Math.min(from, LEAD_IN_SECONDS);
  /** @type {Excerpt} */
  const { rate, data } = await request('GET', `${route}/samples?from=${from - leadIn}&seconds=${leadIn + SECONDS}`);
  const filtered = channels.map((name, channel) => {
    const filter = new DisplayFilter(rate);
    const smooth = data.map((frame) => (frame ? filter.next(frame[channel]).smooth : NaN));
    return { name, smooth: smooth.slice(Math.round(leadIn * rate)) };
  });
  return { from, seconds: SECONDS, channels: filtered };
}

/** @param {Overview} overview @param {(onset: number) => unknown} jump */
function eventsCard({ events, gaps, moreEvents }, jump) {
  const list = h('ul', 'list compact');
  /** @param {Overview['events'][number]} event */
  const item = ({ onset, duration: length, label }) => {
    const facts = hint(dotted(`at ${onset.toFixed(2)} s`, length > 0 && `for ${Number(length.toFixed(3))} s`));
    const show = button('Show', () => jump(onset), { 'aria-label': `Show ${label} at ${onset.toFixed(2)} s` });
    return h('li', null, h('div', null, h('strong', null, label), facts), show);
  };
  const pages = pagedList(list, item, 'None.');
  pages.show([...events, ...gaps.map((gap) => ({ ...gap, label: 'Gap' }))].sort((a, b) => a.onset - b.onset));
  return card('Events and gaps', moreEvents > 0 && hint(`${count(moreEvents, 'later event')} not shown`), list, pages.footer);
}
