// @ts-check
// Signs in, connects, and shows the screen that the address names.
import { signIn } from './link/api.js';
import { followLibrary } from './link/catalogue.js';
import { followClock } from './link/clock.js';
import { connect, when } from './link/feed.js';
import { calibrate } from './screens/calibrate.js';
import { fit } from './screens/fit.js';
import { library } from './screens/library.js';
import { live } from './screens/live.js';
import { result } from './screens/result.js';
import { screening } from './screens/screening.js';
import { askForToken } from './screens/sign-in.js';
import { followStatus } from './screens/status.js';
import { train } from './screens/train.js';
import { find } from './ui/dom.js';

/** Each builds its content, and stops listening when the signal is aborted.
 * @type {Map<string, (signal: AbortSignal, id: string) => Node[]>} */
const screens = new Map(
  Object.entries({
    fit,
    calibrate,
    train,
    live,
    screen: (/** @type {AbortSignal} */ signal, /** @type {string} */ id) => (id ? result(signal, id) : screening(signal)),
    library,
  }),
);

let current = new AbortController();

function show() {
  const [asked, id = ''] = location.hash.slice(1).split('/');
  const name = screens.has(asked) ? asked : 'fit';
  current.abort();
  current = new AbortController();
  find('main').replaceChildren(...(screens.get(name) ?? fit)(current.signal, id));
  document.title = `${find('h1').textContent} · Edge`;
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.getAttribute('href') === `#${name}` ? 'page' : null;
  }
}

const token = new URLSearchParams(location.hash.slice(1)).get('token');
if (token) {
  history.replaceState(null, '', '/');
}

if (!(await signIn(token))) {
  await askForToken(find('main'));
}

followStatus();
followClock();
followLibrary();
connect();
await Promise.all([when('catalogue'), when('device')]);
find('nav').hidden = false;
show();
addEventListener('hashchange', () => {
  show();
  scrollTo(0, 0);
  find('h1').focus({ preventScroll: true });
});
