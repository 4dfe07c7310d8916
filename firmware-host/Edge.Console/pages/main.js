// @ts-check
// Signs in, connects, and shows the screen that the address names.
import { signIn } from './link/api.js';
import { followLibrary } from './link/catalogue.js';
import { followClock } from './link/clock.js';
import { connect, when } from './link/feed.js';
import { boards } from './screens/boards.js';
import { calibrate } from './screens/calibrate.js';
import { fit } from './screens/fit.js';
import { importRecordings } from './screens/import.js';
import { languageChoice } from './screens/language.js';
import { library } from './screens/library.js';
import { live } from './screens/live.js';
import { participant } from './screens/participant.js';
import { recordFreely } from './screens/record-freely.js';
import { result } from './screens/result.js';
import { screening } from './screens/screening.js';
import { askForToken } from './screens/sign-in.js';
import { followStatus, warnIfUnencrypted } from './screens/status.js';
import { study } from './screens/study.js';
import { train } from './screens/train.js';
import { viewer } from './screens/viewer.js';
import { find } from './ui/dom.js';
import { followLosses } from './ui/faults.js';

/** Builds its content, and stops listening when the signal is aborted. @typedef {(signal: AbortSignal, id: string) => Node[]} Screen */

/** Each name's screen, the screen for one thing below it, and the link that leads there if that has another name.
 * @type {Map<string, { all: Screen, one?: Screen, under?: string }>} */
const screens = new Map(
  Object.entries({
    fit: { all: fit },
    boards: { all: boards },
    calibrate: { all: calibrate },
    record: { all: recordFreely, under: 'calibrate' },
    train: { all: train },
    live: { all: live },
    screen: { all: screening, one: result },
    study: { all: study, one: participant },
    import: { all: importRecordings, under: 'library' },
    library: { all: library, one: viewer },
  }),
);

let current = new AbortController();

function show() {
  const [asked, id = ''] = location.hash.slice(1).split('/');
  const name = screens.has(asked) ? asked : 'fit';
  const { all = fit, one = all, under = name } = screens.get(name) ?? {};
  current.abort();
  current = new AbortController();
  find('main').replaceChildren(...(id ? one : all)(current.signal, decodeURIComponent(id)));
  document.title = `${find('h1').textContent} · Edge`;
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.getAttribute('href') === `#${under}` ? 'page' : null;
  }
}

warnIfUnencrypted();

const token = new URLSearchParams(location.hash.slice(1)).get('token');
if (token) {
  history.replaceState(null, '', '/');
}

if (!(await signIn(token))) {
  await askForToken(find('main'));
}

followStatus();
followLosses();
followClock();
followLibrary();
connect();
await Promise.all([when('catalogue'), when('device')]);
find('nav').hidden = false;
find('footer').prepend(languageChoice(show));
show();
addEventListener('hashchange', () => {
  show();
  scrollTo(0, 0);
  find('h1').focus({ preventScroll: true });
});
